"""The rows to review, as a table for a spreadsheet. `corrections.py` reads it back."""

import codecs
import csv
import io
from collections.abc import Sequence

from wilddiacs.review.corrections import Verdict
from wilddiacs.review.doubts import Row, Word

SEPARATORS = {".csv": ",", ".tsv": "\t"}
_COLUMNS = "id", "text", "verdict", "doubtful", "other_readings", "written", "proposed"
_OTHER_READINGS = 3
_FORMULA_SIGNS = tuple("=+-@")


def write(rows: Sequence[tuple[Row, list[Word]]], separator: str) -> bytes:
    """With a byte-order mark, without which Excel would not take it for UTF-8."""
    writer = csv.writer(table := io.StringIO(), delimiter=separator, quoting=csv.QUOTE_ALL)
    writer.writerow(_COLUMNS)
    for row, words in rows:
        doubtful = [word for word in words if word.is_doubtful]
        others = (" / ".join(word.others[:_OTHER_READINGS]) or "—" for word in doubtful)
        listed = "، ".join(word.text for word in doubtful), "، ".join(others)
        writer.writerow(
            map(_as_text, (row.id, row.text, Verdict.TODO, *listed, row.written, row.text))
        )
    return codecs.BOM_UTF8 + table.getvalue().encode()


def _as_text(cell: str) -> str:
    cell = " ".join(cell.split())
    return f"'{cell}" if cell.startswith(_FORMULA_SIGNS) else cell
