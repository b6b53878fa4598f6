"""Elshafei et al. (2006): vowelled words are the hidden states, and Viterbi finds their order."""

from collections.abc import Sequence

from wilddiacs.arabic import tokens
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines.analysis import Analysis, Candidate, Origin
from wilddiacs.engines.baselines import readings
from wilddiacs.engines.baselines.bigrams import UNSEEN, Bigrams
from wilddiacs.engines.baselines.model import BaselineModel


class HmmEngine:
    def __init__(self, model: BaselineModel, identity: str) -> None:
        self.identity = identity
        self._bigrams = Bigrams(model)

    def tag(self, sentences: Sequence[Sentence]) -> list[list[Sequence[Candidate]]]:
        return [self._tag(sentence.tokens) for sentence in sentences]

    def _tag(self, found: list[str]) -> list[Sequence[Candidate]]:
        words = list(map(readings.plain, found))
        columns = list(map(self._bigrams.states, words))
        return [
            readings.candidates(
                {
                    self._analysis(letters, state): gap
                    for gap, state in sorted(zip(gaps, states, strict=True))
                }
            )
            for token, letters, states, gaps in zip(
                found, words, columns, self._bigrams.search(columns), strict=True
            )
            if tokens.is_word(token)
        ]

    def _analysis(self, letters: str, state: int) -> Analysis:
        if state == UNSEEN:
            # The paper assumes that every word was seen.
            return readings.analysis(letters, readings.guess(letters), Origin.GUESS, True)
        return readings.analysis(letters, self._bigrams.readings[state], Origin.LEXICON)
