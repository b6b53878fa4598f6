import pytest
from hypothesis import given
from hypothesis import strategies as st

from wilddiacs.arabic import script
from wilddiacs.arabic.sentences import split_sentences

TEXT = st.text(st.sampled_from(script.LETTERS + script.MARKS + " .؟!،\t«»()1a") | st.characters())


@given(TEXT.filter(str.strip))
def test_sentences_join_to_the_line(line):
    sentences = split_sentences(line)
    assert "".join(sentences) == line
    assert all(sentence.strip() for sentence in sentences)


# A bar stands where a sentence ends.
@pytest.mark.parametrize(
    "line",
    [
        "وصل القطار. |هل نزلت؟  |نعم!",
        "قال: «انتهى الدرس.» |ثم خرج. ",
        "بلغت النسبة 3.5 في المئة.",
        "1. مقدمة الكتاب",
        "2.يجوز الإفصاح",
        "3.1. تعريف",
        "ولد عام 1990. |ونشأ في حلب.",
        "؟هل وصل القطار",
        # With no space.
        "انتهت المباراة بالتعادل.|ويلعب الفريق غدا.",
        "هذا ما وعد به .|لذلك ننتظر",
        'قالت وكالة "النبأ".|وأضافت',
        "افتتح عام 2013 .|واختتم أمس",
        "ما الحل؟|لا أدري!|سنرى",
        "وصلَ الوفدُ.|«أهلا» قال المدير",
        "قال لموقع الأخبار.نت إنه عائد",
        "أسعار النفط..ما الجديد؟",
        "اسم الملف تقرير.pdf فقط",
        # Brackets and quotes.
        "حملنا الأدوات (المطرقة والمنشار إلخ.) إلى الورشة.",
        "زار المدينة (وهي صغيرة. وأهلها كرام) مرتين. |ثم عاد",
        "قال إنه فاز [كذا!] بالجائزة",
        "(انتهى الفصل الأول.) |بدأ الثاني",
        "وصل الوفد (أمس). |ثم غادر",
        "فتح قوسا ( ولم يغلقه. |ثم مضى",
        "عرض فيلم «أين الطريق؟» في القاهرة",
        # Abbreviations.
        "حضر د. أحمد ود. سعاد و د . علي وأ.د. منى اليوم.",
        "حضر د.طه اليوم",
        "كتب العنوان وص.ب 12",
        "السعر 40 ر.س. في اليوم",
        "بني عام 300 ق.م. في أثينا",
        "بني عام 300 ق. م. |وهدم بعد قرن",
        "ولد عام 1990 م. |ونشأ في حلب",
        "توفي سنة 1402هـ. |ودفن في مكة",
        "اشترينا أقلاما وكتبا إلخ. من السوق",
        "اشترينا أقلاما وكتبا إلخ. |ثم عدنا",
        "نقلت سي.إن.إن و بي. بي. سي الخبر",
        "نقلته بي بي سي. |في اليوم التالي نفاه",
        "اغتيل جون إف. كينيدي",
        "حضر Dr. Smith اليوم",
        "هذا ما مر بي. |ثم نسيته",
    ],
)
def test_where_sentences_end(line):
    assert split_sentences(line.replace("|", "")) == line.split("|")


def test_long_brackets_hold_sentences_of_their_own():
    assert len(split_sentences("قال (" + "وصل القطار إلى المحطة. " * 20 + ") ثم سكت")) > 10


@pytest.mark.parametrize("line", ["", " ", "\t \N{NO-BREAK SPACE}"])
def test_a_blank_line_has_no_sentence(line):
    assert split_sentences(line) == []


def test_a_long_run_of_stops_is_one_end():
    run = "ماذا" + "؟" * 1_000_000
    assert split_sentences(f"{run}لا. نعم") == [run, "لا. ", "نعم"]
