"""EPUB books, Hindawi's above all: one document in spine order, and another for its footnotes."""

import posixpath
from collections.abc import Iterator
from itertools import count
from urllib.parse import unquote

from wilddiacs.corpora import names
from wilddiacs.corpora.containers.zips import Zip
from wilddiacs.corpora.decoding.lines import BLOCK_BYTES, spans
from wilddiacs.corpora.formats.markup import Element, Markup, gather
from wilddiacs.corpora.formats.paragraphs import Document, iso_date, label
from wilddiacs.corpora.formats.xhtml import read_chapter
from wilddiacs.corpora.records import Block, Item, Reject, Skipped, block_of, printable

_CONTAINER = "meta-inf/container.xml"
_PAGES = {".xhtml", ".html", ".htm"}
_FRONT_PAGES = {"cover", "fp1", "fp2", "copyright", "nav", "toc", "titlepage"}
_FRONT_TYPES = {"cover", "copyright-page", "title-page", "titlepage", "toc"}


def is_epub(archive: Zip) -> bool:
    return any(path.lower() == _CONTAINER for path, _ in archive.entries)


def blocks(name: str, archive: Zip, codec: str | None) -> Iterator[Block]:
    """A block for each chapter, already parsed: its line numbers depend on those before it."""
    return _Book(name, archive, codec).blocks()


class _Book:
    def __init__(self, name: str, archive: Zip, codec: str | None) -> None:
        self._doc_id = name[: -len(".epub")] if names.is_book(name) else name
        self._archive = archive
        self._codec = codec
        self._entries = dict(archive.entries)
        self._paths = {path.lower(): path for path in self._entries}
        self._faults = [archive.fault] if archive.fault else []

    def blocks(self) -> Iterator[Block]:
        folder, package = self._package()
        date, title = iso_date(package.text_of("date")), label(package.text_of("title"))
        book = Document(self._doc_id, None, date, title)
        notes = book.notes()
        line_numbers, note_numbers = count(1), count(1)
        for path, is_front in self._pages(folder, package).items():
            if is_front or posixpath.basename(path).lower().partition(".")[0] in _FRONT_PAGES:
                reason = "a book's cover, title, contents or copyright page"
                yield block_of(Skipped(printable(f"{self._doc_id}/{path}"), reason))
                continue
            markup = self._load(path)
            root, fault, complaint = markup.parse()
            chapter = read_chapter(root)
            items: list[Item] = [
                *(book.item(next(line_numbers), text, complaint) for text in chapter.paragraphs),
                *(notes.item(next(note_numbers), text, complaint) for text in chapter.notes),
            ]
            if fault:
                self._faults.append(f"{path}: {fault}")
            yield block_of(*items, size=len(markup.data))
        if self._faults:
            yield block_of(*(Reject(self._doc_id, None, printable(f)) for f in self._faults))

    def _package(self) -> tuple[str, Element]:
        """The package document, and the folder that its paths start from."""
        files = self._load(_CONTAINER).parse().root.find_all("rootfile")
        named = [self._resolve("", file.get("full-path")) for file in files]
        candidates = named + [path for path in self._entries if names.suffix(path) == ".opf"]
        for path in candidates:
            if path in self._entries:
                root, fault, _ = self._load(path).parse()
                if fault:
                    self._faults.append(f"{path}: {fault}")
                return posixpath.dirname(path), root
        return "", Element("")

    def _pages(self, folder: str, package: Element) -> dict[str, bool]:
        """The paths to read in order, and whether the package calls each one front matter."""
        manifest = {item.get("id"): item for item in package.find_all("item")}
        # A reference with a fragment points into a page that may hold other text too.
        front = {
            self._resolve(folder, reference.get("href"))
            for reference in package.find_all("reference")
            if reference.get("type") in _FRONT_TYPES and "#" not in reference.get("href")
        }
        pages: dict[str, bool] = {}
        for idref in dict.fromkeys(ref.get("idref") for ref in package.find_all("itemref")):
            if (item := manifest.get(idref)) is None:
                self._faults.append(f"the spine names {idref!r}, which the manifest lacks")
                continue
            path = self._resolve(folder, item.get("href"))
            is_picture = item.get("media-type").startswith("image/")
            pages[path] = is_picture or path in front or "nav" in item.get("properties").split()
        if not pages:
            self._faults.append("the book has no readable spine: its pages are in archive order")
        if self._faults:
            # A damaged spine may have lost some pages.
            for path in self._entries:
                if names.suffix(path) in _PAGES:
                    pages.setdefault(path, path in front)
        return pages

    def _resolve(self, folder: str, href: str) -> str:
        path = posixpath.normpath(posixpath.join(folder, unquote(href.partition("#")[0])))
        return path if path in self._entries else self._paths.get(path.lower(), path)

    def _load(self, path: str) -> Markup:
        entry = self._entries.get(path) or self._entries.get(self._paths.get(path, ""))
        if entry is None:
            return Markup(b"", "missing from the book", "")
        return gather(spans(self._archive.open(entry).chunks(BLOCK_BYTES), self._codec))
