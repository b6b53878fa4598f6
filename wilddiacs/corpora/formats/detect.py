"""Tells a text's format from its start and its name."""

import re

from wilddiacs.corpora import names
from wilddiacs.corpora.decoding.encoding import unicode_form
from wilddiacs.corpora.formats.jsonl import load_record

_SAMPLE_BYTES = 1 << 14
# Control characters that text has no use for. A run of NULs counts once: a crash leaves those.
_CONTROL = re.compile(rb"\0+|[\x01-\x08\x0e-\x19]")
_OTHER_FILE = re.compile(rb"%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a|\{\\rtf")
_ARABIC = re.compile(rb"[\xd8\xd9][\x80-\xbf]|\\u06|&#x0?6|&#1[56]\d\d;|<!ENTITY")

_GIGAWORD_NAME = re.compile(r"(^|/)[a-z]{3}_arb_\d{6}(\.sgml?)?$", re.IGNORECASE)
# Lower case alone is not enough: Wikipedia extracts open with <doc id=...> too.
_GIGAWORD_START = re.compile(rb"\s*+(<DOC[\s>]|(?is:<doc[\s>].*?<text>))")
_GIGAWORD_END = re.compile(rb"</TEXT>\s*+</DOC>")
_TEI = re.compile(rb"<(TEI(\.2)?|teiHeader|teiCorpus)[\s>]", re.IGNORECASE)
_XML_START = re.compile(rb"\s*+<(\?xml|!DOCTYPE|html[\s>])", re.IGNORECASE)
_JSON_START = re.compile(rb'\s*+\{\s*+"')
_NEMO_ROW = re.compile(rb'\s*+\{(?=.*"audio_filepath"\s*+:).*"(normalized_)?text"\s*+:')
_AUDIO_COLUMN = re.compile(rb'[^|]*\.(?i:wav|flac|mp3|ogg|opus|m4a)"?\s*+\|')
_ID_COLUMN = re.compile(rb"\s*+[^|\s,;]++\s*+\||" + _AUDIO_COLUMN.pattern)


def is_binary(head: bytes, codec: str | None) -> bool:
    # These bytes open the Arabic letters of UTF-8.
    if unicode_form(head, codec)[0] or head.count(0xD8) + head.count(0xD9) > len(head) / 5:
        return False
    controls = len(_CONTROL.findall(head))
    only_nuls = bool(head) and not head.strip(b"\0")
    return bool(_OTHER_FILE.match(head)) or only_nuls or controls > max(3, len(head) // 40)


def may_hold_arabic(data: bytes) -> bool:
    return bool(_ARABIC.search(data))


def format_of(name: str, data: bytes) -> str:
    """One of `FORMATS`; or "XML" or "JSON" for such a file that no reader knows."""
    head, suffix = data[:_SAMPLE_BYTES], names.suffix(name)
    if suffix == ".json" and len(data) < _SAMPLE_BYTES and not may_hold_arabic(data):
        return "JSON"  # A data set's description, which may well fit on one line.
    if suffix in (".jsonl", ".ndjson") or _opens_with_record(data):
        return "jsonl"
    if _GIGAWORD_START.match(head):
        return "gigaword"
    is_xml = suffix in (".xml", ".tei") or _XML_START.match(head)
    if (is_xml or head.lstrip().startswith(b"<")) and _TEI.search(data):
        return "tei"
    if suffix != ".txt" and _GIGAWORD_END.search(head):
        return "gigaword"
    if _GIGAWORD_NAME.search(name) and b"<DOC" in data:
        return "gigaword"
    if is_xml:
        return "XML"
    return "JSON" if suffix == ".json" else "text"


def manifest_kind(name: str, data: bytes, kind: str) -> str | None:
    """Whether a text that `format_of` took for `kind` is a TTS manifest: "nemo" or "table"."""
    rows = [row for row in data[:_SAMPLE_BYTES].splitlines() if row.strip()]
    if kind in ("jsonl", "JSON"):
        return "nemo" if any(_NEMO_ROW.match(row) for row in rows[:3]) else None
    # Verse and web menus have pipes too, so a bare id counts only in a .csv file.
    opening = _ID_COLUMN if names.suffix(name) == ".csv" else _AUDIO_COLUMN
    is_table = kind == "text" and 2 * sum(bool(opening.match(row)) for row in rows) >= len(rows) > 0
    return "table" if is_table else None


def _opens_with_record(data: bytes) -> bool:
    """Whether one of the first lines is a record, and no line before it is plainly text."""
    for line in data.lstrip().splitlines()[:3] if b"{" in data[:_SAMPLE_BYTES] else ():
        if _JSON_START.match(line) and not line[:1].isspace():
            try:
                return bool(load_record(line.decode(errors="replace")))
            except ValueError:
                continue
        if line.strip() and b'":' not in line:
            break
    return False
