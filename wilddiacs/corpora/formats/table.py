"""CSV, TSV and tables between pipes. One that names recordings is a transcript."""

from collections.abc import Iterable, Iterator
from functools import partial

from wilddiacs.corpora.decoding.lines import BYTE_ORDER_MARK, DecodedLine, Span
from wilddiacs.corpora.formats import manifest, record, text_field
from wilddiacs.corpora.formats.cells import PIPE
from wilddiacs.corpora.formats.manifest import Field
from wilddiacs.corpora.formats.table_layout import Layout
from wilddiacs.corpora.formats.text_field import count_words, has_arabic
from wilddiacs.corpora.records import Block, Item, Reject, Skipped, block_of


def blocks(name: str, spans: Iterable[Span], layout: Layout) -> Iterator[Block]:
    spans = layout.dialect.whole_rows(spans)
    if layout.clip is not None and layout.texts:
        fields, normalized = partial(_fields, layout), partial(_normalized, layout)
        yield from manifest.blocks(name, spans, fields, layout.dialect.rows, normalized)
        return
    if not layout.texts:
        yield block_of(Skipped(name, "a table with no column of text"))
    for span in spans:
        yield Block(len(span.data), partial(_parse, name, span, layout))


def _parse(name: str, span: Span, layout: Layout) -> Iterator[Item]:
    if span.fault and not span.data:
        yield Reject(name, None, span.located_fault())
        return
    keys = [key.lower() for key in layout.names]
    for row in layout.dialect.rows(span):
        row = row._replace(text=row.text.removeprefix(BYTE_ORDER_MARK))
        try:
            if row.error:
                raise ValueError(row.error)
            cells, texts = _read(layout, row)
        except ValueError as error:
            yield Reject(name, row.number, str(error), row.text)
            continue
        if texts:
            labels = {key: cell.text for key, cell in zip(keys, cells, strict=False)}
            found = labels | {"text": [cell.text for cell in texts]}
            yield from record.items(name, row.number, found, ["text"])


def _fields(layout: Layout, row: DecodedLine) -> tuple[str, list[Field]]:
    cells, texts = _read(layout, row)
    clip = cells[layout.clip].text if layout.clip is not None and layout.clip < len(cells) else ""
    arabic = [cell for cell in texts if has_arabic([cell.text])]
    return clip, arabic or [cell for cell in texts if cell.text.strip()][-1:] or texts[-1:]


def _normalized(layout: Layout, row: DecodedLine) -> tuple[str, list[Field]]:
    """An empty normalized cell is filled from the other text."""
    (clip, found), (cells, _) = _fields(layout, row), _read(layout, row)
    index = layout.names.index(text_field.normalized([layout.names[i] for i in layout.texts]))
    if not found or index >= len(cells) or len(cells) > len(layout.names):
        return clip, found[-1:]
    cell = cells[index]
    if cell.text.strip():
        return clip, [cell] if cell in found else found[-1:]
    return clip, [cell._replace(text=found[-1].text)]


def _read(layout: Layout, row: DecodedLine) -> tuple[list[Field], list[Field]]:
    """A row's cells, and those of them that are text. A ValueError says why text would be lost."""
    dialect, width = layout.dialect, len(layout.names)
    cells = dialect.cells(row.text)
    values = [cell.text.strip() for cell in cells]
    # Joined files repeat their header.
    if row.number == layout.header_line or not any(values) or values == layout.names:
        return cells, []
    if row.number < layout.header_line or not layout.texts:
        if not has_arabic(values):
            return cells, []
        raise ValueError(
            "text above the table's header"
            if layout.texts
            else "no column has Arabic in the first rows: name the text's with --text_field"
        )
    if any(values[width:]) and width - 1 in layout.texts:
        cells = dialect.cells(row.text, width)  # A separator too many belongs to the last text.
    texts = [cells[index] for index in layout.texts if index < len(cells)]
    if dialect.separator == PIPE and layout.clip == 0 and len(cells) < width:
        if len(cells) == 1 and not has_arabic(values):
            return cells, []
        if len(cells) == 1:
            raise ValueError("the row has no | between a clip's name and its text")
        return cells, texts or cells[-1:]
    if len(cells) < width or any(cell.text for cell in cells[width:]):
        if not has_arabic(values):
            return cells, texts
        most = max((count_words(cell.text) for cell in texts), default=0)
        if len(cells) > width or most < max(map(count_words, values)):
            raise ValueError(f"the table has {width} columns, and this row has {len(cells)}")
    return cells, texts
