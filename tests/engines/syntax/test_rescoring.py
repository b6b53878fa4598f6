import math
from itertools import product

import numpy as np
import pytest

from wilddiacs.arabic import script, tokens
from wilddiacs.choosing import ranking
from wilddiacs.engines.analysis import Analysis, Candidate, Origin
from wilddiacs.engines.syntax import features
from wilddiacs.engines.syntax.graph import Graph
from wilddiacs.engines.syntax.parser import Relation
from wilddiacs.engines.syntax.rescoring import SecondPass

CASES = script.DAMMA_MARK, script.FATHA_MARK, script.KASRA_MARK
SENTENCE = tokens.tokenize("الشركة الوطنية الكبيرة")
AGREEMENT = {"tagger": 1, "agreement broken": -2}


def rescore(weights, *probabilities):
    words = [
        [
            Candidate(Analysis(stem + vowel, Origin.LEXICON), math.log(p or 0.5), p)
            for vowel, p in zip(CASES, three, strict=True)
        ]
        for stem, three in zip(("الشَّرِكَة", "الْوَطَنِيَّة", "الْكَبِيرَة"), probabilities, strict=True)
    ]
    return words, SecondPass(weights).rescore([SENTENCE], [words])[0]


def test_agreement_runs_along_a_chain():
    _, rescored = rescore(AGREEMENT, (0.96, 0.02, 0.02), (0.35, 0.2, 0.45), (0.35, 0.2, 0.45))
    chosen = ranking.rerank(SENTENCE, rescored)
    assert [word.analysis.form[-1] for word in chosen] == [script.DAMMA_MARK] * 3


@pytest.mark.parametrize("weight", [-2, -100, 100])
def test_words_keep_their_candidates_their_sum_and_their_zeros(weight):
    weights = {"tagger": abs(weight), "agreement broken": weight}
    tagged, rescored = rescore(weights, (0.0, 0.0, 0.0), (0.3, 0.0, 0.4), (5e-324, 0.2, 0.7))
    for old, new in zip(tagged, rescored, strict=True):
        assert [c.analysis for c in new] == [c.analysis for c in old]
        assert sum(c.probability for c in new) == pytest.approx(sum(c.probability for c in old))
        assert all(math.isfinite(c.score) for c in new)
        assert all(a == b for a, b in zip(old, new, strict=True) if not a.probability)


def test_the_names_that_model_files_hold_stay_the_same(read):
    _, head, dependent = read("وَزِيرُ الْعَدْلِ")
    assert "case nom construct" in features.of_choice((head, Origin.LEXICON))
    assert set(features.of_pair((features.Tie(Relation.IDAFA, True), head, dependent))) >= {
        "cases nom construct then gen definite",
        "genitive_after_construct kept",
        "construct_needs_second_term kept",
        "role idafa nothing gen",
        "idafa kept idafa adjacent",
        "idafa kept idafa from person construct",
    }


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
