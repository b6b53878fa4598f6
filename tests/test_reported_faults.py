"""Faults that users of other diacritizers have reported, each made impossible here."""

import re

from wilddiacs import diacritize, engines
from wilddiacs.arabic import tokens, wellformed
from wilddiacs.arabic.script import SHORT_VOWELS, strip_marks
from wilddiacs.choosing import editing, ranking


def tagged(text):
    sentence = tokens.tokenize(text)
    (candidates,) = engines.load_engine().tag([sentence])
    return editing.edit(sentence, ranking.rerank(sentence, candidates))


def test_the_end_of_a_line_that_spans_batches_is_not_lost():
    text = "وصل القطار إلى المحطة " * 8000 + "انتهى"
    result = diacritize(text)
    assert strip_marks(result) == text
    assert result.endswith("الْمَحَطَّةِ انْتَهَى")


def test_a_plain_alif_does_not_come_back_with_a_madda():
    assert diacritize("سأل الطالب عن المال لا عن المآل").split()[3::3] == ["الْمَالِ", "الْمَآلِ"]


def test_the_writers_marks_steer_the_choice():
    assert diacritize("لَأَكْتُبَنَّ الرسالة").split()[0] == "لَأَكْتُبَنَّ"
    assert diacritize("كُتِبَ الدرس") == "كُتِبَ الدَّرْسُ"


def test_endings_are_filled_in():
    assert all(
        word[-1] in SHORT_VOWELS for word in diacritize("يكتب المهندس التقرير ثم يرسله").split()
    )


def test_the_last_repeat_is_marked_as_fully_as_the_first():
    result = diacritize("رأيت المعلمِينَ في الساحة " * 40)
    assert wellformed.check(result) == []
    assert len(re.findall("مِينَ فِي السَّاحَةِ", result)) == 40


def test_whitespace_is_untouched():
    text = "السطر الأول\n\n\tالسطر  الثاني\n"
    assert strip_marks(diacritize(text)) == text != diacritize(text)


def test_partly_marked_text_gets_no_doubled_mark():
    once = diacritize("يَكتُب الولدُ دَرسه")
    assert once.startswith("يَكْتُبُ الْوَلَدُ دَر")
    assert wellformed.check(once) == []
    assert diacritize(once) == once


def test_an_unknown_name_keeps_its_letters_and_is_counted():
    text = "سافر شتاينماير إلى ريكيافيك"
    result = tagged(text)
    assert strip_marks(result.text) == text
    assert "شتاينماير" in result.unknown
    assert "سافر" not in result.unknown
    assert wellformed.Rule.MISSING_MARK not in [f.rule for f in wellformed.check(result.text)]


def test_the_full_ending_is_written_at_a_pause():
    assert diacritize("عاد المسافر إلى البيت.").endswith("الْبَيْتِ.")


def test_an_impossible_pattern_is_neither_made_nor_passed():
    assert tagged("يْتسابقون الأولاد في الملعب").text.startswith("يَتَسَابَقُونَ")
    assert not tagged("يَتْسْابَقُونَ الأولاد في الملعب").well_formed


def test_punctuation_latin_and_spacing_stay_put():
    text = "انتهى الاجتماع.ثم (UN-2) غادر\nالوفد،فورا"
    assert strip_marks(diacritize(text)) == text
    assert diacritize(text).endswith("،فَوْرًا")


def test_dagger_alif_and_wasla_are_parts_of_a_word():
    text = "هَٰذا ٱلكتَٰب مفيد"
    assert len(tokens.tokenize(text).tokens) == 3
    first, second, _ = diacritize(text).split()
    assert first == "هَٰذَا"
    assert second.startswith("ٱلْك")
    assert "تَٰب" in second


def test_quranic_signs_decoration_and_emoji_stay_in_place():
    text = "قال له\N{ARABIC SMALL WAW} \N{ARABIC SMALL HIGH JEEM} مرحبا 🌙 "
    text += "يا ص\N{COMBINING LOW LINE}ديقي"
    assert strip_marks(diacritize(text)) == text
    assert diacritize(text).endswith("صَ\N{COMBINING LOW LINE}دِيقِي")
