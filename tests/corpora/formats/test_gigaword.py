import pytest

from tests.corpora.samples import (
    FIRST,
    SECOND,
    TEXTS,
    THIRD,
    gigaword,
    items,
    numbered,
    reasons,
    rejects,
    texts,
)
from wilddiacs.corpora import Line, limits

STORY = """<DOC id="XIN_ARB_20101231.0042" type="multi" >
<HEADLINE>
عنوان
طويل
</HEADLINE>
<DATELINE>
بكين
</DATELINE>
<TEXT>
<P>
شركة أ&AMP;ب  و&amp;lt;
ج & د &lt;هـ&GT; <x> 1<2 &foo;
</P>
</TEXT>
</DOC>
"""


def test_a_story():
    paragraphs = ["عنوان طويل", "بكين", "شركة أ&ب  و&lt; ج & د <هـ> <x> 1<2 &foo;"]
    assert items("xin_arb_201012", STORY) == [
        Line("XIN_ARB_20101231.0042", number, text, "multi", "2010-12-31", "عنوان طويل")
        for number, text in enumerate(paragraphs, 1)
    ]


def test_text_without_paragraph_tags():
    data = '<doc id="a" type="other"><text>\nسطر\nملفوف\n\nفقرة\n</text></doc>'
    assert texts(items("a", data)) == ["سطر ملفوف", "فقرة"]


def test_documents_survive_block_boundaries():
    lines = numbered(6000)
    data = "".join(gigaword(line, FIRST, doc_id=f"D{n}") for n, line in enumerate(lines))
    found = items("a", data)
    assert [item[:3] for item in found[::2]] == [(f"D{n}", 1, t) for n, t in enumerate(lines)]
    assert len(found) == 12_000


def test_a_bad_byte_costs_its_paragraph():
    found = items("a", gigaword(FIRST, "@", THIRD).encode().replace(b"@", b"\xd8"))
    assert texts(found) == [FIRST, THIRD]
    assert [reject[:2] for reject in rejects(found)] == [("AFP_ARB_20070301.0001", 2)]


def test_a_cut_paragraph_is_not_passed_off_as_whole():
    found = items("a", gigaword(*TEXTS).partition("قبل")[0])
    assert texts(found) == [FIRST, SECOND]
    assert rejects(found)[0].text == "انتهى الاجتماع "
    assert "no </DOC>" in reasons(found)


def test_lost_tags_lose_no_text():
    unclosed = gigaword(FIRST).replace("</DOC>", "")
    unopened = gigaword(THIRD).partition("\n")[2]
    found = items("a", unclosed + gigaword(SECOND) + unopened + "شارد")
    assert texts(found) == TEXTS
    assert "no </DOC>" in reasons(found) and "no <DOC>" in reasons(found)
    assert rejects(found)[-1].text == "شارد"


@pytest.mark.parametrize(("limit", "value"), [("DOCUMENT_BYTES", 1 << 20), ("DOCUMENT_NODES", 99)])
def test_a_document_past_a_limit_costs_itself(monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    found = items("a", gigaword(FIRST) + gigaword(*[SECOND] * 30_000, doc_id="B") + gigaword(THIRD))
    assert texts(found) == [FIRST, THIRD]
    assert [(r.doc_id, "limit" in r.reason) for r in rejects(found)] == [("B", True)]
