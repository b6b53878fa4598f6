"""Darwish et al. (2017): a bigram lattice finds each word's core, then a ranker its ending."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wilddiacs.arabic import scheme, script, tokens
from wilddiacs.arabic.marks import BARE, FATHA, VOWEL
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines.analysis import Analysis, Candidate, Origin
from wilddiacs.engines.baselines import endings, readings
from wilddiacs.engines.baselines.bigrams import UNSEEN, Bigrams
from wilddiacs.engines.baselines.model import BaselineModel
from wilddiacs.engines.baselines.segments import segment

_LOOK_UP_COUNT = 10
_LOOK_UP_SHARE = 0.9
_OFTEN = 50
"""A core seen this often takes only the endings that it was seen with."""
_RULED_OUT = -10.0
"""The penalty of a reading that only the writer's hints can bring back."""


class _Core(NamedTuple):
    codes: bytes
    gap: float
    state: int
    origin: Origin


class LatticeEngine:
    def __init__(self, model: BaselineModel, identity: str) -> None:
        self.identity = identity
        self._bigrams = Bigrams(model)
        tables, arrays = model.tables, model.arrays
        self._tails: list[list[str]] = tables["tails"]
        self._stems, self._templates, self._prefixes, self._suffixes = (
            {key: bytes.fromhex(codes) for key, codes in tables[name].items()}
            for name in ("stems", "templates", "prefixes", "suffixes")
        )
        self._keys, self._counts = arrays["keys"], arrays["ending_counts"]
        self._weights = arrays["weights"]

    def tag(self, sentences: Sequence[Sentence]) -> list[list[Sequence[Candidate]]]:
        return [self._tag(list(map(readings.plain, s.tokens))) for s in sentences]

    def _tag(self, words: list[str]) -> list[Sequence[Candidate]]:
        options = self._cores(words)
        best = [cores[0].codes for cores in options]
        rows = np.array(endings.padded(list(zip(words, best, strict=True))))
        keys = endings.keys(rows, np.arange(len(words)) + 2)
        # The last context is looked up once for each ending that the word before could have.
        keys = np.hstack([keys[:, :-1], keys[:, -1:] + np.arange(endings.ENDINGS, dtype=np.uint64)])
        features = endings.logprobs(endings.look_up(self._keys, self._counts, keys))
        alone = (features[:, : -endings.ENDINGS] * self._weights[:-1, None]).sum(1)
        ranks = alone[:, None] + features[:, -endings.ENDINGS :] * self._weights[-1]
        tagged: list[Sequence[Candidate]] = []
        ending = BARE
        for letters, after, cores, rank in zip(
            words, [*words[1:], "."], options, ranks, strict=False
        ):
            if not tokens.is_word(letters):
                ending = BARE
                continue
            before_article = tokens.is_word(after) and after.startswith("ال")
            scores, ending = self._inflect(letters, cores, rank[ending].tolist(), before_article)
            tagged.append(readings.candidates(scores))
        return tagged

    def _cores(self, words: list[str]) -> list[list[_Core]]:
        """Each token's readings without an ending, best first."""
        seen = list(map(self._states, words))
        columns = list(map(self._look_up, seen))
        options = []
        for letters, states, column, gaps in zip(
            words, seen, columns, self._bigrams.search(columns), strict=True
        ):
            gap_of = dict(zip(column, gaps, strict=True))
            cores = [
                _Core(self._bigrams.readings[s], gap_of.get(s, _RULED_OUT), s, Origin.LEXICON)
                for s in states
            ]
            if states == [UNSEEN] and tokens.is_word(letters):
                cores = [self._back_off(letters)]
            options.append(sorted(cores, key=lambda core: -core.gap))
        return options

    def _states(self, letters: str) -> list[int]:
        """Another spelling's core is of use only if it ends at the same letter."""
        size = segment(letters).slot + 1 if tokens.is_word(letters) else 0
        states = self._bigrams.states(letters)
        return [s for s in states if len(self._bigrams.readings[s]) == size] or [UNSEEN]

    def _look_up(self, states: list[int]) -> list[int]:
        """A frequent word's dominant core is taken whatever the context."""
        counts = [self._bigrams.counts[state] for state in states]
        if sum(counts) >= _LOOK_UP_COUNT and max(counts) > _LOOK_UP_SHARE * sum(counts):
            return [states[counts.index(max(counts))]]
        return states

    def _back_off(self, letters: str) -> _Core:
        """To the stem, then to its template, and then to the reading of a foreign name."""
        cut = segment(letters)
        stem, prefix = letters[cut.start : cut.slot + 1], letters[: cut.start]
        codes, origin = self._stems.get(stem), Origin.LEXICON
        if not codes:
            # The tables stand in for a root finder: a word that they lack has no template.
            codes = self._templates.get(endings.template(stem)) if cut.classes else None
            origin = Origin.GUESS
        head = self._prefixes.get(prefix)
        if not codes or head is None:
            return _Core(cut.core(readings.guess(letters)), 0.0, UNSEEN, Origin.GUESS)
        if cut.has_article:
            first = script.WASLA if stem[0] == "ا" else stem[0]
            head, codes = head[:-1] + scheme.join_article(first, codes[0]), codes[1:]
        return _Core(head + codes, 0.0, UNSEEN, origin)

    def _inflect(
        self, letters: str, cores: list[_Core], rank: list[float], before_article: bool
    ) -> tuple[dict[Analysis, float], int]:
        """Every core with every ending that it can take, and the ending of the best."""
        cut, scored = segment(letters), []
        for core in cores:
            allowed = endings.allowed(letters, cut, core.codes, before_article)
            tails = self._tails_of(letters, core, allowed, widen=core is cores[0])
            scores = {t: rank[t[0] & VOWEL] + _RULED_OUT * (t[0] not in allowed) for t in tails}
            top = max(scores.values())
            for tail, score in scores.items():
                codes = core.codes[:-1] + bytes([core.codes[-1] | tail[0]]) + tail[1:]
                guessed = core.origin == Origin.GUESS
                analysis = readings.analysis(letters, codes, core.origin, guessed)
                scored.append((core.gap + score - top, analysis, tail[0]))
        scored.sort(key=lambda one: one[0])
        return {analysis: score for score, analysis, _ in scored}, scored[-1][2]

    def _tails_of(self, letters: str, core: _Core, allowed: set[int], widen: bool) -> list[bytes]:
        """The ending and the marks after it: those seen, and for a rare word the other ones."""
        cut = segment(letters)
        tails = {tail[0]: tail for tail in map(bytes.fromhex, self._tails[core.state])}
        if core.origin == Origin.GUESS and not cut.classes and not cut.has_article:
            return [bytes(code & VOWEL for code in readings.guess(letters)[cut.slot :])]
        if not tails or (widen and self._bigrams.counts[core.state] < _OFTEN):
            suffix = letters[cut.slot + 1 :]
            for ending in sorted(allowed - tails.keys()):
                if (rest := self._suffixes.get(f"{ending}{suffix}")) is not None:
                    tails[ending] = bytes([ending]) + rest
        return list(tails.values()) or [bytes([FATHA]) + readings.guess(letters)[cut.slot + 1 :]]
