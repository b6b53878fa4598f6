"""Analyze with CAMeL's analyzer, and weigh the analyses with its disambiguator."""

import functools
import threading
from collections.abc import Sequence

from wilddiacs.arabic import tokens
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines import EngineError
from wilddiacs.engines.analysis import Candidate, Origin, rank
from wilddiacs.engines.baselines import readings
from wilddiacs.engines.camel import analyzer, package
from wilddiacs.engines.camel.settings import read_settings
from wilddiacs.engines.camel.taggers import BertTagger, MleTagger, Prediction, Tagger

_RESPELLED = 100
"""Taken from M, and more than any M: analyses that keep the written letters come first."""
_LONGEST_WORD = 40


class CamelEngine:
    def __init__(self, tagger: Tagger, identity: str) -> None:
        self.identity, self._tagger = identity, tagger
        self._candidates = functools.lru_cache(1 << 16)(self._find_candidates)
        self._lock = threading.Lock()

    def tag(self, sentences: Sequence[Sentence]) -> list[list[Sequence[Candidate]]]:
        # CAMeL takes a word with a Persian letter or a Quranic sign for a foreign one.
        plain = [
            [readings.plain(token) if tokens.is_word(token) else token for token in s.tokens]
            for s in sentences
        ]
        with self._lock:
            return [
                [
                    self._candidates(token, prediction)
                    for token, prediction in zip(sentence, predictions, strict=True)
                    if tokens.is_word(token)
                ]
                for sentence, predictions in zip(plain, self._tagger.predict(plain), strict=True)
            ]

    def _find_candidates(self, letters: str, prediction: Prediction) -> Sequence[Candidate]:
        scored = self._tagger.score(letters, prediction) if len(letters) <= _LONGEST_WORD else []
        converted = [(score, *analyzer.convert(letters, features)) for score, features in scored]
        listed = [as_written for _, analysis, as_written in converted if not analysis.unknown]
        found = []
        for score, analysis, as_written in converted:
            if analysis.unknown and listed:
                # A guessed name has the written letters by its making, which is no merit.
                analysis, as_written = analysis._replace(unknown=False), any(listed)
            found.append(Candidate(analysis, score - _RESPELLED * (not as_written), 0.0))
        # Of the analyses that are written alike, only the best can ever be chosen.
        best = {candidate.analysis.form: candidate for candidate in rank(found)[::-1]}
        scores = {candidate.analysis: candidate.score for candidate in best.values()}
        return readings.candidates(
            scores or {readings.analysis(letters, readings.guess(letters), Origin.GUESS, True): 0}
        )


def load_camel(content: bytes | None) -> CamelEngine:
    package.import_offline()
    settings = read_settings(content)
    # As in the paper's code. Without context to tell a name, it only adds errors.
    camel = analyzer.load_analyzer(settings.database, any_word_may_be_a_name=bool(settings.bert))
    try:
        if settings.bert:
            tagger: Tagger = BertTagger(camel, settings.bert.parent)
        else:
            tagger = MleTagger(camel, settings.mle)
        return CamelEngine(tagger, f"camel {settings.digest()}")
    except EngineError:
        raise
    except Exception as error:
        # Between them, CAMeL, Transformers and safetensors raise too many kinds to list.
        place = settings.bert.parent if settings.bert else settings.mle
        raise EngineError(f"{place} cannot be loaded: {repr(error)[:300]}") from error
