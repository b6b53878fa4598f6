from collections import Counter

import pytest

from training import model_labels
from training.labelling import __main__ as command
from training.labelling import choose, sheets
from wilddiacs.arabic import forms, marks, tokens
from wilddiacs.engines.analysis import Analysis, Candidate, Origin


def offered(*words):
    return [
        Candidate(Analysis(forms.to_form(*marks.parse(word)), Origin.LEXICON), -n, 0.5 / 2**n)
        for n, word in enumerate(words)
    ]


def answer(folder, candidates, text):
    bare = marks.parse(forms.from_form(candidates[0].analysis.form)[0])[0]
    sheets.write([sheets.Asked("line", 4, tokens.tokenize(bare), {0: candidates})], folder, "a")
    (folder / "a-001.answers").write_text(text, "utf-8")
    labels = sheets.read_answers(folder / "a-001.answers", tally := Counter())
    return (folder / "a-001.txt").read_text("utf-8"), labels, +tally


@pytest.mark.parametrize(
    ("words", "question", "text", "label"),
    [
        ("كِتَابُهُ كِتَابَهُ", "[1 kitaab_hu]", "1i", "كِتَابِهِ"),
        ("تَسَلُّمُ تَسَلُّمِ تَسَلَّمَ", "[1 1:tasallum_ 2:tasallama]", "1.2", "تَسَلَّمَ"),
        ("تَسَلُّمُ تَسَلُّمِ تَسَلَّمَ", "[1 1:tasallum_ 2:tasallama]", "1.1in", "تَسَلُّمٍ"),
        ("نُظُمٌ", "[1 nuZum_]", "1=نَظَّمَ", "نَظَّمَ"),
        ("كَتَبَهُ", "[1 katabahu]", "1a", "كَتَبَهُ"),
        ("دَوْرُهَا", "[1 dawruhaa]", "1i", "دَوْرِهَا"),
    ],
)
def test_an_answer_becomes_a_marked_word(tmp_path, words, question, text, label):
    sheet, labels, _ = answer(tmp_path, offered(*words.split()), text)
    assert sheet.strip().endswith(question)
    assert labels == [("line", 4, marks.spell(*marks.parse(label)))]


@pytest.mark.parametrize(
    ("text", "fate"),
    [("1?", "skipped"), ("", "not answered"), ("1.3u", "impossible"), ("1=كَتَبَ", "impossible")],
)
def test_an_answer_that_gives_no_label_is_counted(tmp_path, text, fate):
    assert answer(tmp_path, offered("نُظُمٌ"), text)[1:] == ([], {fate: 1})


def test_chosen_words_come_back_at_their_place_in_the_line(tmp_path):
    line = "نعم. زار شتاينماير برنكهوف المدرسة الجديدة في وسط المدينة أمس."
    (raw := tmp_path / "raw.txt").write_text(f"{line}\n{line} مرة\n", "utf-8")
    flags = f"--sheets={tmp_path}", "--name=a", "--words=50", "--full", f"--labels={tmp_path}"
    assert command.main(["choose", str(raw), *flags]) == 0
    assert len((tmp_path / "a-001.txt").read_text("utf-8").splitlines()) == 1
    (answers := tmp_path / "a-001.answers").write_text("2=شْتَايِنْمَايَرْ", "utf-8")
    assert command.main(["merge", str(table := tmp_path / "news.tsv"), str(answers)]) == 0
    assert list(model_labels.read_table(table).values()) == [{2: "شْتَايِنْمَايَرْ"}]


def test_a_sure_word_is_asked_about_only_if_the_rival_reads_it_otherwise():
    class Sure:
        def __init__(self, word):
            self.tag = lambda sentences: [[[offered(word)[0]._replace(probability=1)]]]

    drawn = [choose.Drawn("line", 0, tokens.tokenize("كتب"))]
    assert choose.in_doubt(drawn, Sure("كَتَبَ"), Sure("كَتَبَ"), 1) == []
    assert len(choose.in_doubt(drawn, Sure("كَتَبَ"), Sure("كُتِبَ"), 1)) == 1
