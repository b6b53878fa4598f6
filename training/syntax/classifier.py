"""The second pass: a conditional random field over the tagger's candidates."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Self, TypeVar

import numpy as np
from scipy.sparse import csr_array

from training.syntax import features, parser
from training.syntax.examples import Example, is_allowed
from training.syntax.features import Choice, Feature, Pair, Tie
from training.syntax.graph import Floats, Graph, Indices
from training.syntax.morphology import Morphology
from training.syntax.parser import Relation
from wilddiacs import tokens
from wilddiacs.analysis import Candidate, Origin
from wilddiacs.engines import Engine
from wilddiacs.memo import Memo
from wilddiacs.tokens import Sentence

_Key = TypeVar("_Key")

BEAM = 0.03
"""For the engine. Less likely candidates cost time, and hardly ever win."""
TAGGER: Feature = ("tagger",)
"""The feature whose value is the tagger's log probability."""

_ROUNDS = 5
_STEPS = 30
_RATE = 0.15
_SHRINKAGE = 8.0
_RULED_OUT = -50.0
_QUOTES = frozenset("\"'«»“”‘’")
_NEIGHBOURS = Tie(Relation.NONE, adjacent=True)


class _Text:
    """Sentences as nodes with choices, and the edges between them, ready for a `Graph`."""

    def __init__(self, morphology: Morphology) -> None:
        self._read = morphology.read
        self.sizes: list[int] = []
        self.choices: list[Choice] = []
        self.logprobs: list[float] = []
        self.edges: list[tuple[int, int]] = []
        self.pairs: list[Pair] = []

    def add(self, sentence: Sentence, candidates: Sequence[Sequence[Candidate]]) -> list[int]:
        """Returns where each word's choices start. They are its candidates that have a chance."""
        if len(candidates) != len(sentence.words):
            raise ValueError(f"the engine tagged {len(candidates)} of {len(sentence.words)} words")
        read, words = self._read, iter(candidates)
        nodes, best, starts = [], [], []
        for token in ".", *sentence.tokens, ".":
            if tokens.is_word(token):
                options = [option for option in next(words) if option.probability]
                readings = [read(option.analysis.form) for option in options]
                origins = [option.analysis.origin for option in options]
                logprobs = [math.log(option.probability) for option in options]
                starts.append(len(self.choices))
            elif token in _QUOTES:
                continue
            else:
                readings, origins, logprobs = [read(token)], [Origin.WRITER], [0.0]
            nodes.append(readings)
            best.append(readings[logprobs.index(max(logprobs))])
            self.choices += zip(readings, origins, strict=True)
            self.logprobs += logprobs
        ties = {(i - 1, i): _NEIGHBOURS for i in range(1, len(nodes))}
        for head, dependent, relation in parser.parse(best):
            ties[head, dependent] = Tie(relation, dependent == head + 1)
        offset = len(self.sizes)
        self.sizes += map(len, nodes)
        for (head, dependent), tie in ties.items():
            if len(nodes[head]) > 1 or len(nodes[dependent]) > 1:
                self.edges.append((offset + head, offset + dependent))
                self.pairs += product((tie,), nodes[head], nodes[dependent])
        return starts


class SecondPass:
    def __init__(self, weights: Mapping[Feature, float]) -> None:
        self.weights = weights
        self._morphology = Morphology()
        self._scores: Memo[Choice, float] = Memo(
            lambda choice: self._weigh(features.of_choice(choice)), 1 << 16
        )
        self._odds: Memo[Pair, float] = Memo(
            lambda pair: math.exp(self._weigh(features.of_pair(pair))), 1 << 20
        )

    @classmethod
    def fit(cls, engine: Engine, examples: Sequence[Example]) -> Self:
        """The tagger must not have been trained on the examples, or it would seem never to err."""
        text, wrong = _Text(Morphology()), []
        tagged = engine.tag([sentence for sentence, _ in examples])
        for (sentence, labels), candidates in zip(examples, tagged, strict=True):
            starts = text.add(sentence, candidates)
            for start, classes, options in zip(starts, labels, candidates, strict=True):
                right = [is_allowed(o.analysis.form, classes) for o in options if o.probability]
                # A word with no right candidate teaches nothing, like one with no label.
                if any(right):
                    wrong += [start + i for i, is_right in enumerate(right) if not is_right]
        return cls(_fit(text, wrong) if wrong else {TAGGER: 1.0})

    def rescore(
        self, sentence: Sentence, candidates: Sequence[Sequence[Candidate]]
    ) -> list[list[Candidate]]:
        """The same candidates in the same order. Each word's probabilities keep their sum."""
        text = _Text(self._morphology)
        starts = text.add(sentence, candidates)
        graph = Graph(text.sizes, text.edges)
        scores = self.weights[TAGGER] * np.array(text.logprobs)
        scores += list(map(self._scores.__getitem__, text.choices))
        odds = np.array(list(map(self._odds.__getitem__, text.pairs)))
        beliefs = before = graph.start(np.array(text.logprobs))
        for _ in range(_ROUNDS):
            beliefs = graph.propagate(beliefs, scores, odds)
        shifts = (beliefs.choices - before.choices).tolist()
        return [
            _shifted(options, shifts[start : start + len(options)])
            for start, options in zip(starts, candidates, strict=True)
        ]

    def _weigh(self, found: Iterable[Feature]) -> float:
        return sum(self.weights.get(feature, 0.0) for feature in found)


def _shifted(options: Sequence[Candidate], shifts: list[float]) -> list[Candidate]:
    """A candidate with no chance goes against the writer's marks, and is left to re-ranking."""
    remaining, shifted = iter(shifts), []
    for analysis, score, probability in options:
        shift = next(remaining) if probability else 0.0
        shifted.append(Candidate(analysis, score + shift, probability * math.exp(shift)))
    return shifted


def _fit(text: _Text, wrong: list[int]) -> dict[Feature, float]:
    """Raise the likelihood of the choices that the labels allow, by Adam.

    Beliefs are carried from step to step, so that one round of propagation is enough for each.
    """
    columns = {TAGGER: 0}
    choices, of_choices = _tabulate(text.choices, features.of_choice, columns)
    pairs, of_pairs = _tabulate(text.pairs, features.of_pair, columns)
    of_choices.resize(of_choices.shape[0], len(columns))
    graph, logprobs = Graph(text.sizes, text.edges), np.array(text.logprobs)
    labels = np.zeros(len(logprobs))
    labels[wrong] = _RULED_OUT
    initial, mean, square = np.zeros((3, len(columns)))
    initial[0] = 1
    weights = initial.copy()
    free, labelled = graph.start(logprobs), graph.start(logprobs + labels)
    for step in range(_STEPS):
        scores = weights[0] * logprobs + (of_choices @ weights)[choices]
        odds: Floats = np.exp(of_pairs @ weights)[pairs]
        free = graph.propagate(free, scores, odds)
        labelled = graph.propagate(labelled, scores + labels, odds)
        gaps = np.exp(labelled.choices) - np.exp(free.choices)
        pair_gaps = graph.pair_probabilities(labelled, odds) - graph.pair_probabilities(free, odds)
        slopes = np.bincount(choices, gaps) @ of_choices + np.bincount(pairs, pair_gaps) @ of_pairs
        slopes[0] = (gaps * logprobs).sum()
        slopes -= _SHRINKAGE * (weights - initial)
        mean, square = 0.7 * mean + 0.3 * slopes, 0.95 * square + 0.05 * slopes**2
        spread = np.sqrt(square / (1 - 0.95 ** (step + 1))) + 1
        weights += _RATE * (1 - step / _STEPS) * mean / spread
    return dict(zip(columns, weights.round(3).tolist(), strict=True))


def _tabulate(
    keys: Iterable[_Key], describe: Callable[[_Key], list[Feature]], columns: dict[Feature, int]
) -> tuple[Indices, csr_array]:
    """Each key's row, and the features of each distinct key. New features join `columns`."""
    rows: dict[_Key, int] = {}
    numbers = np.array([rows.setdefault(key, len(rows)) for key in keys])
    cells = [
        (row, columns.setdefault(feature, len(columns)))
        for key, row in rows.items()
        for feature in describe(key)
    ]
    places = tuple(np.array(cells).T)
    return numbers, csr_array((np.ones(len(cells)), places), (len(rows), len(columns)))
