"""WikiExtractor's output, loose HTML and Word files, and what needs another tool first."""

import pytest

from tests.corpora.samples import (
    FIRST,
    SECOND,
    TEXTS,
    THIRD,
    docx,
    items,
    reasons,
    rejects,
    texts,
    wikiextractor,
    word_part,
    zip_of,
)
from wilddiacs.corpora import Line, Skipped, clutter_reason, limits


def test_an_article_is_a_document():
    link = '&lt;a href="x"&gt;قطار&lt;/a&gt; &amp; 3 &lt; 4'
    data = wikiextractor("قطار", "", link) + wikiextractor(FIRST, doc_id=8)
    assert items("wiki_00", data.replace('title="قطار"', 'title="قطار "الليل""', 1)) == [
        Line("7", 1, "قطار", title='قطار "الليل"'),
        Line("7", 2, "قطار & 3 < 4", title='قطار "الليل"'),
        Line("8", 1, FIRST, title="قطار"),
    ]


def test_a_cut_article_keeps_its_whole_paragraphs():
    found = items("wiki_00", wikiextractor(*TEXTS).partition("قبل")[0])
    assert texts(found) == [FIRST, SECOND] and "no </doc>" in reasons(found)


def test_a_copy_with_no_end_tags_that_starts_inside_an_article():
    tag = '<doc id="{}" title="قطار" url="u">'
    data = f"{FIRST}\n{tag.format(1)}\n{SECOND}\n{tag.format(2)}\n{THIRD}"
    assert items("a", data, format="wikiextractor") == [
        Line("a", 1, FIRST),
        Line("1", 1, SECOND, title="قطار"),
        Line("2", 1, THIRD, title="قطار"),
    ]


def test_the_tool_to_run_first_is_named():
    dump = f'<mediawiki xmlns="m"><page><text>[[{FIRST}]]</text></page></mediawiki>'
    assert "WikiExtractor" in reasons(items("arwiki-pages-articles.xml", dump))
    assert "pdftotext" in clutter_reason("book.pdf")
    assert "pdftotext" in items("book", b"%PDF-1.7\n")[0].reason
    assert "docx" in clutter_reason("old.doc")


def test_a_page_gives_what_a_reader_sees():
    page = (
        "<HTML><title>خبر</title><script>if (a<b) x = '<p>لا</p>'</script><style>p{}</style>"
        "<nav><a href=/>الرئيسية</a></nav><!-- تعليق --><h1>وصل <b>ال</b>قطار&nbsp;&amp;</h1>"
        f"<p>{FIRST.replace(' ', chr(10))}<p>{SECOND}<br>3 < 4<ul><li>أول<li>ثان</ul>"
        f"<select><option>اختر</select></body></html>{THIRD}"
    )
    expected = ["وصل القطار\xa0&", FIRST, SECOND, "3 < 4", "أول", "ثان", THIRD]
    assert items("a", page) == [Line("a", n, t, title="خبر") for n, t in enumerate(expected, 1)]


@pytest.mark.parametrize(
    ("declared", "saved"),
    [("iso-8859-6", "iso8859-6"), ("windows-1256", "utf-8"), ("iso-8859-1", "cp1256")],
)
def test_a_pages_charset_is_believed_only_where_it_can_be_true(declared, saved):
    page = f'<meta http-equiv="Content-Type" content="text/html; charset={declared}"><p>{FIRST}'
    assert texts(items("a.htm", page.encode(saved))) == [FIRST]


def test_tags_that_never_close_lose_no_text():
    assert texts(items("a.html", f"<div><font>{FIRST}" * 3000)) == [FIRST] * 3000


@pytest.mark.parametrize(
    "page", ["<p>About this corpus", f'<meta name="generator" content="wilddiacs"><p>{FIRST}']
)
def test_pages_that_are_no_corpus(page):
    (skipped,) = items("index.html", page)
    assert isinstance(skipped, Skipped)


@pytest.mark.parametrize("limit", ["DOCUMENT_BYTES", "DOCUMENT_NODES"])
def test_a_pages_limits(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 50)
    assert "limit" in reasons(items("a.html", f"<p>{FIRST}" * 60))


def test_a_word_file_gives_its_final_text_once():
    def run(text):
        return f"<w:r><w:t>{text}</w:t></w:r>"

    box = f"<w:txbxContent><w:p>{run(SECOND)}</w:p></w:txbxContent>"
    body = (
        f"<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>{run('وصل ال')}<w:ins>{run('قطار')}</w:ins>"
        f"<w:del><w:r><w:delText>لا</w:delText></w:r></w:del><w:moveFrom>{run('لا')}</w:moveFrom>"
        f"<w:r><w:instrText>PAGE</w:instrText><w:br/></w:r>{run('سطر')}</w:p><w:p/>"
        f"<w:tbl><w:tr><w:tc><w:p>{run(FIRST)}</w:p></w:tc></w:tr></w:tbl>"
        f"<w:p><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback></w:p>"
    )
    files = {
        "docProps/core.xml": '<p xmlns:dc="dc"><dc:title>رحلة</dc:title></p>',
        "word/header1.xml": word_part(f"<w:p>{run('ترويسة')}</w:p>"),
        "word/footnotes.xml": word_part(f"<w:p>{run(THIRD)}</w:p>"),
        "word/document.xml": word_part(body).encode("utf-16"),
    }
    expected = enumerate(["وصل القطار", "سطر", FIRST, SECOND], 1)
    assert items("a.docx", zip_of(files)) == [
        *(Line("a.docx", number, text, title="رحلة") for number, text in expected),
        Line("a.docx#notes", 1, THIRD, title="رحلة"),
    ]
    assert texts(items("all.zip", zip_of({"renamed": docx(*TEXTS)}))) == TEXTS


def test_a_damaged_word_file_keeps_what_came_before():
    found = items("a.docx", docx(FIRST, "<", THIRD))
    assert texts(found) == [FIRST] and "damaged" in reasons(found)
    assert "encrypted" in reasons(items("a.docx", b"\xd0\xcf\x11\xe0" + bytes(600)))


def test_a_word_files_entities_are_not_expanded():
    part = '<!DOCTYPE d [<!ENTITY e "نعم">]>' + word_part("<w:p><w:t>&e;</w:t></w:p>")
    found = items("a.docx", zip_of({"word/document.xml": part}))
    assert found == rejects(found) and "DTD" in reasons(found)
