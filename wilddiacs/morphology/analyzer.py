"""Morphological analysis: every reading of a word as prefix, stem and suffix."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from wilddiacs.arabic import marks, scheme, script
from wilddiacs.arabic.memo import Memo
from wilddiacs.morphology import buckwalter, morphemes
from wilddiacs.morphology.morphemes import Prefix, Stem, Suffix

_LONGEST_PREFIX = 4
_LONGEST_SUFFIX = 6
_LONGEST_STEM = 14
LONGEST_WORD = _LONGEST_PREFIX + _LONGEST_STEM + _LONGEST_SUFFIX

_Kind = tuple[str, bool, bool]
"""With its category, all that a stem's inflection turns on: its end, and whether it is a name,
and a definite one."""
_Affixes = tuple[Prefix, Suffix, int]
"""With the tags of both."""


class _Inflection(NamedTuple):
    prefix: Prefix
    suffix: str
    tags: int
    endings: tuple[bytes, ...]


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

    def __init__(self, learned: Mapping[str, Sequence[Stem]] | None = None) -> None:
        prefixes, suffixes = buckwalter.Table("dictPrefixes"), buckwalter.Table("dictSuffixes")
        self.prefixes = {
            key: list(dict.fromkeys(map(morphemes.make_prefix, prefixes.entries(key))))
            for key in prefixes.keys()  # noqa: SIM118
        }
        self.suffixes = {
            key: list(dict.fromkeys(map(morphemes.make_suffix, suffixes.entries(key))))
            for key in suffixes.keys()  # noqa: SIM118
        }
        self.table = buckwalter.shared_stems()
        self.learned = learned
        self._stems_after = buckwalter.compatible("tableAB")
        self._suffixes_after_prefix = buckwalter.compatible("tableAC")
        self._stems_before = buckwalter.compatible("tableBC", backwards=True)
        # Only stems that exist are kept here, so it cannot outgrow the tables.
        self._stems: dict[str, list[tuple[Stem, _Kind]]] = {}
        self._pairs = Memo(self._find_pairs, 1 << 16)
        self._inflections = Memo(self._inflect, 1 << 17)

    def parse(self, letters: str) -> list[Parse]:
        size, folded = len(letters), script.fold(letters)
        if size > LONGEST_WORD:
            return []
        starts = [i for i in range(_LONGEST_PREFIX + 1) if folded[:i] in self.prefixes]
        ends = [i for i in range(size, 0, -1)[: _LONGEST_SUFFIX + 1] if folded[i:] in self.suffixes]
        parses = []
        for start, end in product(starts, ends):
            before, after = folded[:start], folded[end:]
            if end <= start or not self._pairs[before, after]:
                continue
            for stem, kind in self._stems_and_kinds(folded[start:end]):
                for prefix, suffix, tags, endings in self._inflections[
                    before, after, stem.category, kind
                ]:
                    head, right = stem.codes[:-2], prefix.letters + stem.letters + suffix
                    readings = [attach(prefix, stem.letters[0], head + one) for one in endings]
                    if as_spelled := right.replace(script.WASLA, "ا") == letters:
                        right = letters
                    elif (changes := respelling(letters, right)) is None:
                        continue
                    elif changes:
                        readings = [bytes(map(changes.get, range(size), r)) for r in readings]
                    parses.append(Parse(stem, start, readings, tags | stem.tags, as_spelled, right))
        return parses

    def stems(self, folded: str) -> list[Stem]:
        stems = list(map(morphemes.make_stem, self.table.entries(folded)))
        if self.learned is not None:
            stems += self.learned.get(folded, ())
            stems += list(filter(None, map(morphemes.make_passive, stems)))
        return [stem for stem in dict.fromkeys(stems) if len(stem.letters) == len(folded)]

    def affixes(self, before: str, after: str, category: str) -> Iterable[_Affixes]:
        """Those with these folded letters that fit around a stem of a category.

        Pairs that read alike become one, with the tags of all.
        """
        merged: dict[tuple[object, ...], _Affixes] = {}
        for prefix, suffix, categories in self._pairs[before, after]:
            if category in categories:
                key = (*prefix[:2], prefix.has_article, *suffix[:3], suffix.pronoun)
                tags = merged[key][2] if key in merged else 0
                merged[key] = prefix, suffix, tags | prefix.tags | suffix.tags
        return merged.values()

    def _stems_and_kinds(self, folded: str) -> list[tuple[Stem, _Kind]]:
        if folded in self._stems:
            return self._stems[folded]
        found = [(stem, kind_of(stem)) for stem in self.stems(folded)]
        return found and self._stems.setdefault(folded, found)

    def _find_pairs(self, key: tuple[str, str]) -> list[tuple[Prefix, Suffix, frozenset[str]]]:
        """The affixes that go together, with the categories of stem that they take."""
        before, after = key
        return [
            (
                prefix,
                suffix,
                _in_both(
                    self._stems_after.get(prefix.category, frozenset()),
                    self._stems_before.get(suffix.category, frozenset()),
                ),
            )
            for prefix, suffix in product(self.prefixes[before], self.suffixes[after])
            if suffix.category in self._suffixes_after_prefix.get(prefix.category, ())
            and len(prefix.letters + suffix.letters) == len(before + after)
        ]

    def _inflect(self, key: tuple[str, str, str, _Kind]) -> list[_Inflection]:
        before, after, category, (end, is_name, definite) = key
        return [
            _Inflection(
                prefix,
                suffix.letters,
                tags,
                morphemes.inflect(end, category, is_name, definite or prefix.has_article, suffix),
            )
            for prefix, suffix, tags in self.affixes(before, after, category)
        ]


_in_both = functools.cache(frozenset[str].intersection)


@functools.cache
def shared_analyzer() -> Analyzer:
    """With the tables' own stems and their passives. It is made when first needed."""
    return Analyzer(learned={})


def kind_of(stem: Stem) -> _Kind:
    return morphemes.stem_end(stem), stem.is_name, stem.is_name and stem.letters.startswith("ال")


def attach(prefix: Prefix, first_letter: str, codes: bytes) -> bytes:
    """The codes of a prefix and of what follows it. Only the first of `codes` may change."""
    if not prefix.has_article:
        return prefix.codes + codes
    if prefix.category == "NPref-LiAl":
        # In لِلُّغَةِ the article is not written at all, and only doubles the stem's lam.
        return prefix.codes + bytes([codes[0] | marks.SHADDA]) + codes[1:]
    return prefix.codes[:-1] + scheme.join_article(first_letter, codes[0]) + codes[1:]


def respelling(letters: str, spelled: str) -> dict[int, int] | None:
    """The codes that change, by their place, when `spelled` is written as `letters`.

    None if nobody would write it so. Writers drop hamzas and dots, and seldom add any.
    """
    changes = {}
    for i, (written, right) in enumerate(zip(letters, spelled, strict=True)):
        if written == right or written == "ا" or written + right in ("هة", "ىي", "يى"):
            continue
        if written != "إ" or right != script.WASLA:
            return None
        # إستخدام: the writer has made the wasla a hamza, and it is read as one.
        changes[i] = marks.KASRA
        if i > 1 and letters[i - 1] == "ل":
            changes[i - 1] = marks.SUKUN
    return changes
