"""CAMeL's two disambiguators, each as a source of M: how well an analysis fits the tagger."""

import json
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Protocol

from wilddiacs.engines import EngineError
from wilddiacs.engines.camel.edits import Features

Prediction = tuple[tuple[str, str], ...]

WINDOW = 96
MARGIN = 12
"""A longer sentence is tagged a window at a time, with this much context on either side."""

_BATCH_WINDOWS = 32
_LONGEST_TOKEN = 40
_ALWAYS_READ = {"gen": "", "num": "", "source": ""}
"""CAMeL's scorer needs these features, and a database need not have them."""
_MLE_POINTS = 21
"""CAMeL's MLE score compares this many features, and is then scaled to at most 1."""


class Tagger(Protocol):
    def predict(self, sentences: Sequence[list[str]]) -> list[list[Prediction]]:
        """A prediction for each token."""

    def score(self, letters: str, prediction: Prediction) -> list[tuple[float, Features]]:
        """Every analysis of a word, with its M."""


class MleTagger:
    """Ignores context: the best analysis is the one most like the word's commonest."""

    def __init__(self, analyzer: Any, path: Path | None) -> None:
        from camel_tools.disambig.mle import MLEDisambiguator

        self._disambiguator = MLEDisambiguator(analyzer, path, top=sys.maxsize, cache_size=0)

    def predict(self, sentences: Sequence[list[str]]) -> list[list[Prediction]]:
        return [[()] * len(sentence) for sentence in sentences]

    def score(self, letters: str, prediction: Prediction) -> list[tuple[float, Features]]:
        (word,) = self._disambiguator.disambiguate([letters])
        return [(_MLE_POINTS * scored.score, scored.analysis) for scored in word.analyses]


class BertTagger:
    """M is CAMeL's score: the features that match BERT's tag, and a fraction for a common tag."""

    def __init__(self, analyzer: Any, folder: Path) -> None:
        if not any(folder.glob("*.safetensors")):
            load = "from transformers import BertForTokenClassification as B; import sys"
            save = "B.from_pretrained(sys.argv[1]).save_pretrained(sys.argv[1])"
            raise EngineError(
                f"{folder} has no model.safetensors, and a pickle is never loaded. If you trust "
                f'the weights, run `python -c "{load}; {save}" {shlex.quote(str(folder))}`'
            )
        from camel_tools.disambig.bert import BERTUnfactoredDisambiguator
        from camel_tools.disambig.score_function import FEATURE_SET_MAP
        from transformers.utils import logging

        logging.disable_progress_bar()  # type: ignore[no-untyped-call]
        config = folder / "default_config.json"
        name = json.loads(config.read_bytes())["feature"] if config.exists() else "feats_14"
        self._analyzer, self._features = analyzer, FEATURE_SET_MAP[name]
        self._tag_frequencies = json.loads((folder / "mle_model.json").read_bytes())
        # CAMeL fails on a call that spans two of its batches, so each call is made one batch.
        self._disambiguator = BERTUnfactoredDisambiguator(
            str(folder), analyzer, self._features, batch_size=sys.maxsize, ranking_cache_size=0
        )

    def predict(self, sentences: Sequence[list[str]]) -> list[list[Prediction]]:
        windows = {
            (index, start): sentence[max(0, start - MARGIN) : start + WINDOW + MARGIN]
            for index, sentence in enumerate(sentences)
            for start in range(0, len(sentence), WINDOW)
        }
        predictions: list[list[Prediction]] = [[()] * len(sentence) for sentence in sentences]
        by_length = sorted(windows, key=lambda place: len(windows[place]))
        for first in range(0, len(by_length), _BATCH_WINDOWS):
            places = by_length[first : first + _BATCH_WINDOWS]
            batch = [[token[:_LONGEST_TOKEN] for token in windows[place]] for place in places]
            tagged = self._disambiguator.tag_sentences(batch, use_analyzer=False)
            if list(map(len, tagged)) != list(map(len, batch)):
                raise ValueError("CAMeL's BERT disambiguator did not tag every token")
            for (index, start), tags in zip(places, tagged, strict=True):
                predictions[index][start : start + WINDOW] = [
                    tuple((name, tag.get(name, "")) for name in self._features)
                    for tag in tags[min(start, MARGIN) :][:WINDOW]
                ]
        return predictions

    def score(self, letters: str, prediction: Prediction) -> list[tuple[float, Features]]:
        from camel_tools.disambig.score_function import score_analysis_uniform

        tie_breaker = "tag" if self._tag_frequencies else None
        settings = dict(prediction), self._tag_frequencies, tie_breaker, self._features
        return [
            (score_analysis_uniform(_ALWAYS_READ | analysis, *settings), analysis)
            for analysis in self._analyzer.analyze(letters)
        ]
