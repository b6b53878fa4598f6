"""Tells a text's encoding, and recodes it as UTF-8.

Whatever cannot be decoded comes out as invalid UTF-8, so that only its line is lost.
"""

import codecs
import re
from collections.abc import Iterable, Iterator

from wilddiacs.corpora.decoding.codepage import is_windows_1256
from wilddiacs.corpora.records import UNDECODABLE
from wilddiacs.corpora.stream import Unreadable

# UTF-32's little-endian mark begins with UTF-16's, so it goes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# A printable ASCII or an Arabic character. Their high bytes, 0 and 6, are foreign to 8-bit text.
_WIDE_CHARACTER = {
    "utf-32-le": re.compile(rb"[\t\n\r -~]\0\0\0|[^\0]\x06\0\0"),
    "utf-32-be": re.compile(rb"\0\0\0[\t\n\r -~]|\0\0\x06[^\0]"),
    "utf-16-le": re.compile(rb"[\t\n\r -~]\0|[^\0]\x06"),
    "utf-16-be": re.compile(rb"\0[\t\n\r -~]|\x06[^\0]"),
}
_WIDE = ("utf-16", "utf-32")
_NOT_CHARSETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7", "charmap"}
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]{1,40})["']""")
_HTML_CHARSET = re.compile(rb"""<meta\s[^<>]{0,200}?charset\s*=\s*["']?([\w.-]{1,40})""", re.I)
_UTF8_ARABIC = re.compile(rb"[\xd8-\xdb][\x80-\xbf][\xd8-\xdb][\x80-\xbf]")
_AMBIGUOUS = (
    "the encoding is ambiguous: not UTF-8, nor clearly Windows-1256; name it with --encoding"
)
# With this many undecodable lines, one reject for the file says more than one for each.
_HOPELESS_LINES = 100

_KEEP_INVALID = "wilddiacs-keep-invalid"


def _keep_invalid(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return UNDECODABLE, error.end


codecs.register_error(_KEEP_INVALID, _keep_invalid)


def codec_name(encoding: str | None) -> str | None:
    """Python's name for a user's `--encoding`, or None to detect it."""
    if encoding is None or encoding == "auto":
        return None
    try:
        name = codecs.lookup(encoding).name.removesuffix("-sig")
        if name.startswith(_WIDE) or (name not in _NOT_CHARSETS and b"a\n".decode(name) == "a\n"):
            return name
    except (LookupError, ValueError):
        pass
    raise ValueError(f"--encoding: {encoding!r} is not a supported encoding; try windows-1256")


def unicode_form(head: bytes, codec: str | None) -> tuple[str | None, int]:
    """The form of Unicode that a text's first bytes show, if any, and the length of its mark."""
    for mark, name in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return name, len(mark)
    if codec and codec.startswith(_WIDE) and codec not in _WIDE:
        return codec, 0
    for name, pattern in _WIDE_CHARACTER.items() if 0 in head or 6 in head else ():
        width = 4 if "32" in name else 2
        units = [head[i : i + width] for i in range(0, min(len(head), 1024), width)]
        if len(units) > 1 and sum(map(bool, map(pattern.match, units))) > 0.7 * len(units):
            return name, 0
    return (f"{codec}-le" if codec in _WIDE else None), 0


def widen_to_utf8(chunks: Iterable[bytes], codec: str) -> Iterator[bytes]:
    """Recodes UTF-16 or UTF-32, whose line ends cannot be found byte by byte."""
    decoder = codecs.getincrementaldecoder(codec)(_KEEP_INVALID)
    for chunk in chunks:
        yield _utf8(decoder.decode(chunk))
    yield _utf8(decoder.decode(b"", final=True))


class Recoder:
    """Recodes one text, a run of whole lines at a time. The first telling run picks the codec."""

    def __init__(self, codec: str | None) -> None:
        self._codec = codec
        self._declared: str | None = None
        self._started = False

    @property
    def complaint(self) -> str:
        """The reason to give for a line that came out invalid."""
        if self._codec is None:
            return _AMBIGUOUS
        return f"bytes that are not valid {self._codec.upper()}: damage, or another --encoding"

    def recode(self, data: bytes) -> bytes:
        if not self._started:
            self._started, self._declared = True, _declared_codec(data)
        if self._codec is None and not data.isascii():
            self._codec = self._detect(data)
        if self._codec in (None, "utf-8") or self._codec.startswith(_WIDE):
            return data
        if not _UTF8_ARABIC.search(data):
            return _utf8(data.decode(self._codec, _KEEP_INVALID))
        # Folders and joined files mix encodings, and a code page would garble UTF-8 in silence.
        return b"".join(
            line if _is_utf8_arabic(line) else _utf8(line.decode(self._codec, _KEEP_INVALID))
            for line in data.splitlines(keepends=True)
        )

    def _detect(self, data: bytes) -> str | None:
        if _invalid_bytes(data) == 0:
            return "utf-8"
        lines = [line for line in data.splitlines() if not line.isascii()]
        foreign = [line for line in lines if _invalid_bytes(line) and not _is_utf8_arabic(line)]
        if 2 * len(foreign) <= len(lines):
            return "utf-8"
        if self._declared:
            return self._declared
        if is_windows_1256(b"\n".join(foreign)):
            return "cp1256"
        if len(foreign) < len(lines) and _UTF8_ARABIC.search(data):
            return "utf-8"
        if len(foreign) >= _HOPELESS_LINES:
            raise Unreadable(_AMBIGUOUS)
        return None


def _declared_codec(data: bytes) -> str | None:
    """The code page that XML or HTML declares. One that says Unicode has outlived a re-saving."""
    match = _DECLARATION.match(data) or _HTML_CHARSET.search(data, 0, 4096)
    try:
        name = codec_name(match[1].decode()) if match else None
    except ValueError:
        return None
    # Arabic pages often keep the Western default of the editor that made them.
    is_default = match and match.re is _HTML_CHARSET and name in ("iso8859-1", "cp1252", "ascii")
    return None if name is None or is_default or name.startswith("utf") else name


def _is_utf8_arabic(line: bytes) -> bool:
    """Whether a line is Arabic in UTF-8, perhaps damaged."""
    if not _UTF8_ARABIC.search(line):
        return False
    return 2 * _invalid_bytes(line) < len(line) - len(line.decode("ascii", "ignore"))


def _invalid_bytes(data: bytes) -> int:
    return len(data) - len(data.decode("utf-8", "ignore").encode())


def _utf8(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")
