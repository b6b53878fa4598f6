"""The lexicon of the training text: its words, the stems that the tables lack, and their counts."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from training import modern_words
from training.dataset import Dataset, Pool
from wilddiacs.arabic import hints, marks, script, tokens
from wilddiacs.arabic.script import (
    DAMMA_MARK,
    FATHA_MARK,
    FATHATAN_MARK,
    KASRA_MARK,
    SHADDA_MARK,
    SHORT_VOWELS,
    SUKUN_MARK,
    TANWIN,
)
from wilddiacs.engines.arrays import Array, starts_of
from wilddiacs.engines.neural import features
from wilddiacs.engines.neural.lexicon import UNIT, LearnedStems, stem_key
from wilddiacs.morphology.analyzer import Analyzer

Counts = dict[str, dict[bytes, list[float]]]
"""For each word, each reading's count in modern text and in classical."""

_LEAST_CLASSICAL = 2
_RESPELLED_SHARE = 0.1
_STEM_EVIDENCE = 2
_USUAL_COUNTS = 4, 1
_NAME_COUNT = 30

_AND = f"(?:[وف]{FATHA_MARK})?"
_ARTICLE = f"{_AND}(?:(?:ب{KASRA_MARK}|ك{FATHA_MARK})?ا|ل{KASRA_MARK})ل[{SUKUN_MARK}{KASRA_MARK}]?"
_STEM = f"(.{{5,}}?[^{script.MARKS}اى]{SHADDA_MARK}?)"
_NOUN_SUFFIX = f"(?:{FATHA_MARK}(?:ة|ات))?"
_FOREIGN_NAME = re.compile(
    f"(?!{_ARTICLE})(?:و{FATHA_MARK}(?![اي]))?+(?![بل]{KASRA_MARK}(?!ي))([^ا].{{4,}}?)"
    f"(?:{SUKUN_MARK}|(?<=[اوي]))"
)
# How a word shows its stem, and the category of the tables that inflects such a stem.
_STEM_SHAPES = [
    (re.compile(f"{_ARTICLE}{_STEM}{_NOUN_SUFFIX}[{SHORT_VOWELS}]"), "Nall"),
    (re.compile(f"(?![وفبكل]){_STEM}(?:{_NOUN_SUFFIX}[{TANWIN}]|{FATHATAN_MARK}ا)"), "Nall"),
    (
        re.compile(
            f"{_AND}[يت]{FATHA_MARK}((?:.{SUKUN_MARK}|ت{FATHA_MARK}).{{2,}}[^{script.MARKS}اىوين]){DAMMA_MARK}(?<!ه{DAMMA_MARK})"
        ),
        "IV",
    ),
    (
        re.compile(f"{_AND}ي{DAMMA_MARK}(.{{3,}}{KASRA_MARK}[^{script.MARKS}اىوين]){DAMMA_MARK}"),
        "IV_yu",
    ),
    (
        re.compile(
            f"(?![وف])(.{{3,}}[{FATHA_MARK}{KASRA_MARK}][^{script.MARKS}اىوينت]){FATHA_MARK}ت{SUKUN_MARK}"
        ),
        "PV",
    ),
]


def build(data: Dataset, listed: Iterable[tuple[str, str]] = ()) -> dict[str, Array]:
    """`listed` has the stems of dictionaries, each with its category."""
    counts = _count(data)
    _add_usual_readings(counts)
    stems = _learn_stems(counts, _wanted(listed, data.vocabulary))
    stem_counts = _count_stems(counts, Analyzer(LearnedStems(stems)))
    _add_respellings(counts, data)
    entries = {
        word: kept
        for word, readings in counts.items()
        if len(word) <= features.KEY_BYTES
        and (
            kept := {r: c for r, c in sorted(readings.items()) if c[0] or c[1] >= _LEAST_CLASSICAL}
        )
    }
    entries[""] = {}
    words = sorted(entries, key=features.to_bytes)
    seen = [(UNIT, *map(_logarithm, count)) for word in words for count in entries[word].values()]
    return {
        "words": features.to_keys(words),
        "readings_per_word": np.array([len(entries[word]) for word in words], np.uint16),
        "readings": np.frombuffer(b"".join(r for word in words for r in entries[word]), np.uint8),
        "counts": np.array(seen, np.uint8),
        "stems": stems,
        "stem_keys": np.array(sorted(stem_counts), np.uint32),
        "stem_counts": np.array(
            [list(map(_logarithm, stem_counts[key])) for key in sorted(stem_counts)], np.uint8
        ).reshape(-1, 2),
    }


def _logarithm(count: float) -> int:
    return min(255, round(UNIT * math.log1p(count)))


def _count(data: Dataset) -> Counts:
    """Only forms whose label leaves one class to every letter are readings.

    What the writers of raw text marked is unusual, so it counts as classical text does: it shows
    that a reading exists, and not that it is likely.
    """
    pools = np.repeat(data.window_pools, data.window_lengths)
    modern, classical = (
        np.bincount(data.tokens[np.isin(pools, kinds)], minlength=len(data.form_words))
        for kinds in ([Pool.MODERN, Pool.MODEL_LABELLED], [Pool.CLASSICAL, Pool.SELF_LABELLED])
    )
    lengths, sets = data.lengths[data.form_words], data.form_labels
    starts = starts_of(lengths)
    certain = ~np.logical_or.reduceat(sets & (sets - 1) > 0, starts)
    codes, words = np.log2(sets).astype(np.uint8).tobytes(), data.word_list()
    counts: Counts = defaultdict(dict)
    for form in np.flatnonzero(certain & data.form_is_evidence & (modern + classical > 0)).tolist():
        word = words[data.form_words[form]]
        reading = codes[starts[form] : starts[form] + len(word)]
        if tokens.is_word(word) and hints.Hints(word, reading).is_complete():
            count = counts[word].setdefault(reading, [0, 0])
            count[0] += int(modern[form])
            count[1] += int(classical[form])
    return counts


def _add_usual_readings(counts: Counts) -> None:
    """Count each model-labelled reading as if modern text had it, with every ending it can take."""
    analyzer = Analyzer(modern_words.by_letters())
    for rank, (word, codes) in modern_words.usual_readings():
        parses = analyzer.parse(word)
        is_name = any(parse.stem.is_name and codes in parse.readings for parse in parses)
        if rank == 0 and codes[-1] == marks.SUKUN and (is_name or not parses):
            # The sources inflect foreign names, and the scheme does not.
            counts[word] = {codes: [_NAME_COUNT, 0]}
        known = {r for parse in parses for r in parse.readings} | set(counts[word])
        for reading in modern_words.completions(word, codes, known):
            counts[word].setdefault(reading, [0, 0])[0] += _USUAL_COUNTS[rank]


def _add_respellings(counts: Counts, data: Dataset) -> None:
    """Let الى and فى find the readings of إلى and في."""
    words = data.word_list()
    additions = [
        (words[other], reading, [_RESPELLED_SHARE * part for part in count])
        for word, others in enumerate(data.respelled.tolist())
        for other in set(others) - {word}
        for reading, count in counts.get(words[word], {}).items()
        if sum(count) * _RESPELLED_SHARE >= 1
    ]
    for word, reading, count in additions:
        old = counts[word].get(reading, [0, 0])
        counts[word][reading] = [old[0] + count[0], old[1] + count[1]]


def _wanted(listed: Iterable[tuple[str, str]], vocabulary: Array) -> Iterator[tuple[str, str]]:
    """The stems that the raw text seems to use, and that the tables cannot read so."""
    analyzer, index = Analyzer(modern_words.by_letters()), features.Index(vocabulary)
    for form, category in dict.fromkeys(listed):
        letters, codes = marks.parse(form.replace(script.WASLA, "ا"))
        uses = [letters] if category == "Nprop" else [f"ال{letters}", f"ال{letters}ة"]
        if index.find(list(map(script.fold, uses))).any():
            parses = analyzer.parse(letters) + analyzer.parse(f"{letters}ة")
            if not any(r.startswith(codes[:-1]) for parse in parses for r in parse.readings):
                yield form, category


def _learn_stems(counts: Counts, listed: Iterable[tuple[str, str]]) -> Array:
    analyzer = Analyzer(learned={})
    evidence: Counter[tuple[str, str]] = Counter()
    for word, readings in counts.items():
        shaped = [(reading, stem) for reading in readings for stem in _stems_of(word, reading)]
        # A reading that differs only in its ending has a stem that the tables know.
        known = (
            {r[:-1] for parse in analyzer.parse(word) for r in parse.readings} if shaped else set()
        )
        for reading, stem in shaped:
            if reading[:-1] not in known:
                modern, classical = readings[reading]
                evidence[stem] += int(2 * modern + classical)
    evidence.update(dict.fromkeys(_foreign_names(counts, analyzer), _STEM_EVIDENCE))
    evidence.update(dict.fromkeys([*modern_words.read(), *listed], _STEM_EVIDENCE))
    by_letters = defaultdict(list)
    for (form, category), count in sorted(evidence.items()):
        if count >= _STEM_EVIDENCE:
            by_letters[script.fold(script.strip_marks(form))].append(f"{form}:{category}")
    lines = [f"{letters}\t{' '.join(entries)}" for letters, entries in by_letters.items()]
    return np.frombuffer("\n".join(lines).encode(), np.uint8)


def _foreign_names(counts: Counts, analyzer: Analyzer) -> Iterator[tuple[str, str]]:
    """As stems, so that a name met once is also found after a proclitic: وَبُوتِينْ."""
    for word, readings in counts.items():
        for reading, (modern, _) in readings.items():
            name = modern and _FOREIGN_NAME.fullmatch(marks.spell(word, reading))
            if name and not analyzer.parse(word):
                yield name[1], "Nprop"


def _stems_of(word: str, reading: bytes) -> Iterator[tuple[str, str]]:
    form = marks.spell(word, reading)
    for shape, category in _STEM_SHAPES:
        if match := shape.fullmatch(form):
            letters, codes = marks.parse(match[1])
            if letters[0] == "ا" and not codes[0]:
                letters = script.WASLA + letters[1:]
            # The shadda on a stem's first letter is the article's.
            stem = marks.spell(letters, bytes([codes[0] & ~marks.SHADDA]) + codes[1:])
            yield stem, category + "_L" * (category == "Nall" and letters[0] == "ل")
            return


def _count_stems(counts: Counts, analyzer: Analyzer) -> dict[int, list[float]]:
    """Each reading counts for every stem that gives it."""
    totals: dict[int, list[float]] = defaultdict(lambda: [0, 0])
    for word, readings in counts.items():
        pairs = {
            (stem_key(parse.stem), reading)
            for parse in analyzer.parse(word)
            for reading in parse.readings
            if reading in readings
        }
        for key, reading in pairs:
            totals[key] = [a + b for a, b in zip(totals[key], readings[reading], strict=True)]
    return totals
