"""Which column of a table, or field of a record, holds the text."""

import re
from collections.abc import Iterable, Mapping, Sequence

from wilddiacs.arabic import script, tokens
from wilddiacs.corpora.options import ReadOptions
from wilddiacs.corpora.stream import Unreadable

Sample = Mapping[str, Sequence[str]]
"""From each column's name to its first values."""

SAMPLE_ROWS = 200

_TEXT = re.compile(r"text|sentences?|transcript(ion)?s?|(ال)?(نص|جملة)")
_LIKELY_TEXT = re.compile(r"contents?|body|article|paragraph|ar|ara|arb|arabic|(ال)?(محتوى|مقال)")
_LABEL = re.compile(
    r"ids?|title|headline|speaker|name|author|label|category|class|genre|topic|domain|tags?"
    r"|keywords|source|date|url|path|accents?|dialect|gender|emotion|lang|language|locale|type"
    r"|(ال)?(عنوان|تصنيف|فئة|متحدث|كاتب|اسم|مصدر|تاريخ|رقم|ملف)"
)
_NAME_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W\d_]+")
_AUDIO_FILE = re.compile(r".\.(wav|flac|mp3|ogg|opus|m4a|sph|webm)$", re.IGNORECASE)
# Labels and people's names are shorter than this on average, and sentences are not.
_PROSE_WORDS = 4
_ENOUGH_CHARACTERS = 1000


def choose(sample: Sample, asked: str) -> list[str]:
    """The columns to read: none if none has Arabic. Raises `Unreadable` if it could be several."""
    if asked != ReadOptions.text_field:
        names = [asked] if asked in sample else asked.split(",")
        return [_as_spelled(sample, name) for name in names]
    lengths = {name: length for name in sample if (length := _mean_words(sample[name]))}
    plain = _as_spelled(sample, asked)
    if plain in lengths:
        return [plain]
    unlabelled = {name: length for name, length in lengths.items() if not is_label(name)}
    named = [name for name in sample if is_text_name(name)]
    if named and not unlabelled.keys() & named and not any(map(_is_prose, unlabelled.values())):
        return [plain if plain in sample else named[0]]  # Its Arabic may come further on.
    lengths = unlabelled or lengths
    likely = [name for name in lengths if _LIKELY_TEXT.fullmatch(_words_of(name)[-1])]
    longest = max(lengths.values(), default=0)
    found = (
        [name for name in named if name in lengths]
        or likely
        or [name for name, length in lengths.items() if _is_prose(length) or 2 * length > longest]
    )
    if any(not are_twins(sample[found[0]], sample[other]) for other in found[1:]):
        raise Unreadable(
            f"the text could be in {' or '.join(map(repr, found[:10]))}: "
            "name one with --text_field, or several with commas between"
        )
    return found[:1]


def with_twins(sample: Sample, chosen: Sequence[str]) -> list[str]:
    """A transcript may have its text twice, as written and normalized. Both need marks."""
    return [
        name
        for name in sample
        if name in chosen
        or is_text_name(name)
        or (not is_label(name) and any(are_twins(sample[name], sample[c]) for c in chosen))
    ]


def are_twins(one: Sequence[str], other: Sequence[str]) -> bool:
    """Two forms of a text share most of their words. A text and its speaker's name do not."""
    pairs = [(_words(a), _words(b)) for a, b in zip(one, other, strict=False)]
    alike = [
        2 * len(a & b) >= max(len(a), len(b)) or _spells_out(a, b) for a, b in pairs if a and b
    ]
    return 2 * sum(alike) > len(alike)


def richest(sample: Sample) -> str | None:
    """The column with the most distinct Arabic words, if any has one."""
    sizes = {name: sum(map(len, set().union(*map(_words, sample[name])))) for name in sample}
    return max((name for name in sizes if sizes[name]), key=sizes.__getitem__, default=None)


def clip_column(sample: Sample) -> str | None:
    """The column that names recordings, which makes a table a transcript."""
    found = (name for name, cells in sample.items() if 2 * sum(map(is_clip, cells)) > len(cells))
    return next(found, None)


def is_clip(value: str) -> bool:
    return bool(_AUDIO_FILE.search(value[-20:].rstrip()))


def is_text_name(name: str) -> bool:
    return any(map(_TEXT.fullmatch, _words_of(name))) and not is_label(name)


def normalized(names: Sequence[str]) -> str:
    """Of a transcript's text columns, the one that a trainer reads: by its name, or the last."""
    return max(
        reversed(names), key=lambda name: ("norm" in name.lower(), "raw" not in name.lower())
    )


def is_label(name: str) -> bool:
    """By its last word: `source_text` is a text, and `text_source` a label."""
    return bool(_LABEL.fullmatch(_words_of(name)[-1]))


def is_heading(cell: str) -> bool:
    """Whether a cell is a known name of a column, and so no sentence."""
    words = _words_of(cell)
    known = [any(kind.fullmatch(w) for kind in (_TEXT, _LIKELY_TEXT, _LABEL)) for w in words]
    if cell.isascii():
        return any(known) and len(words) <= 3
    return all(known) and cell.replace(" ", "").replace("_", "").isalpha()


def count_words(text: str) -> int:
    return len(tokens.WORD.findall(text, 0, _ENOUGH_CHARACTERS))


def has_arabic(texts: Iterable[str]) -> bool:
    return any(map(tokens.WORD.search, texts))


def _as_spelled(sample: Sample, name: str) -> str:
    alike = (key for key in sample if key.strip().lower() == name.strip().lower())
    return name if name in sample else next(alike, name)


def _words_of(name: str) -> list[str]:
    return [word.lower() for word in _NAME_WORD.findall(name[:100].rpartition(".")[2])] or [""]


def _mean_words(values: Sequence[str]) -> float:
    counts = [count_words(value) for value in values if value]
    return sum(counts) / max(len(counts), 1)


def _is_prose(mean_words: float) -> bool:
    return mean_words >= _PROSE_WORDS


def _words(text: str) -> set[str]:
    return set(tokens.WORD.findall(script.fold(script.strip_marks(text[:_ENOUGH_CHARACTERS]))))


def _spells_out(one: set[str], other: set[str]) -> bool:
    """With its numbers in words a text is much longer, yet it keeps the words that it had."""
    shorter, longer = sorted((one, other), key=len)
    return len(shorter) > 1 and shorter <= longer
