"""The parser of many words must give what the analyzer gives for each."""

import random
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest

from wilddiacs.arabic import script, tokens
from wilddiacs.engines.neural import features
from wilddiacs.engines.neural.lexicon import LearnedStems
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.neural.parsing import Parser
from wilddiacs.morphology.analyzer import Analyzer

PROSE = Path(__file__).parents[3] / "training/model_labelled/written.txt"
ODD = ["للغة", "بالإستخدام", "إستخدام", "مدرسه", "فى", "و", "له", ".", "9", "ب" * 40]


@pytest.fixture(scope="module")
def analyzer():
    return Analyzer(LearnedStems(NeuralModel.read().arrays["stems"]))


def words():
    rng = random.Random(0)
    real = sorted(set(tokens.WORD.findall(script.strip_marks(PROSE.read_text("utf-8")))))
    real = rng.sample(list(map(tokens.letters_of, real)), 3000)
    invented = ["".join(rng.choices("اأإلوبتمنهةيىك", k=rng.randint(1, 7))) for _ in range(2000)]
    return [*ODD, *real, *map(script.fold, real[:1000]), *invented]


def test_every_word_has_the_analyzers_parses(analyzer):
    parser, asked = Parser(analyzer), words()
    parses, found, start = parser.parse(asked), defaultdict(list), 0
    for i, word in enumerate(parses.words):
        size, readings = len(asked[word]), []
        for _ in range(np.count_nonzero(parses.readings == i)):
            readings.append(parses.codes[start : (start := start + size)].tobytes())
        tags = int.from_bytes(parses.tags[i].tobytes(), "little")
        found[word].append((parser.stems[parses.stems[i]], readings, tags, parses.as_spelled[i]))
    for word, letters in enumerate(asked):
        expected = [(p.stem, p.readings, p.tags, p.as_spelled) for p in analyzer.parse(letters)]
        assert sorted(found[word]) == sorted(expected), letters
    assert len(found) > 4000


def test_words_with_no_parse_at_all(analyzer):
    assert not any(map(len, Parser(analyzer).parse(["ظظظظ", "."])))


def test_an_index_finds_whole_words_only():
    table = features.to_keys(["", "استخدامات", "استخداماتهم", "كتب"])
    asked = ["استخداماتهم", "استخداماته", "كتب", "كت", "استخدامات", "استخداماتهم" * 2]
    assert features.Index(table).find(asked).tolist() == [2, 0, 3, 0, 1, 0]
