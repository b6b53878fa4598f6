"""The UN corpus: TEI, aligned plain files, and archives in pieces."""

import io

import pytest

from tests.corpora.samples import (
    FIRST,
    SECOND,
    TEXTS,
    THIRD,
    gz,
    items,
    numbered,
    reasons,
    rejects,
    tar_of,
    tei,
    texts,
    zip_of,
)
from wilddiacs.corpora import Line, ReadOptions, Skipped, group_pieces, limits, open_pieces, read


def test_sentences_join_into_their_numbered_paragraph():
    data = tei(f'{FIRST}</s><s id="1:2">سطر\n   ملفوف', "", "<![CDATA[<&amp;>]]><!-- x -->&#1576;&")
    assert items("a.xml", data) == [
        Line("A/55/1", 1, f"{FIRST} سطر ملفوف", date="2000-09-14"),
        Line("A/55/1", 3, "<&amp;>ب&", date="2000-09-14"),
    ]


def test_a_declared_code_page_is_used():
    data = tei(*TEXTS, prolog='<?xml version="1.0" encoding="ISO-8859-6"?>')
    assert texts(items("a.xml", data.encode("iso8859-6"))) == TEXTS
    assert texts(items("a.xml", data.encode())) == TEXTS


def test_a_bad_byte_costs_its_paragraph():
    found = items("a.xml", tei(FIRST, "@", THIRD).encode().replace(b"@", b"\xff"))
    assert texts(found) == [FIRST, THIRD]
    assert [reject[:2] for reject in rejects(found)] == [("A/55/1", 2)]


def test_a_cut_document_keeps_its_whole_paragraphs():
    found = items("a.xml", tei(*TEXTS).partition("قبل")[0])
    assert texts(found) == [FIRST, SECOND]
    assert "cut off" in reasons(found)


def test_entities_are_neither_expanded_nor_fetched(tmp_path):
    (secret := tmp_path / "secret.txt").write_text("SECRET")
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    prolog = f'<!DOCTYPE TEI.2 [<!ENTITY e0 "ha">{laughs}<!ENTITY f SYSTEM "{secret.as_uri()}">]>'
    found = items("a.xml", tei("&e12;", SECOND, "&f;", prolog=prolog))
    assert texts(found) == [SECOND]
    assert [(r.line, r.text, "entity" in r.reason) for r in rejects(found)] == [
        (1, "\ufffd", True),
        (3, "\ufffd", True),
    ]


def test_nesting_limit():
    assert texts(items("a.xml", tei("<hi>" * 150 + FIRST + "</hi>" * 150))) == [FIRST]
    found = items("a.xml", tei(FIRST, "<hi>" * 100_000))
    assert texts(found) == [FIRST] and "nested deeper" in reasons(found)


@pytest.mark.parametrize("limit", ["DOCUMENT_BYTES", "DOCUMENT_NODES"])
def test_size_limits(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 500)
    assert "limit" in reasons(items("a.xml", tei(*TEXTS * 100)))


def tokens(text, between="\n "):
    return between + between.join(f"<w>{token}</w>" for token in text.split()) + between


@pytest.mark.parametrize("between", ["\n ", " ", ""])
def test_multiun_has_its_id_and_date_and_its_tokens_joined(between):
    first = tokens('قالت اللجنة : " نعم " ( 3 . 5 % ) ، وانتهت .', between)
    data = (
        '<DOC lang="Arabic" id="A/00/1" date="2002/01/15"><text><body>'
        f'<p n="4"><s id="1">{first}</s><s id="2">{tokens("لماذا ؟", between)}</s></p>'
        "</body></text></DOC>"
    )
    text = 'قالت اللجنة: "نعم" (3.5%)، وانتهت. لماذا؟'
    assert items("a.xml", data) == items("a", data) == [Line("A/00/1", 4, text, date="2002-01-15")]


def test_tokens_inside_the_symbol_of_opuss_copy():
    data = tei(tokens("وصل القطار ."), symbol=tokens("A / C . 3 / 55"))
    assert items("a.xml", data) == [Line("A/C.3/55", 1, "وصل القطار.", date="2000-09-14")]


def test_opus_subtitles_have_a_line_for_each_sentence_and_no_credits():
    data = (
        f'<document id="9"><s id="1">\n<time id="T1S"/>{tokens("وصل")}<time/>{tokens("القطار !")}'
        f'</s><s id="2">\n<time/>\n{SECOND}\n</s><meta><genre>دراما</genre></meta></document>'
    )
    assert items("a.xml", data) == [Line("a.xml", 1, "وصل القطار!"), Line("a.xml", 2, SECOND)]


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("<choice><sic>فى</sic><corr>في</corr></choice> البيت", "في البيت"),
        ("<choice>\n<reg>الصلاة</reg>\n<orig>الصلوة</orig>\n</choice>", "الصلاة"),
        ("<choice><abbr>إلخ</abbr><expan>إلى آخره</expan></choice>", "إلى آخره"),
        ("<app><rdg>قال</rdg><lem>قالت</lem></app> هند", "قالت هند"),
        ("<subst><del>جاء</del><add>ذهب</add></subst> زيد", "ذهب زيد"),
        ('المد\n <lb break="no"/>\n رسة قرب<lb/>البيت', "المدرسة قرب البيت"),
        ('المد<pb break="no"/><fw>باب العلم</fw>رسة', "المدرسة"),
        ("<w>و</w><w>ذهب</w> <w>زيد</w><pc>.</pc>", "وذهب زيد."),
        ("قال <w>زيد</w>، ثم سكت", "قال زيد، ثم سكت"),
    ],
)
def test_an_edition_gives_the_editors_text(written, read):
    assert texts(items("a.xml", tei(written))) == [read]


def test_front_back_and_notes_are_read_and_a_note_cuts_no_sentence():
    body = f"<body><p>ذهب<note>{THIRD}</note> الولد</p></body>"
    data = (
        f"<TEI><text><front><p>{FIRST}</p></front>{body}<back><p>{SECOND}</p></back></text></TEI>"
    )
    assert [line[:3] for line in items("a.xml", data)] == [
        ("a.xml", 1, FIRST),
        ("a.xml", 2, "ذهب الولد"),
        ("a.xml", 3, SECOND),
        ("a.xml#notes", 1, THIRD),
    ]


def test_other_xml():
    assert reasons(items("a.xml", "")) == "the XML file is empty"
    assert isinstance(items("a.xml", '<linkGrp><link xtargets="1:1;1:1"/></linkGrp>')[0], Skipped)
    assert "--format" in reasons(items("a.xml", f"<news>{FIRST}</news>"))
    assert "no body" in reasons(items("a.xml", f"<news>{FIRST}</news>", format="tei"))


def test_aligned_lines_keep_their_numbers_and_other_languages_are_skipped():
    files = {
        "ar-en/UNv1.0.ar-en.en": "one\n\nthree\n",
        "ar-en/UNv1.0.ar-en.ar": f"أ\u2028ب\n\n{THIRD}\n",
        "UNv1.0-TEI/fr/2000/a.xml": tei("un"),
    }
    english, *lines, french = items("UNv1.0.ar-en.tar.gz", gz(tar_of(files)))
    assert isinstance(english, Skipped) and isinstance(french, Skipped)
    assert lines[2] == Line("ar-en/UNv1.0.ar-en.ar", 3, THIRD)


LINES = numbered(6000)
ARCHIVE = gz(
    tar_of({f"UNv1.0-TEI/ar/{n}.xml": tei(*LINES[n : n + 60]) for n in range(0, 6000, 60)})
)


def read_pieces(data, names, missing=None):
    size = len(data) // len(names) + 1
    files = {name: data[n * size : (n + 1) * size] for n, name in enumerate(names)}
    ((name, paths),) = group_pieces(path for path in files if path != missing)
    return list(
        read(name, lambda: open_pieces(paths, lambda path: io.BytesIO(files[path])), ReadOptions())
    )


@pytest.mark.parametrize("numbers", [("00", "01", "02"), ("001", "002"), ("00",)])
def test_pieces_are_joined(numbers):
    assert read_pieces(ARCHIVE, [f"u.tar.gz.{n}" for n in numbers]) == items("u.tar.gz", ARCHIVE)
    assert texts(read_pieces(zip_of({"a": FIRST}), [f"u.ZIP.{n}" for n in numbers])) == [FIRST]


@pytest.mark.parametrize(
    ("missing", "reason"), [(0, "first piece is missing"), (1, ".01 is missing"), (2, "cut off")]
)
def test_a_missing_piece_is_noticed(missing, reason):
    names = [f"u.tar.gz.0{n}" for n in range(3)]
    found = read_pieces(ARCHIVE, names, names[missing])
    kept = texts(found)
    assert reason in reasons(found)
    assert kept == LINES[: len(kept)] and len(kept) >= 1500 * missing


def test_grouping():
    listing = ["b.tar.gz.10", "b.tar.gz.09", "news.01", "c.gz", "c.gz.00", "d.gz.2020", "news.01"]
    assert group_pieces(listing) == [
        ("b.tar.gz", ("b.tar.gz.09", "b.tar.gz.10")),
        ("c.gz", ("c.gz",)),
        ("c.gz.*", ("c.gz.00",)),
        ("d.gz.2020", ("d.gz.2020",)),
        ("news.01", ("news.01",)),
    ]
