import io
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.corpora.samples import (
    BOOK,
    FIRST,
    SECOND,
    TEXTS,
    THIRD,
    epub_files,
    items,
    reasons,
    rejects,
    tar_of,
    texts,
    zip_of,
)
from wilddiacs.corpora import Line, Skipped

SAMPLES = Path(__file__).parents[4] / "shared" / "data" / "samples"


def chapter(body):
    return [item[:3] for item in items("b.epub", zip_of(epub_files({"one": body})))]


def test_spine_order_without_front_pages():
    pages = {"cover": "غلاف", "fp1": "أ", "fp2": "ب", "copyright": "حقوق", "legal": "حقوق"}
    pages |= {"chapter-1-9": f"<h1>{FIRST}</h1>", "chapter-1-10": f"<p>{SECOND}</p>"}
    guide = '<guide><reference type="copyright-page" href="Content/legal.xhtml"/></guide>'
    files = epub_files(pages, guide)
    files["EPUB/package.opf"] = files["EPUB/package.opf"].replace("2015", "٢٠١٥")
    found = items("books/123.EPUB", zip_of(files))
    assert [type(item) for item in found[:5]] == [Skipped] * 5
    assert found[5:] == [
        Line("123", 1, FIRST, None, "2015", "رحلة"),
        Line("123", 2, SECOND, None, "2015", "رحلة"),
    ]


def test_first_markup():
    assert chapter(
        '<div class="paragraph-block">\n قال <b>الش</b>اعر'
        '<sup><a href="one.xhtml#ftn.1">١</a></sup>'
        '<span id="fn.1"/>\n   يومًا:<div class="poetry_container line"><div><div>صدر</div>'
        "<div>عجز</div></div></div>ثم سكت&#xfdfa;&nbsp;م<sup>٢</sup></div>"
        '<div class="footnote_line"/>'
        '<div class="footnote"><sup><a href="#fn.1">١ </a></sup>شرح</div>'
    ) == [
        ("b", 1, "قال الشاعر يومًا:"),
        ("b", 2, "صدر"),
        ("b", 3, "عجز"),
        ("b", 4, "ثم سكتﷺ\u00a0م٢"),
        ("b#notes", 1, "شرح"),
    ]


def test_second_markup():
    assert chapter(
        '<div class="para_normal">قال<span class="x\ninline_footnote"><sup><a href="#ftn.1">١</a>'
        '</sup></span> ثم</div><div class="multiple">متن</div><div class="footnote">(١)</div>'
        '<div class="multiple">شرح<div class="poetry_line"><div class="poetry_line_phrase_1">صدر'
        '</div><div class="poetry_line_phrase_2">عجز</div></div></div>'
    ) == [
        ("b", 1, "قال ثم"),
        ("b", 2, "متن"),
        ("b#notes", 1, "شرح"),
        ("b#notes", 2, "صدر"),
        ("b#notes", 3, "عجز"),
    ]


def test_other_publishers_markup():
    found = chapter(
        '<p>أول<a epub:type="noteref" href="#n">*</a><aside epub:type="footnote">شرح</aside></p>'
        '<p>سطر<br>آخر <a href="#fn1">انظر هنا</a></p><style>p {}</style><pre>أ\nب</pre>'
        "<table><tr><td>يمين</td><td>يسار</td></tr></table>"
    )
    expected = ["أول", "سطر", "آخر انظر هنا", "أ", "ب", "يمين", "يسار", "شرح"]
    assert [text for *_, text in found] == expected


def test_escaped_paths():
    files = epub_files({"فصل 1": FIRST})
    files["EPUB/package.opf"] = files["EPUB/package.opf"].replace("فصل 1", "../content/فصل%201")
    assert texts(items("b.epub", zip_of(files))) == [FIRST]


def test_a_missing_chapter_costs_itself():
    found = items("b.epub", zip_of({p: c for p, c in BOOK.items() if "one" not in p}))
    assert texts(found) == [THIRD]
    assert reasons(found) == "EPUB/Content/one.xhtml: missing from the book"


def test_a_book_with_no_package_is_read_in_archive_order():
    found = items("b.epub", zip_of({p: c for p, c in BOOK.items() if ".opf" not in p}))
    assert texts(found) == [THIRD, FIRST, SECOND] and "archive order" in reasons(found)


def test_the_format_option_finds_a_book_with_no_container():
    data = zip_of({path: content for path, content in BOOK.items() if "META" not in path})
    assert texts(items("b.zip", data, format="epub")) == TEXTS
    assert texts(items("all.zip", zip_of({"b.epub": data}), format="epub")) == TEXTS


class WriteOnly(io.BytesIO):
    """Makes zipfile put each member's sizes after its data."""

    def seek(self, *_):
        raise OSError


@pytest.mark.parametrize("buffer", [io.BytesIO, WriteOnly])
@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_a_cut_book_keeps_its_whole_chapters(buffer, method):
    data = zip_of(BOOK, method, buffer())
    assert texts(items("b.epub", data)) == TEXTS
    found = items("b.epub", data[: data.rindex(b"PK\x03\x04") + 80])
    assert texts(found) == [THIRD] and "cut off" in reasons(found)


@pytest.mark.parametrize("pack", [zip_of, tar_of])
def test_books_in_an_archive(pack):
    found = items("all", pack({"epub/1.epub": zip_of(BOOK), "epub/2.epub": zip_of(BOOK)}))
    assert [line.doc_id for line in found] == ["epub/1"] * 3 + ["epub/2"] * 3


@pytest.mark.parametrize("data", ["", "<html>404</html>"])
def test_a_failed_download_is_rejected(data):
    assert "not an EPUB" in reasons(items("b.epub", data))


@pytest.mark.parametrize("book", ["hindawi-59517361.epub", "hindawi-63082470.epub"])
def test_a_real_book_loses_no_letter(book):
    if not (SAMPLES / book).exists():
        pytest.skip("needs the Hindawi samples in ../shared")
    found = items(book, (SAMPLES / book).read_bytes())
    with zipfile.ZipFile(SAMPLES / book) as archive:
        pages = [p for p in archive.namelist() if re.search("/(chapter|part|preface)-", p)]
        bodies = [ElementTree.fromstring(archive.read(p)).find("{*}body") for p in pages]
    source = "".join(text for body in bodies for text in body.itertext())
    assert not rejects(found)
    assert sorted(re.sub(r"[\s\d]", "", "".join(texts(found)))) == sorted(
        re.sub(r"[\s\d]", "", source)
    )
