"""Tells a text's format from its start and its name."""

import re

from wilddiacs.corpora import names
from wilddiacs.corpora.decoding.encoding import unicode_form
from wilddiacs.corpora.formats import kaldi, subtitles, table_layout, text_field
from wilddiacs.corpora.formats.jsonl import load_record
from wilddiacs.corpora.options import ReadOptions
from wilddiacs.corpora.stream import Unreadable

SAMPLE_BYTES = 1 << 14
# Control characters that text has no use for. A run of NULs counts once: a crash leaves those.
_CONTROL = re.compile(rb"\0+|[\x01-\x08\x0e-\x19]")
_OTHER_FILE = re.compile(rb"%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a|\{\\rtf")
_ARABIC = re.compile(rb"[\xd8\xd9][\x80-\xbf]|\\u06|&#x0?6|&#1[56]\d\d;|<!ENTITY")

_GIGAWORD_NAME = re.compile(r"(^|/)[a-z]{3}_arb_\d{6}(\.sgml?)?$", re.IGNORECASE)
# Lower case alone is not enough: other corpora open with <doc> too.
_GIGAWORD_START = re.compile(rb"\s*+(<DOC[\s>]|(?is:<doc[\s>].*?<text>))")
_GIGAWORD_END = re.compile(rb"</TEXT>\s*+</DOC>")
_TEI = re.compile(rb"<(TEI(\.2)?|teiHeader|teiCorpus)[\s>]", re.IGNORECASE)
_XML_START = re.compile(rb"\s*+<(\?xml|!DOCTYPE|html[\s>])", re.IGNORECASE)
_JSON_START = re.compile(rb'\s*+\{\s*+"')
_NEMO_ROW = re.compile(rb'\s*+\{(?=.*"audio_filepath"\s*+:).*"(normalized_)?text"\s*+:')
_ARRAY_OF_RECORDS = re.compile(rb'\s*+\[\s*+\{\s*+"[^"]*+"\s*+:')
_ARRAY_OF_STRINGS = re.compile(rb'\s*+\[\s*+[\[{"]')
_INDENTED_RECORD = re.compile(rb'\s*+\{[ \t]*+[\r\n]\s*+"[^"]*+"\s*+:')
_ROOT = re.compile(rb"(?:\s|<\?[^>]*+>|<!--.*?-->|<![^>]*+>)*+<([\w.]++)[\s>]", re.DOTALL)
_HTML_START = re.compile(rb"\s*+<!DOCTYPE\s++html", re.IGNORECASE)
_WIKIEXTRACTOR_START = re.compile(rb'\s*+<doc\s++id="[^"]*+"[^<>]*?\s(url|title)=')
_OPUS_ROOTS = (b"doc", b"document", b"text", b"cesdoc")
_OPUS_SENTENCE = re.compile(rb"<s(\s[^<>]*+)?>")
_TABLES = (".csv", ".tsv", ".tab")
# The share of rows that must be alike to make a table with no header. Pipes part verses.
_EVEN_ENOUGH = {"\t": 0.5, ",": 0.95, ";": 0.95, "|": 1}
_AUDIO_COLUMN = r'[^|\t]*\.(?i:wav|flac|mp3|ogg|opus|m4a)"?\s*+\|'
# Outside a .csv file, a number before a pipe may be a verse's, and a word a menu's.
_CLIP_COLUMN = re.compile(rf"(?a:(?=[^|]*[A-Za-z])(?=[^|]*\d)[\w./-]++)\||{_AUDIO_COLUMN}")
_ID_COLUMN = re.compile(rf"\s*+[^|\s,;]++\s*+\||[ -+\--:<-{{]++\||{_AUDIO_COLUMN}")


def is_binary(head: bytes, codec: str | None) -> bool:
    # These bytes open the Arabic letters of UTF-8.
    if unicode_form(head, codec)[0] or head.count(0xD8) + head.count(0xD9) > len(head) / 5:
        return False
    controls = len(_CONTROL.findall(head))
    only_nuls = bool(head) and not head.strip(b"\0")
    return bool(_OTHER_FILE.match(head)) or only_nuls or controls > max(3, len(head) // 40)


def may_hold_arabic(data: bytes) -> bool:
    return bool(_ARABIC.search(data))


def is_json_array(name: str, head: bytes) -> bool:
    """Or indented records. Only `.json` in the name tells an array of strings from plain text."""
    is_named_json = names.suffix(name) == ".json"
    if is_named_json and not may_hold_arabic(head) and b'"text"' not in head:
        return False
    if is_named_json and _ARRAY_OF_STRINGS.match(head):
        return True
    return bool(_ARRAY_OF_RECORDS.match(head) or _INDENTED_RECORD.match(head))


def format_of(name: str, data: bytes, asked: str) -> str:
    """One of `FORMATS`, or "pipes"; or "mediawiki", "XML" or "JSON", which no reader knows."""
    head, suffix = data[:SAMPLE_BYTES], names.suffix(name)
    if suffix == ".json" and len(data) < SAMPLE_BYTES and not may_hold_arabic(data):
        return "JSON"  # A data set's description, which may well fit on one line.
    if suffix in (".jsonl", ".ndjson") or _opens_with_record(data):
        return "jsonl"
    if kind := _markup_format(name, data):
        return kind
    if suffix == ".json":
        return "jsonl" if _NEMO_ROW.match(head) else "JSON"
    lines = head.decode(errors="replace").replace("\r", "\n").split("\n")
    rows = [row for row in lines[: -1 if len(data) > len(head) else None] if row.strip()]
    if head.startswith(b"WEBVTT") or any(map(subtitles.TIMING.match, rows[:2])):
        return "subtitles"
    if suffix in (".srt", ".vtt") and any(map(subtitles.TIMING.match, rows)):
        return "subtitles"
    return _row_format(name, data, rows, asked) if rows or suffix in _TABLES else "text"


def _markup_format(name: str, data: bytes) -> str | None:
    head, suffix = data[:SAMPLE_BYTES], names.suffix(name)
    root = match[1].lower() if (match := _ROOT.match(head)) else b""
    is_xml = suffix in (".xml", ".tei") or _XML_START.match(head)
    if root == b"mediawiki":
        return "mediawiki"
    if root == b"html" or _HTML_START.match(head) or suffix in (".html", ".htm", ".xhtml"):
        return "html"
    if _WIKIEXTRACTOR_START.match(head):
        return "wikiextractor"
    if (is_xml or head.lstrip().startswith(b"<")) and _TEI.search(data):
        return "tei"
    if (is_xml or root in _OPUS_ROOTS) and _OPUS_SENTENCE.search(data):
        return "opus"
    if _GIGAWORD_START.match(head) or (suffix != ".txt" and _GIGAWORD_END.search(head)):
        return "gigaword"
    if _GIGAWORD_NAME.search(name) and b"<DOC" in data:
        return "gigaword"
    return "XML" if is_xml else None


def _row_format(name: str, data: bytes, rows: list[str], asked: str) -> str:
    """Prose has commas, pipes and tabs too. So where in doubt, each line is read whole."""
    suffix = names.suffix(name)
    opening = _ID_COLUMN if suffix == ".csv" else _CLIP_COLUMN
    if 2 * sum(bool(opening.match(row)) for row in rows) >= len(rows) > 0:
        return "pipes"
    if suffix not in _TABLES and kaldi.is_transcript(name, rows):
        return "kaldi"
    if suffix not in _TABLES and not any(sign in rows[0] for sign in ",;\t"):
        return "text"
    layout = table_layout.measure(data, ",;\t|", asked)
    kind = "tsv" if layout.dialect.separator == "\t" else "csv"
    is_split = len(layout.names) > 1
    arabic = [values for values in layout.sample.values() if text_field.has_arabic(values)]
    if suffix in _TABLES:
        is_quoted = not is_split and any(row[0] == row[-1] == '"' for row in rows)
        has_labels = 2 * sum(len(row) > 1 for row in layout.rows) > len(layout.rows)
        is_even = layout.evenness > _EVEN_ENOUGH[layout.dialect.separator]
        has_clips = bool(text_field.clip_column(layout.sample))
        is_table = is_split and (is_even or has_clips or (has_labels and len(arabic) < 2))
        is_sure = layout.is_named or asked != ReadOptions.text_field or is_quoted
        return kind if is_sure or is_table or (is_split and layout.header_line) else "text"
    if not is_split or layout.evenness < 0.9 or not arabic:
        return "text"
    if layout.is_named or text_field.clip_column(layout.sample):
        return kind
    filled = sum(2 * sum(map(bool, values)) > len(values) for values in layout.sample.values())
    if kind != "tsv" or len(layout.rows) < 2 or filled < 2 or layout.header_line > 1:
        return "text"
    try:
        text_field.choose(layout.sample, asked)
    except Unreadable:  # The two halves of a verse, say.
        return "text"
    return kind


def _opens_with_record(data: bytes) -> bool:
    """Whether one of the first lines is a record, and no line before it is plainly text."""
    for line in data.lstrip().splitlines()[:3] if b"{" in data[:SAMPLE_BYTES] else ():
        if _JSON_START.match(line) and not line[:1].isspace():
            try:
                return bool(load_record(line.decode(errors="replace")))
            except ValueError:
                continue
        if line.strip() and b'":' not in line:
            break
    return False
