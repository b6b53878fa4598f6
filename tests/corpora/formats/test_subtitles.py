import pytest

from tests.corpora.formats.test_manifests import marked, rewritten
from tests.corpora.samples import FIRST, SECOND, items, rejects, srt, texts

VTT = (
    "WEBVTT - عنوان\n\nNOTE ملاحظة\nطويلة\n\nSTYLE\n::cue {{ color: red }}\n\n"
    "الأولى\n00:01.000 --> 00:03.000 align:end\n<v ليلى>{0}</v>\n\n00:04.000 --> 00:06.000\n{1}\n"
)


@pytest.mark.parametrize(
    ("cue", "lines"),
    [
        ("ذهب الولد إلى \n المدرسة.", ["ذهب الولد إلى المدرسة."]),
        ("{\\an8}<i>ذهب ال</i><b>ولد</b>\n<i> مسرعًا </i>", ["ذهب الولد مسرعًا"]),
        ("- هل وصل؟\n- لا، لم\nيصل.", ["- هل وصل؟", "- لا، لم يصل."]),
        ("علي &amp; <00:00:01.500>ليلى", ["علي & ليلى"]),
        ("وصل عام\n1950", ["وصل عام 1950"]),
        ("وصل\n\nالقطار", ["وصل", "القطار"]),
    ],
)
def test_a_cue_is_read_whole_and_written_back_in_its_shape(cue, lines):
    data = srt(cue, SECOND).replace("\n", "\r\n")
    assert texts(items("a.srt", data)) == [*lines, SECOND]
    assert rewritten("a.srt", data, marked).decode() == marked("", data)


def test_webvtt_keeps_its_notes_names_and_speakers():
    assert texts(items("a", VTT.format(FIRST, SECOND))) == [FIRST, SECOND]
    done = rewritten("a", VTT.format(FIRST, SECOND), marked)
    assert done.decode() == VTT.format(marked("", FIRST), marked("", SECOND))


def test_a_number_with_no_blank_line_before_it_is_no_text():
    assert texts(items("a.srt", srt(FIRST, SECOND).replace("\n\n", "\n"))) == [FIRST, SECOND]


def test_a_cue_with_a_bad_byte_is_rejected_and_comes_back_as_it_was():
    def saved(text):
        return srt("قال@", text, text).encode().replace(b"@", b"\xff")

    assert [reject.line for reject in rejects(items("a.srt", saved(FIRST)))] == [1]
    assert rewritten("a.srt", saved(FIRST), marked) == saved(marked("", FIRST))
