"""Reads a corrections file, however a spreadsheet saved it. `docs/review.md` has the format."""

import enum
import io
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from wilddiacs.arabic import script
from wilddiacs.corpora import decode_lines
from wilddiacs.corpora.decoding.lines import DecodedLine, Span
from wilddiacs.corpora.formats.cells import Dialect

SEPARATORS = "\t,;|"
_INVISIBLE = re.compile(f"[{script.INVISIBLE}]")
_ZIP = b"PK\x03\x04"


class Verdict(enum.StrEnum):
    APPROVED = enum.auto()
    STRUCK = enum.auto()
    DRAFT = enum.auto()
    """Nobody has read the row, but a name in it was fixed."""
    TODO = enum.auto()


VERDICTS = {
    **{verdict.value: verdict for verdict in Verdict},
    **dict.fromkeys(("", "ok", "yes", "corrected", "نعم"), Verdict.APPROVED),
    **dict.fromkeys(("x", "no", "strike", "لا"), Verdict.STRUCK),
}
"""What may be typed in the column `verdict`."""


class CorrectionsError(Exception):
    """A file is no table of corrections at all. The message is one line."""


class Problem(NamedTuple):
    """A line that was not applied."""

    file: str
    line: int
    id: str
    reason: str

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}: {self.reason}"


class Correction(NamedTuple):
    file: str
    line: int
    id: str
    verdict: Verdict
    text: str
    proposed: str = ""
    """The text that the linguist was shown, if the file says."""

    def refused(self, reason: str) -> Problem:
        return Problem(self.file, self.line, self.id, reason)


def parse(name: str, content: bytes) -> tuple[list[Correction], list[Problem]]:
    """The corrections include those that are still `TODO`."""
    if content.startswith(_ZIP):
        raise CorrectionsError(f"{name} is a workbook: save it as CSV (UTF-8)")
    lines = list(decode_lines(io.BytesIO(content)))
    dialect, header, names = _header(name, lines)
    damaged = {line.number: line.error for line in lines if line.error}
    body = Span(header + 1, "".join(f"{line.text}\n" for line in lines[header:]).encode())
    corrections, problems = [], []
    for row in dialect.rows(body):
        cells = [cell.text for cell in dialect.cells(row.text)]
        # Files that were joined end to end repeat their header.
        if not any(map(_clean, cells)) or _names(cells)[: len(names)] == names:
            continue
        fields = dict(_fields(names, cells, dialect.separator))
        row_id = fields.get("id", "").lower().removesuffix(".wav")
        try:
            if row.number in damaged:
                raise ValueError(damaged[row.number])
            if names[-1] != "text" and any(map(_clean, cells[len(names) :])):
                raise ValueError("it has more cells than the header")
            if not row_id:
                raise ValueError("it has no id")
            texts = fields.get("text", ""), fields.get("proposed", "")
            corrections.append(Correction(name, row.number, row_id, _verdict(fields), *texts))
        except ValueError as error:
            problems.append(Problem(name, row.number, row_id, str(error)))
    return corrections, problems


def _header(name: str, lines: list[DecodedLine]) -> tuple[Dialect, int, list[str]]:
    """A title, or Excel's `sep=;`, may stand above it."""
    for line in lines:
        for dialect in map(Dialect, SEPARATORS):
            names = _names([cell.text for cell in dialect.cells(line.text)])
            if "id" in names and "text" in names:
                if twice := [n for n in ("id", "text", "verdict") if names.count(n) > 1]:
                    raise CorrectionsError(
                        f"{name}, line {line.number}: two columns are named {twice[0]}"
                    )
                return dialect, line.number, names
    if damaged := next((line for line in lines if line.error), None):
        raise CorrectionsError(f"{name}, line {damaged.number}: {damaged.error}")
    raise CorrectionsError(f"{name}: no line names the columns id and text")


def _names(cells: list[str]) -> list[str]:
    return [_clean(cell).lower() for cell in cells]


def _fields(names: list[str], cells: list[str], separator: str) -> Iterator[tuple[str, str]]:
    """A last column of text may have been typed with commas and no quotation marks."""
    if names[-1] == "text" and len(cells) > len(names):
        last = len(names) - 1
        cells = [*cells[:last], separator.join(cells[last:]).rstrip(separator)]
    return zip(names, map(_clean, cells), strict=False)


def _clean(cell: str) -> str:
    """An opening apostrophe is how a spreadsheet is told that a cell is no formula."""
    return " ".join(_INVISIBLE.sub("", cell).split()).removeprefix("'")


def _verdict(fields: dict[str, str]) -> Verdict:
    typed = fields.get("verdict", "")
    if (verdict := VERDICTS.get(typed.lower())) is None:
        raise ValueError(f"the verdict {typed!r} is none of ok, x, draft and todo")
    if verdict == Verdict.STRUCK or fields.get("text") == "":
        return Verdict.STRUCK
    if "text" not in fields:
        raise ValueError("it ends before its text")
    if verdict in (Verdict.TODO, Verdict.DRAFT) and not fields.get("proposed"):
        raise ValueError(f"a {verdict} row needs its column proposed, to show what was changed")
    if verdict == Verdict.TODO and not _are_alike(fields["text"], fields["proposed"]):
        return Verdict.APPROVED
    return verdict


def _are_alike(text: str, other: str) -> bool:
    """A program that saves the file may reorder a shadda and its vowel."""
    return unicodedata.normalize("NFC", text) == unicodedata.normalize("NFC", other)
