"""Two model-labelled lists of words that are frequent in raw modern text.

`modern_words.tsv` has names and loanwords that no source has. `usual_readings.txt` has ambiguous
words that the modern sources seldom have, each with its usual reading and perhaps a second.
"""

from collections import defaultdict
from collections.abc import Iterator

from training import model_labels
from training.sources import TextFile
from wilddiacs.arabic import hints, script
from wilddiacs.arabic.marks import BARE, DAMMA, FATHA, KASRA, VOWEL
from wilddiacs.engines.neural.lexicon import learned_stem
from wilddiacs.morphology.morphemes import Stem

FILES = [
    TextFile(name, model_labels.FOLDER / name, True)
    for name in ("modern_words.tsv", "usual_readings.txt")
]
_STEMS, _USUAL = FILES
_CATEGORIES = {"name": "Nprop", "noun": "Nall"}


def read() -> list[tuple[str, str]]:
    """Each word as a stem, with the category of the tables that inflects it."""
    stems = []
    for form, kind in _rows(_STEMS):
        stems.append((form, _CATEGORIES[kind] + "_L" * (kind == "noun" and form[0] == "ل")))
    return stems


def by_letters() -> dict[str, list[Stem]]:
    stems = defaultdict(list)
    for form, category in read():
        stems[script.fold(script.strip_marks(form))].append(learned_stem(form, category))
    return dict(stems)


def usual_readings() -> Iterator[tuple[int, hints.Hints]]:
    """Each reading, which lacks its case or mood, with its rank among its word's."""
    for forms in _rows(_USUAL):
        yield from enumerate(map(hints.read_hints, forms))


def completions(letters: str, codes: bytes, known: set[bytes]) -> list[bytes]:
    """The whole readings that only add an ending: those `known`, or else the three cases."""
    if hints.Hints(letters, codes).is_complete():
        return [codes]
    fitting = [
        reading
        for reading in sorted(known)
        if all(
            a == b or (not a & VOWEL and a == b & ~VOWEL and i >= len(codes) - 4)
            for i, (a, b) in enumerate(zip(codes, reading, strict=True))
        )
    ]
    if not fitting and codes[-1] & VOWEL == BARE:
        fitting = [codes[:-1] + bytes([codes[-1] | case]) for case in (FATHA, DAMMA, KASRA)]
    return [reading for reading in fitting if hints.Hints(letters, reading).is_complete()]


def _rows(file: TextFile) -> list[list[str]]:
    lines = file.path.read_text("utf-8").splitlines()
    return [line.split() for line in lines if not line.startswith("#")]
