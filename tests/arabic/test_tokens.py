import pytest
from hypothesis import given
from hypothesis import strategies as st

from wilddiacs.arabic import script, tokens

TEXT = st.text(st.sampled_from(script.LETTERS + script.MARKS + " .؟!،\t«»1a") | st.characters())


@given(TEXT)
def test_tokens_and_gaps_join_to_the_text(text):
    sentence = tokens.tokenize(text)
    assert "".join(sentence.parts) == text
    assert [text[start:end] for start, end in sentence.offsets()] == sentence.tokens


def test_other_scripts_and_punctuation_are_tokens_of_their_own():
    sentence = tokens.tokenize("الوفد،فورا (UN-2) بـ3.5%")
    assert sentence.tokens == ["الوفد", "،", "فورا", "(", "UN", "-", "2", ")", "بـ", "3.5", "%"]


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        ("كتـــاب", "كتاب"),
        ("ﻛﺘﺎﺏ", "كتاب"),
        ("ﺳﻼﻡ", "سلام"),
        ("سا\N{ARABIC HAMZA ABOVE}ل", "سأل"),
        ("ا\N{ARABIC MADDAH ABOVE}من", "آمن"),
        ("کرسی", "كرسي"),
        ("ٱلكتاب", "الكتاب"),
        ("كت\N{ZERO WIDTH JOINER}اب", "كتاب"),
        ("كـَتب", "كَتب"),
    ],
)
def test_look_up_sees_through_the_spelling(written, plain):
    assert tokens.tokenize(written).words == [written]
    assert tokens.plain_form(written) == plain


def test_marks_go_on_the_letter_and_not_on_its_tatweel():
    assert tokens.remark("كـُتب", "كُتُبٌ") == "كُـتُبٌ"


def test_a_ligature_takes_the_marks_of_one_letter():
    assert tokens.remark("ﺳﻼﻡ", "سَلَامٌ") == "ﺳَﻼَﻡٌ"


def test_an_analysis_with_other_letters_is_refused():
    with pytest.raises(ValueError, match="does not have the letters"):
        tokens.remark("كتب", "كِتَابٌ")
