import pytest

from training.camel_database.__main__ import main
from wilddiacs import diacritize
from wilddiacs.arabic import script, tokens
from wilddiacs.engines import load_engine
from wilddiacs.engines.camel import analyzer

LESSON = "ذَهَبَتِ البِنْتُ إِلَى المَدْرَسَةِ، وَعادَتْ مِنَ السُّوقِ.\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("compiled")
    (root / "full").mkdir()
    (root / "full" / "lesson.txt").write_text((LESSON + "مِنْ هُنا.\n") * 20, encoding="utf-8")
    assert main(["--data", str(root), "--output", str(root)]) == 0
    return root


@pytest.fixture(scope="module")
def camel(folder):
    return analyzer.load_analyzer(folder / "morphology.db")


def analyses(camel, form):
    word = script.strip_marks(form.partition("%")[0]).replace(script.WASLA, "ا")
    found = (analyzer.convert(word, features)[0] for features in camel.analyze(word))
    return [analysis for analysis in found if analysis.form == form]


@pytest.mark.parametrize(
    ("form", "lemma", "pos", "features"),
    [
        ("كِتَابٌ", "كِتاب", "noun", "cas:n stt:i"),
        ("كِتَابًا", "كِتاب", "noun", "cas:a stt:i"),
        ("وَبِٱلْكِتَابِ", "كِتاب", "noun", "cas:g stt:d prc2:wa_conj prc1:bi_prep prc0:Al_det"),
        ("كِتَابِهِم%m", "كِتاب", "noun", "cas:g stt:c enc0:3mp_poss"),
        ("مَدْرَسَةً", "مَدْرَسَة", "noun", "cas:a gen:f num:s"),
        ("لِلُّغَةِ", "لُغَة", "noun", "prc0:Al_det"),
        ("مُعَلِّمُونَ", "مُعَلِّم", "noun", "cas:n num:p"),
        ("فَتًى", "فَتَى", "noun", "stt:i"),
        ("ٱِسْمُ", "ٱِسْم", "noun", "stt:c"),
        ("سَيَكْتُبُ", "كَتَب", "verb", "asp:i mod:i per:3 gen:m prc1:sa_fut"),
        ("يَكْتُبْ", "كَتَب", "verb", "mod:j"),
        ("كُتِبَتْ", "كَتَب", "verb", "asp:p vox:p gen:f"),
        ("مِن%n", "مِن", "prep", ""),
    ],
)
def test_endings_lemmas_and_features(camel, form, lemma, pos, features):
    wanted = {tuple(pair.split(":")) for pair in features.split()}
    found = analyses(camel, form)
    assert (lemma, pos) in [(a.lemma, a.part_of_speech) for a in found if wanted <= {*a.features}]


@pytest.mark.parametrize("form", ["ٱَلْكِتَابٌ", "كِتَابٌهُ", "مُعَلِّمَاتَ", "يَكْتُبِ"])
def test_impossible_endings_are_absent(camel, form):
    assert not analyses(camel, form)


def test_camels_own_output_is_sound(camel):
    assert "الشَّمْسُ" in [analysis["diac"] for analysis in camel.analyze("الشمس")]
    assert [camel.analyze(token)[0]["pos"] for token in ("3", "،", "x")] == [
        "digit",
        "punc",
        "foreign",
    ]


def test_the_engine_learns_from_the_data(folder):
    engine = load_engine("camel", (folder / "camel.json").read_bytes())
    output = diacritize(script.strip_marks(LESSON), engine=engine)
    assert output == "ذَهَبَتِ الْبِنْتُ إِلَى الْمَدْرَسَةِ، وَعَادَتْ مِنَ السُّوقِ.\n"
    unseen_form, unknown = engine.tag([tokens.tokenize("بنتها شتاينماير")])[0]
    assert max(c.analysis.pos_lemma_logprob for c in unseen_form) > analyzer.NO_LOGPROB
    assert all(candidate.analysis.unknown for candidate in unknown)
