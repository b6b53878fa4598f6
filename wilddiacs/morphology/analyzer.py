"""Morphological analysis: every reading of a word as prefix, stem and suffix."""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import NamedTuple

from wilddiacs.arabic import marks, scheme, script
from wilddiacs.arabic.memo import Memo
from wilddiacs.morphology import buckwalter, morphemes
from wilddiacs.morphology.morphemes import Prefix, Stem, Suffix

_LONGEST_PREFIX = 4
_LONGEST_SUFFIX = 6
_LONGEST_STEM = 14

_Kind = tuple[str, bool, bool]
"""With its category, all that a stem's inflection turns on: its end, and whether it is a name,
and a definite one."""


class _Entry(NamedTuple):
    stem: Stem
    category: str
    spelling: str
    kind: _Kind


class _Inflection(NamedTuple):
    prefix: Prefix
    suffix: str
    tags: int
    endings: tuple[bytes, ...]


_Frame = dict[str, Memo[_Kind, list[_Inflection]]]
"""For the letters on either side of a stem: by its category and kind, the ways to inflect it."""


class Parse(NamedTuple):
    """One way to cut a word, with a reading for each ending that it can take."""

    stem: Stem
    start: int
    readings: list[bytes]
    tags: int
    as_spelled: bool
    """False if the word must be misspelled to be read so: a hamza, ya or ta marbuta differs."""
    spelling: str
    """The right letters, with any alif wasla of a respelled word as ٱ."""


class Analyzer:
    """The Buckwalter tables, and with `learned` (stems by their folded letters) passives too."""

    def __init__(self, learned: Callable[[str], Sequence[Stem]] | None = None) -> None:
        prefixes, suffixes = buckwalter.Table("dictPrefixes"), buckwalter.Table("dictSuffixes")
        self._prefixes = {
            key: list(dict.fromkeys(map(morphemes.make_prefix, prefixes.entries(key))))
            for key in prefixes.keys()  # noqa: SIM118
        }
        self._suffixes = {
            key: list(dict.fromkeys(map(morphemes.make_suffix, suffixes.entries(key))))
            for key in suffixes.keys()  # noqa: SIM118
        }
        self._table = buckwalter.Table("dictStems")
        self._learned = learned
        self._stems_after = buckwalter.compatible("tableAB")
        self._suffixes_after_prefix = buckwalter.compatible("tableAC")
        self._stems_before = buckwalter.compatible("tableBC", backwards=True)
        self._prefix_lengths = Memo(self._find_prefixes, 1 << 15)
        self._suffix_tails = {key[i:] for key in self._suffixes for i in range(len(key) + 1)}
        # Only stems that exist are kept here, so it cannot outgrow the tables.
        self._stems: dict[str, tuple[_Entry, ...]] = {}
        self._frames = Memo(self._find_frame, 1 << 16)

    def parse(self, letters: str, folded: str | None = None) -> list[Parse]:
        """`folded` is `script.fold(letters)`, for a caller that has it."""
        size, folded = len(letters), folded or script.fold(letters)
        if size > _LONGEST_PREFIX + _LONGEST_STEM + _LONGEST_SUFFIX:
            return []
        suffixes, end = [], size
        while end and (after := folded[end:]) in self._suffix_tails:
            if after in self._suffixes:
                suffixes.append((end, after))
            end -= 1
        parses = []
        for start, before in self._prefix_lengths[folded[:_LONGEST_PREFIX]]:
            for end, after in suffixes:
                if end <= start or not (frame := self._frames[before, after]):
                    continue
                key = folded[start:end]
                for stem, category, spelling, kind in self._stems.get(key) or self._find_stems(key):
                    for prefix, suffix, tags, endings in (
                        frame[category][kind] if category in frame else ()
                    ):
                        readings = _join(prefix, stem, endings)
                        right = prefix.letters + spelling + suffix
                        if not (as_spelled := right == letters):
                            right = prefix.letters + stem.letters + suffix
                            readings = _respell(letters, right, readings)
                        if readings:
                            fields = stem, start, readings, tags | stem.tags, as_spelled, right
                            parses.append(_new_parse(fields))
        return parses

    def _find_prefixes(self, opening: str) -> list[tuple[int, str]]:
        cuts = range(len(opening) + 1)
        return [(cut, opening[:cut]) for cut in cuts if opening[:cut] in self._prefixes]

    def _find_stems(self, folded: str) -> tuple[_Entry, ...]:
        learned = self._learned(folded) if self._learned else ()
        if not learned and folded not in self._table:
            return ()
        stems = [*map(morphemes.make_stem, self._table.entries(folded)), *learned]
        if self._learned:
            stems += list(filter(None, map(morphemes.make_passive, stems)))
        entries = [_entry(s) for s in dict.fromkeys(stems) if len(s.letters) == len(folded)]
        return self._stems.setdefault(folded, tuple(entries))

    def _find_frame(self, key: tuple[str, str]) -> _Frame:
        before, after = key
        pairs: dict[str, list[tuple[Prefix, Suffix]]] = defaultdict(list)
        for prefix, suffix in product(self._prefixes[before], self._suffixes[after]):
            if suffix.category in self._suffixes_after_prefix.get(prefix.category, ()) and len(
                prefix.letters + suffix.letters
            ) == len(before + after):
                for category in self._stems_after.get(prefix.category, frozenset()).intersection(
                    self._stems_before.get(suffix.category, ())
                ):
                    pairs[category].append((prefix, suffix))
        return {
            category: Memo(functools.partial(_inflect, category, fitting), 1 << 16)
            for category, fitting in pairs.items()
        }


@functools.cache
def shared_analyzer() -> Analyzer:
    """With the tables' own stems and their passives. It is made when first needed."""
    return Analyzer(learned=lambda _: ())


def _entry(stem: Stem) -> _Entry:
    is_definite = stem.is_name and stem.letters.startswith("ال")
    kind = _shared((morphemes.stem_end(stem), stem.is_name, is_definite))
    return _Entry(stem, stem.category, stem.letters.replace(script.WASLA, "ا"), kind)


@functools.cache
def _shared(kind: _Kind) -> _Kind:
    """One object for equal kinds, so that comparing them is a matter of identity."""
    return kind


def _inflect(category: str, pairs: list[tuple[Prefix, Suffix]], kind: _Kind) -> list[_Inflection]:
    end, is_name, is_definite = kind
    return [
        _Inflection(
            prefix,
            suffix.letters,
            tags,
            morphemes.inflect(end, category, is_name, is_definite or prefix.has_article, suffix),
        )
        for prefix, suffix, tags in _merge(pairs)
    ]


# tuple.__new__ skips the named tuple's constructor, which is Python and slow.
_new_parse: Callable[[tuple[object, ...]], Parse] = functools.partial(tuple.__new__, Parse)


def _merge(pairs: list[tuple[Prefix, Suffix]]) -> Iterable[tuple[Prefix, Suffix, int]]:
    """Pairs of affixes that read alike become one, with the tags of all."""
    merged: dict[tuple[object, ...], tuple[Prefix, Suffix, int]] = {}
    for prefix, suffix in pairs:
        key = (*prefix[:2], prefix.has_article, *suffix[:3], suffix.pronoun)
        tags = merged[key][2] if key in merged else 0
        merged[key] = prefix, suffix, tags | prefix.tags | suffix.tags
    return merged.values()


def _join(prefix: Prefix, stem: Stem, endings: tuple[bytes, ...]) -> list[bytes]:
    if len(stem.codes) <= 2:
        return [_attach(prefix, stem.letters[0], ending) for ending in endings]
    head = _attach(prefix, stem.letters[0], stem.codes[:-2])
    return [head + ending for ending in endings]


def _attach(prefix: Prefix, first_letter: str, codes: bytes) -> bytes:
    if not prefix.has_article:
        return prefix.codes + codes
    if prefix.category == "NPref-LiAl":
        # In لِلُّغَةِ the article is not written at all, and only doubles the stem's lam.
        return prefix.codes + bytes([codes[0] | marks.SHADDA]) + codes[1:]
    return prefix.codes[:-1] + scheme.join_article(first_letter, codes[0]) + codes[1:]


def _respell(letters: str, spelled: str, readings: list[bytes]) -> list[bytes]:
    """Carry readings over to another spelling. Writers drop hamzas and dots, and seldom add any."""
    for i, (written, right) in enumerate(zip(letters, spelled, strict=True)):
        if written == right or written == "ا" or written + right in ("هة", "ىي", "يى"):
            continue
        if written == "إ" and right == script.WASLA:
            # إستخدام: the writer has made the wasla a hamza, and it is read as one.
            lam = bytes([marks.SUKUN]) if letters[i - 1 : i] == "ل" and i > 1 else b""
            readings = [
                r[: i - len(lam)] + lam + bytes([marks.KASRA]) + r[i + 1 :] for r in readings
            ]
        else:
            return []
    return readings
