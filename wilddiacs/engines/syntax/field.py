"""Tagged sentences as one random field: a node for each token, and an edge for each tie."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from wilddiacs.arabic import tokens
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines.analysis import Candidate, Origin
from wilddiacs.engines.syntax import parser
from wilddiacs.engines.syntax.features import Choice, Pair, Tie
from wilddiacs.engines.syntax.graph import Graph
from wilddiacs.engines.syntax.morphology import Morphology, Reading
from wilddiacs.engines.syntax.parser import Relation

Tagged = Sequence[Sequence[Sequence[Candidate]]]

_QUOTES = frozenset("\"'«»“”‘’")
_TIES = [Tie(*fields) for fields in product(Relation, (False, True))]
_TIE_NUMBERS: dict[tuple[Relation, bool], int] = {tie: i for i, tie in enumerate(_TIES)}
_NEIGHBOURS = _TIE_NUMBERS[Relation.NONE, True]


class Field:
    """No edge joins two sentences, so each has the result that it would have alone."""

    def __init__(
        self, sentences: Sequence[Sentence], tagged: Tagged, morphology: Morphology
    ) -> None:
        self._read = morphology.read
        self._numbers: dict[Choice, int] = {}
        self._rows: list[int] = []
        self._probabilities: list[float] = []
        self._sizes: list[int] = []
        self._edges: list[tuple[int, int]] = []
        self._ties: list[int] = []
        self.starts: list[int | None] = []
        """For each word, where its choices start: its candidates that have a chance, if several."""
        for sentence, words in zip(sentences, tagged, strict=True):
            self._add(sentence, words)
        self.graph = Graph(self._sizes, self._edges)
        self.probabilities = np.array(self._probabilities)
        self.choices, self.choice_rows = list(self._numbers), np.array(self._rows, np.intp)
        """The distinct choices, and which of them each of the graph's is. Likewise for pairs."""
        edges, heads, dependents = self.graph.pairs()
        shape = len(_TIES), len(self.choices), len(self.choices)
        ties = np.array(self._ties, np.intp)[edges]
        keys = np.ravel_multi_index(
            (ties, self.choice_rows[heads], self.choice_rows[dependents]), shape
        )
        distinct, self.pair_rows = np.unique(keys, return_inverse=True)
        self.pairs: list[Pair] = [
            (_TIES[tie], self.choices[head][0], self.choices[dependent][0])
            for tie, head, dependent in np.transpose(np.unravel_index(distinct, shape)).tolist()
        ]

    def _add(self, sentence: Sentence, candidates: Sequence[Sequence[Candidate]]) -> None:
        words, offset, sizes = iter(candidates), len(self._sizes), self._sizes
        best = [
            self._add_word(next(words)) if tokens.is_word(token) else self._add_symbol(token)
            for token in (".", *sentence.tokens, ".")
            if token not in _QUOTES
        ]
        ties = {(i - 1, i): _NEIGHBOURS for i in range(1, len(best))}
        for head, dependent, relation in parser.parse(best):
            ties[head, dependent] = _TIE_NUMBERS[relation, dependent == head + 1]
        for (head, dependent), tie in ties.items():
            if sizes[offset + head] > 1 or sizes[offset + dependent] > 1:
                self._edges.append((offset + head, offset + dependent))
                self._ties.append(tie)

    def _add_word(self, candidates: Sequence[Candidate]) -> Reading:
        """Returns the tagger's best reading."""
        options = [option for option in candidates if option.probability] or candidates[:1]
        self.starts.append(len(self._rows) if len(options) > 1 else None)
        self._sizes.append(len(options))
        highest = -1.0
        for analysis, _, probability in options:
            reading = self._read(analysis.form)
            self._add_choice((reading, analysis.origin), probability or 1.0)
            if probability > highest:
                best, highest = reading, probability
        return best

    def _add_symbol(self, token: str) -> Reading:
        self._sizes.append(1)
        self._add_choice((reading := self._read(token), Origin.WRITER), 1.0)
        return reading

    def _add_choice(self, choice: Choice, probability: float) -> None:
        self._rows.append(self._numbers.setdefault(choice, len(self._numbers)))
        self._probabilities.append(probability)
