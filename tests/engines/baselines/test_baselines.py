import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from training.baselines.__main__ import main
from wilddiacs import diacritize
from wilddiacs.arabic import forms, marks, script, tokens
from wilddiacs.choosing import ranking
from wilddiacs.engines import BASELINES, EngineError, load_engine
from wilddiacs.engines.baselines import endings, readings
from wilddiacs.engines.baselines.model import BaselineModel
from wilddiacs.engines.baselines.segments import segment

# As the sources write it: no sukun on the article, no fatha before alif.
SENTENCES = [
    "ذَهَبَ الوَلَدُ إِلَى المَدْرَسَةِ.",
    "هَذا ذَهَبٌ جَمِيلٌ.",
    "كَتَبَتِ البِنْتُ رِسالَةً.",
    "كَتَبَتْ رِسالَةً فِي البَيْتِ.",
    "خَرَجَ مِنَ المَكْتَبَةِ.",
    "خَرَجَ مِنْ بَيْتِهِ.",
    "هَذا كِتابُهُ.",
    "جَلَسَ كاتِبٌ فِي الدَّارِ.",
    "البَيْتُ جَمِيلٌ وَالدَّرْسُ سَهْلٌ.",
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("baselines")
    (root / "full").mkdir()
    (root / "full" / "lessons.txt").write_text("\n".join(SENTENCES * 30), encoding="utf-8")
    assert main(["--data", str(root), "--output", str(root)]) == 0
    return root


@pytest.fixture(scope="module")
def engines(folder):
    return {name: load_engine(name, (folder / f"{name}.model").read_bytes()) for name in BASELINES}


@pytest.fixture(scope="module", params=BASELINES)
def engine(request, engines):
    return engines[request.param]


def best(engine, text):
    sentence = tokens.tokenize(text)
    return [c.analysis for c in ranking.rerank(sentence, engine.tag([sentence])[0])]


@pytest.mark.parametrize(
    "answer",
    [
        "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ.",
        "هَٰذَا ذَهَبٌ جَمِيلٌ.",
        "كَتَبَتِ الْبِنْتُ رِسَالَةً.",
        "كَتَبَتْ رِسَالَةً فِي الْبَيْتِ.",
        "خَرَجَ مِنَ الْمَكْتَبَةِ.",
        "اَلْبَيْتُ جَمِيلٌ وَالدَّرْسُ سَهْلٌ.",
    ],
)
def test_context_decides_and_the_scheme_is_maximal(engine, answer):
    assert diacritize(script.strip_marks(answer), engine=engine) == answer


def test_hints_win(engine):
    assert diacritize("ذهبٌ الولد", engine=engine).startswith("ذَهَبٌ ")


def test_look_up_sees_through_spellings(engines):
    for name in "hmm", "lattice":
        assert diacritize("ذهب الـولد الى", engine=engines[name]) == "ذَهَبَ الْـوَلَدُ اِلَى"


def test_an_unseen_word_is_marked_and_counted(engine):
    seen, unseen = best(engine, "خرج شتاينماير")
    assert (seen.unknown, unseen.unknown) == (False, True)
    assert script.strip_marks(unseen.form) == "شتاينماير" != unseen.form


TEXTS = st.lists(
    st.sampled_from([*script.strip_marks(" ".join(SENTENCES)).split(), "3", "x", "،", "ﻻ", "🌙"])
    | st.text(script.LETTERS + script.MARKS + script.TATWEEL + script.WASLA, max_size=8),
    max_size=6,
).map(" ".join)


@settings(max_examples=150, deadline=None, database=None)
@given(st.lists(TEXTS, max_size=3))
def test_only_marks_change_whatever_the_batch(engine, lines):
    together = diacritize("\n".join(lines), engine=engine)
    assert script.strip_marks(together) == script.strip_marks("\n".join(lines))
    assert together == "\n".join(diacritize(line, engine=engine) for line in lines)


def test_a_long_sentence_and_a_long_word_are_marked_to_the_end(engine):
    text = "خرج من بيته " * 500 + "ال" * 2000 + " خرج"
    assert diacritize(text, engine=engine).endswith("خَرَجَ")


def test_the_lattice_backs_off_to_a_stem_and_to_a_template(engines):
    stem, template = (
        best(engines["lattice"], "في الكتاب")[1],
        best(engines["lattice"], "جلس راتب")[1],
    )
    assert (stem.form[:-1], stem.unknown) == ("ٱَلْكِتَاب", False)
    assert (template.form[:-1], template.unknown) == ("رَاتِب", True)


@pytest.mark.parametrize(
    ("word", "parts"),
    [
        ("وبالكتاب", ("وبال", "كتاب", "")),
        ("مدرستهم", ("", "مدرست", "هم")),
        ("قلما", ("", "قلم", "ا")),
    ],
)
def test_segments(word, parts):
    cut = segment(word)
    assert (word[: cut.start], word[cut.start : cut.slot + 1], word[cut.slot + 1 :]) == parts


@pytest.mark.parametrize(
    ("form", "before_article", "ending", "is_allowed"),
    [
        ("كِتَابٌ", False, marks.DAMMATAN, True),
        ("كِتَابُ", True, marks.DAMMATAN, False),
        ("الْكِتَابُ", False, marks.DAMMATAN, False),
        ("كِتَابُهُ", False, marks.DAMMATAN, False),
        ("كِتَابُ", False, marks.BARE, False),
        ("كِتَابًا", False, marks.FATHATAN, True),
        ("يَكْتُبُ", False, marks.KASRA, False),
    ],
)
def test_heuristics_for_endings(form, before_article, ending, is_allowed):
    letters, codes = marks.parse(form)
    cut = segment(letters)
    assert (ending in endings.allowed(letters, cut, cut.core(codes), before_article)) == is_allowed


@pytest.mark.parametrize("form", ["رِيكْيَافِيكْ", "سْتُوكْهُولْمْ", "وَٱلسُّونَارْ", "بِٱلْكُونْغُو"])
def test_a_guess_reads_like_a_foreign_name(form):
    letters = script.strip_marks(form).replace(script.WASLA, "ا")
    assert forms.to_form(letters, readings.guess(letters)) == form


def test_training_is_repeatable_and_obeys_the_size(folder, tmp_path):
    main(["--data", str(folder), "--output", str(tmp_path), "--engine", "hmm"])
    assert (tmp_path / "hmm.model").read_bytes() == (folder / "hmm.model").read_bytes()
    main(["--data", str(folder), "--output", str(tmp_path), "--engine", "hmm", "--words", "200"])
    size = BaselineModel.from_bytes((tmp_path / "hmm.model").read_bytes()).tables["trained_on"][
        "lessons"
    ]
    assert 200 <= size < 205


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["--words", "0"], "at least 1"), (["--words", "9"], "only"), (["--exclude", "x"], "named x")],
)
def test_training_refuses_in_one_line(folder, tmp_path, capsys, arguments, message):
    with pytest.raises(SystemExit, match="2"):
        main(["--data", str(folder), "--output", str(tmp_path), *arguments])
    assert message in capsys.readouterr().err.splitlines()[-1]


def archive(version, **arrays):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as file:
        about = {"format_version": version, "engine": "hmm", "tables": {}}
        file.writestr("baseline.json", json.dumps(about))
        for name, array in arrays.items():
            with file.open(f"{name}.npy", "w") as member:
                np.save(member, array)
    return content.getvalue()


def test_bad_models_are_refused(folder):
    for content, message in [
        (None, "needs --model"),
        (b"", "not a whole"),
        ((folder / "hmm.model").read_bytes()[:-40], "not a whole"),
        ((folder / "lattice.model").read_bytes(), "is for --engine lattice"),
        (archive(2), "format version 2"),
        (archive(1), "not a whole hmm"),
        (archive(1, counts=np.array([{}])), "allow_pickle"),
    ]:
        with pytest.raises(EngineError, match=message):
            load_engine("hmm", content)
