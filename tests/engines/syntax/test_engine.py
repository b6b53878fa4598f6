"""The engine on the packaged model, with the rules of `tests/test_four_rules.py` in small."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from hypothesis import given, settings

from tests.pipelines import jobs
from tests.test_four_rules import AWKWARD, PLAIN
from wilddiacs import diacritize
from wilddiacs.arabic import tokens
from wilddiacs.arabic.script import strip_marks
from wilddiacs.choosing.pronunciations import with_pronunciations
from wilddiacs.engines import EngineError, load_engine
from wilddiacs.engines.neural.model import NeuralModel, packaged
from wilddiacs.engines.syntax.engine import SyntaxEngine

LINES = [*jobs.corpus(20).splitlines(), "", "12 ؟", "«»", "في", "و ء ـبـ ﻻ", "إن 25 شركة في UN"]


@pytest.fixture(scope="module")
def engine():
    return load_engine("syntax")


@settings(max_examples=40)
@given(AWKWARD)
def test_only_marks_change(engine, text):
    assert strip_marks(diacritize(text, engine=engine)) == strip_marks(text)


def test_the_writers_marks_survive_though_they_break_a_rule(engine):
    words = diacritize("في المدينةُ الجديدةَ", engine=engine).split()
    assert [word[-2:] for word in words[1:]] == ["ةُ", "ةَ"]


@settings(max_examples=40)
@given(PLAIN)
def test_diacritizing_again_changes_nothing(engine, text):
    once = diacritize(text, engine=engine)
    assert diacritize(once, engine=engine) == once


def test_a_word_depends_on_neither_its_batch_nor_other_threads(engine):
    sentences, other = list(map(tokens.tokenize, LINES)), load_engine("syntax")
    with ThreadPoolExecutor(4) as pool:
        alone = list(pool.map(lambda sentence: other.tag([sentence])[0], sentences))
    assert engine.tag(sentences) == alone
    assert engine.tag([]) == []


def test_very_long_lines_among_short_ones(engine):
    long, short = tokens.tokenize("كتب الطالب الدرس في المدرسة " * 1000), tokens.tokenize(LINES[0])
    first, second, third = engine.tag([long, long, short])
    assert len(first) == 5000
    assert first == second
    assert [third] == engine.tag([short])


def test_it_is_not_the_neural_engine(engine):
    neural, sentences = load_engine(), list(map(tokens.tokenize, LINES))
    assert engine.identity != neural.identity
    assert engine.tag(sentences) != neural.tag(sentences)


@pytest.mark.parametrize(
    "about",
    [{}, {"syntax": None}, {"syntax": ["tagger"]}, {"syntax": {}}]
    + [{"syntax": {"tagger": 1, "a\nb": bad}} for bad in ("1", True, float("nan"), 10**400)],
)
def test_missing_or_malformed_weights_are_refused_in_one_line(about):
    with pytest.raises(EngineError, match=r"\Athe model.*syntax.*\Z"):
        SyntaxEngine(replace(NeuralModel.from_bytes(packaged()), about=about))


def test_a_job_with_every_word_option(engine, tmp_path):
    text, names = "سافر شتاينماير الى المدينة القديمة، وكتب تقريرا عن علم", "شْتَايْنْمَايَرْ\n"
    (source := tmp_path / "in.txt").write_text(text, "utf-8")
    (lexicon := tmp_path / "names.txt").write_text(names, "utf-8")
    flags = "--engine", "syntax", "--lexicon", lexicon, "--restore_spelling", "--word_details"
    jobs.run(source, tmp_path / "out", *flags)
    (record,) = jobs.records(tmp_path / "out")
    listed = with_pronunciations(engine, names.encode())
    assert record["diacritized"] == diacritize(text, engine=listed, restore_spelling=True)
    assert all(0 < word["confidence"] <= 1 for word in record["word_details"])
    assert jobs.report(tmp_path / "out")["model"] == listed.identity
