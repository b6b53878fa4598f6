from itertools import chain, product

import numpy as np
import pytest

from training.syntax import examples
from training.syntax.classifier import BEAM, SecondPass
from training.syntax.graph import Graph
from wilddiacs import editing, marks, ranking, script, tokens
from wilddiacs.analysis import Analysis, Candidate, Origin
from wilddiacs.engines.neural.engine import NeuralEngine
from wilddiacs.engines.neural.model import Model, packaged

CASES = script.DAMMA, script.FATHA, script.KASRA


def declined(stem, *probabilities):
    return [
        Candidate(Analysis(stem + vowel, Origin.LEXICON), float(np.log(p)), p)
        for vowel, p in zip(CASES, probabilities, strict=True)
    ]


class SureOfNounsOnly:
    """Stands in for a tagger that knows the case of a noun, and guesses that of its adjective."""

    def tag(self, sentences):
        sure = 0.02 + 0.94 * np.eye(3)
        return [
            [declined("الْحُكُومَة", *sure[i % 3]), declined("الْجَدِيدَة", 0.3, 0.3, 0.4)]
            for i in range(len(sentences))
        ]


@pytest.fixture(scope="module")
def known():
    return examples.from_vowelled([f"الْحُكُومَة{v} الْجَدِيدَة{v}" for v in CASES] * 40)


@pytest.fixture(scope="module")
def second_pass(known):
    return SecondPass.fit(SureOfNounsOnly(), known)


def test_agreement_is_learned_and_runs_along_a_chain(second_pass):
    sentence = tokens.tokenize("الشركة الوطنية الكبيرة")
    tagged = [
        declined("الشَّرِكَة", 0.96, 0.02, 0.02),
        declined("الْوَطَنِيَّة", 0.35, 0.2, 0.45),
        declined("الْكَبِيرَة", 0.35, 0.2, 0.45),
    ]
    chosen = ranking.rerank(sentence, second_pass.rescore(sentence, tagged))
    assert [word.analysis.form[-1] for word in chosen] == [script.DAMMA] * 3


def test_fitting_is_deterministic(known, second_pass):
    assert SecondPass.fit(SureOfNounsOnly(), known).weights == second_pass.weights


def test_with_nothing_to_learn_from_nothing_changes():
    tagged = [declined("الْبَيْت", 0.2, 0.3, 0.4)]
    idle = SecondPass.fit(SureOfNounsOnly(), [])
    rescored = idle.rescore(tokens.tokenize("البيت"), tagged)
    assert [option.probability for option in rescored[0]] == pytest.approx([0.2, 0.3, 0.4])


def test_the_taggers_candidates_keep_their_shape_and_the_writers_marks(second_pass):
    texts = "قالت «الحكومةُ الجديدةِ» إن 25 شركة في UN ستغلق.", "في", "", "12 ؟", "و ء ـبـ ﻻ"
    sentences = list(map(tokens.tokenize, texts))
    tagged = NeuralEngine(Model.from_bytes(packaged()), BEAM).tag(sentences)
    rescored = list(map(second_pass.rescore, sentences, tagged))
    for old, new in zip(chain(*tagged), chain(*rescored), strict=True):
        assert [c.analysis for c in new] == [c.analysis for c in old]
        assert sum(c.probability for c in new) == pytest.approx(sum(c.probability for c in old))
    chosen = ranking.rerank(sentences[0], rescored[0])
    assert "ةِ»" in editing.edit(sentences[0], chosen).text


def test_candidates_for_another_sentence_are_refused(second_pass):
    with pytest.raises(ValueError, match="0 of 1 words"):
        second_pass.rescore(tokens.tokenize("البيت"), [])


def test_vowelled_text_is_bared_and_its_marks_become_labels():
    ((sentence, labels),) = examples.from_vowelled(["كَتَبَتِ البنتُ درسها."])
    assert sentence == tokens.tokenize("كتبت البنت درسها.")
    assert examples.is_allowed("كَتَبَتْ", labels[0])
    assert examples.is_allowed("ٱَلْبِنْتُ", labels[1])
    assert not examples.is_allowed("ٱَلْبِنْتَ", labels[1])
    assert set(labels[2]) == {marks.ANY_CLASS}


def test_propagation_is_exact_on_a_chain():
    rng = np.random.default_rng(0)
    scores, odds = rng.normal(size=7), rng.uniform(0.1, 3, 12)
    graph = Graph([2, 3, 2], [(0, 1), (1, 2)])
    beliefs = graph.start(scores)
    for _ in range(3):
        beliefs = graph.propagate(beliefs, scores, odds)
    exact = np.zeros(7)
    for a, b, c in product(range(2), range(3), range(2)):
        rows = [a, 2 + b, 5 + c]
        exact[rows] += np.exp(scores[rows].sum()) * odds[3 * a + b] * odds[6 + 2 * b + c]
    assert np.exp(beliefs.choices) == pytest.approx(exact / exact[:2].sum())
