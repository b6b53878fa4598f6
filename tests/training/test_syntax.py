import json
import math
from itertools import product

import pytest

from training import dataset, syntax
from training.batches import Batcher
from training.sources import TextFile
from wilddiacs.arabic import script
from wilddiacs.engines.analysis import Analysis, Candidate, Origin
from wilddiacs.engines.neural.model import NeuralModel, packaged

CASES = script.DAMMA_MARK, script.FATHA_MARK, script.KASRA_MARK
NOUNS = "الْحُكُومَة الشَّرِكَة الْمَدِينَة الْمَدْرَسَة الدَّوْلَة"
ADJECTIVES = "الْجَدِيدَة الْكَبِيرَة الْوَطَنِيَّة الْقَدِيمَة"
STEMS = {script.strip_marks(stem): stem for stem in f"{NOUNS} {ADJECTIVES}".split()}


@pytest.fixture(scope="module")
def batcher(tmp_path_factory):
    phrases = product(NOUNS.split(), ADJECTIVES.split(), CASES)
    path = tmp_path_factory.mktemp("data") / "phrases.txt"
    path.write_text("".join(f"{a}{case} {b}{case}.\n" for a, b, case in phrases) * 20, "utf-8")
    return Batcher(dataset.prepare([TextFile("phrases", path, True)], [], 0))


def fit_to_a_tagger_that_guesses(cases, batcher, monkeypatch):
    def guess(word):
        stem = STEMS[script.strip_marks(word)]
        analyses = (Analysis(stem + case, Origin.LEXICON) for case in cases)
        return [Candidate(analysis, math.log(0.3), 0.3) for analysis in analyses]

    def tag(_, sentences):
        return [list(map(guess, sentence.words)) for sentence in sentences]

    monkeypatch.setattr(syntax.NeuralEngine, "tag", tag)
    return syntax.fit(NeuralModel.from_bytes(packaged()), batcher, 0)


def test_agreement_is_learned(batcher, monkeypatch):
    weights = fit_to_a_tagger_that_guesses(CASES, batcher, monkeypatch)
    assert weights["agreement kept"] > 0 > weights["agreement broken"]


def test_with_no_choice_to_learn_from_the_tagger_is_left_alone(batcher, monkeypatch):
    assert fit_to_a_tagger_that_guesses(CASES[:1], batcher, monkeypatch) == {"tagger": 1}


def test_fitting_is_deterministic_and_gives_json(batcher):
    model = NeuralModel.from_bytes(packaged())
    stored = json.dumps(syntax.fit(model, batcher, 0), allow_nan=False)
    assert json.loads(stored) == syntax.fit(model, batcher, 0)
