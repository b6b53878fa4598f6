"""What a file's name tells. Case never matters."""

import posixpath
import re

from wilddiacs.corpora import limits

COMPRESSED = {".gz", ".gzip", ".bz2", ".xz", ".zst", ".zstd"}
ARCHIVES = {".tar", ".tgz", ".tbz2", ".txz", ".zip", ".epub"}

PDF = "a PDF: extract its text first, with pdftotext, or with OCR if it is scanned"
WIKIPEDIA_DUMP = "a raw Wikipedia dump: run WikiExtractor on it first, and give its output"
ADVISED = {
    PDF: "pdf",
    "a document to convert first, with soffice --convert-to docx": "doc odt rtf",
    "a spreadsheet: save it as CSV first": "ods xls xlsx",
    "an Arrow file: write the data set with to_parquet first": "arrow",
}
"""Reasons to skip a file that may well have text in it."""

_KINDS = {
    "a picture": "bmp gif heic ico jpeg jpg png svg tif tiff webp",
    "sound or video": "avi flac m4a mkv mov mp3 mp4 ogg opus wav webm",
    "a font": "otf ttf woff woff2",
    "a schema or style sheet": "css dtd ent rng xsd xsl xslt",
    "a checksum or signature": "md5 sha1 sha256 sha512 sig",
    "a program": "bat dll exe jar js pl py pyc sh so",
    **ADVISED,
    "not a supported format": "7z avro mobi ncx opf ppt pptx rar",
}
_KIND_OF_SUFFIX = {f".{end}": kind for kind, ends in _KINDS.items() for end in ends.split()}
_SYSTEM = {"__macosx", "thumbs.db", "desktop.ini", "nohup.out"}
_NOTES = re.compile(
    r"(0?readme|licen[cs]e|copying|disclaimer|(md5|sha\d+)sums?)(\.(txt|md|rst|1st))?"
)
# Kaldi's lists beside `text`, and what Hugging Face's `datasets` saves beside the data.
_DESCRIPTIONS = re.compile(r"(utt|spk|reco)2[a-z_]+|.*\.scp|dataset_(infos?|dict)\.json")
_UN_NOT_ARABIC = re.compile(
    r"(^|/)unv1\.0\.[^/]*\.(en|es|fr|ru|zh|ids)$|(^|/)unv1\.0-tei[/.](en|es|fr|ru|zh)[/.]"
)


def clutter_reason(path: str) -> str | None:
    """Why a file found in a folder or archive is not corpus text, or None if it may be.

    Give the path below the folder that the user named: a hidden folder in it hides its files.
    """
    path = uncompressed(path).lower()
    parts = [part for part in path.split("/") if part not in (".", "..")] or [""]
    if any(part.startswith((".", "~$")) or part in _SYSTEM for part in parts):
        return "a hidden or system file"
    if _NOTES.fullmatch(parts[-1]):
        return "a readme, licence or checksum list"
    if _DESCRIPTIONS.fullmatch(parts[-1]):
        return "a data set's description"
    if _UN_NOT_ARABIC.search(path):
        return "a part of the UN corpus that is not Arabic"
    return _KIND_OF_SUFFIX.get(suffix(path))


def is_book(path: str) -> bool:
    return suffix(path) == ".epub"


def suffix(path: str) -> str:
    return posixpath.splitext(path)[1].lower()


def uncompressed(path: str) -> str:
    """The name that the file would have once decompressed."""
    for _ in range(limits.ARCHIVE_DEPTH):
        if suffix(path) in COMPRESSED:
            path = posixpath.splitext(path)[0]
    return path
