"""The three kinds of reference: Wild2MaxDiacs, WikiNewsMaxDiacs and plain vowelled text."""

from collections.abc import Iterator
from typing import NamedTuple

from wilddiacs.arabic import hints, script, tokens

_WILD_COLUMNS = "genre", "context_before", "word", "context_after", "max_gold"
_NEWS_COLUMNS = "dediac", "max_gold", "max_gold_alt"
_DOMAIN_SIGN = "#"

_Rows = Iterator[list[str]]


class EvaluationError(Exception):
    """The message is one line that names the file, the place and the cause."""


class Item(NamedTuple):
    """A token to be scored, by its place in the input."""

    line: int
    start: int
    end: int
    answers: tuple[str, ...]
    genre: str = ""


class Reference(NamedTuple):
    lines: list[str]
    """What a diacritizer is given."""
    items: list[Item]

    def written(self, item: Item) -> str:
        return self.lines[item.line][item.start : item.end]


def split_lines(name: str, content: bytes) -> list[str]:
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        number = error.object.count(b"\n", 0, error.start) + 1
        raise EvaluationError(f"{name}, line {number}: not UTF-8") from None
    return [line.rstrip("\r") for line in text.removesuffix("\n").split("\n")] if text else []


def parse(name: str, content: bytes) -> Reference:
    """A table is told from vowelled text by its header."""
    lines = split_lines(name, content)
    header = lines[0].split("\t") if lines else []
    if "context_before" in header:
        reference = _words_in_context(_rows(name, lines, _WILD_COLUMNS, key="word"))
    elif "max_gold" in header:
        reference = _running_tokens(_rows(name, lines, _NEWS_COLUMNS, key="dediac"))
    else:
        reference = _vowelled_text(lines)
    if not any(hints.has_wild_diacritics(item.answers[0]) for item in reference.items):
        raise EvaluationError(f"{name}: no vowelled Arabic word to score")
    return reference


def _rows(name: str, lines: list[str], columns: tuple[str, ...], key: str) -> _Rows:
    header = lines[0].split("\t")
    if missing := [column for column in columns if column not in header]:
        raise EvaluationError(f"{name}, line 1: no column named {missing[0]}")
    for number, line in enumerate(lines[1:], 2):
        row = dict(zip(header, map(str.strip, line.split("\t")), strict=False))
        if line.strip() and not (row.get(key) and row.get("max_gold")):
            raise EvaluationError(f"{name}, line {number}: {key} or max_gold is missing")
        yield [row.get(column, "") for column in columns]


def _words_in_context(rows: _Rows) -> Reference:
    numbers: dict[str, int] = {}
    items = []
    for genre, before, word, after, answer in rows:
        if word:
            head = " ".join([*before.split(), word])
            number = numbers.setdefault(" ".join([head, *after.split()]), len(numbers))
            items.append(Item(number, len(head) - len(word), len(head), (answer,), genre))
    return Reference(list(numbers), items)


def _running_tokens(rows: _Rows) -> Reference:
    """An empty row ends a sentence, and a sentence of `#` and one word opens a domain."""
    lines: list[str] = []
    items, line, genre = [], "", ""
    for token, answer, alternatives in rows:
        if token:
            genre = token if line == _DOMAIN_SIGN else genre
            line = f"{line} {token}" if line else token
            answers = answer, *alternatives.split()
            items.append(Item(len(lines), len(line) - len(token), len(line), answers, genre))
        elif line:
            lines.append(line)
            line = ""
    return Reference([*lines, line] if line else lines, items)


def _vowelled_text(vowelled: list[str]) -> Reference:
    """A word with no mark has no answer, and is only context."""
    lines = list(map(script.strip_marks, vowelled))
    items = [
        Item(number, *bare.span(), (answer,))
        for number, line in enumerate(lines)
        for bare, answer in zip(
            tokens.WORD.finditer(line), tokens.WORD.findall(vowelled[number]), strict=False
        )
        if hints.has_marks(answer)
    ]
    return Reference(lines, items)
