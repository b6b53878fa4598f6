"""Zitouni et al. (2006): a maximum-entropy model tags each letter, given the two marks before."""

import functools
import zlib
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from wilddiacs.arabic import scheme, tokens
from wilddiacs.arabic.marks import CLASSES
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines.analysis import Candidate, Origin
from wilddiacs.engines.arrays import Array
from wilddiacs.engines.baselines import readings
from wilddiacs.engines.baselines.model import BaselineModel
from wilddiacs.engines.baselines.segments import segment

ROWS = 1 << 20
"""Features are hashed to this many rows of weights."""
NO_MARK = CLASSES
"""What comes before a word's first letter."""

_BEAM = 5
_ROLE_STRIDE = 7919
_GROUP_LETTERS = 4096
_NGRAMS = (0, 1), (-1, 1), (0, 2), (-1, 2), (-2, 1), (0, 3), (-3, 1), (0, 4), (-2, 3), (-3, 4)
_IMPOSSIBLE = -1e4


def _rows(names: Sequence[str]) -> list[int]:
    return [zlib.crc32(name.encode()) % ROWS for name in names]


@functools.lru_cache(maxsize=1 << 16)
def word_features(letters: str) -> Array:
    """For each letter, the lexical and segment features that its own word gives."""
    cut, padded, rows = segment(letters), f"   {letters}   ", []
    start, slot, kind = cut.start, cut.slot, cut.part_of_speech
    parts = letters[:start], letters[start : slot + 1], letters[slot + 1 :]
    for i, letter in enumerate(letters):
        part = (i >= start) + (i > slot)
        place = f"{part} {i - (0, start, slot)[part]} {len(parts[part])}"
        names = [f"n{a}{b}{padded[i + 3 + a : i + 3 + b]}" for a, b in _NGRAMS]
        names += f"w{i}{letters}", f"s{place}{parts[part]}", f"l{place}{letter}"
        names += f"a{place}{parts[0]} {parts[2]}", f"p{place}{kind}"
        rows.append(_rows(names))
    return np.array(rows, np.int32)


def context_features(words: Sequence[str], index: int) -> Array:
    """For each letter, the words in a window of five, joined with the letter's role."""
    letters = words[index]
    near = [words[i] if 0 <= i < len(words) else "" for i in range(index - 2, index + 3)]
    cut = segment(letters)
    names = [f"{offset}{near[offset]}" for offset in (0, 1, 3, 4)]
    names += f"b{near[1]} {letters}", f"c{near[1]} {cut.has_article} {cut.part_of_speech}"
    names += (f"t{_kind(near[1])} {_kind(letters)}", f"u{_kind(letters)} {_kind(near[3])}")
    # The roles: the stem's first letter, the ending, and each other place from the end.
    roles = np.arange(len(letters), 0, -1) + 1
    roles[cut.start], roles[cut.slot] = 1, 0
    rows: Array = (roles[:, None] * _ROLE_STRIDE + np.array(_rows(names))) % ROWS
    return rows


def history_features(letters: Array, before: Array, last: Array) -> Array:
    """The last mark with the letter, and the last two marks. `letters` are code points."""
    rows: Array = np.stack([letters * (NO_MARK + 1) + last, before * (NO_MARK + 1) + last], -1)
    return rows


def _kind(token: str) -> str:
    if not token or not tokens.is_word(token):
        return token
    return f"{segment(token).has_article}{segment(token).part_of_speech}"


class MaxentEngine:
    def __init__(self, model: BaselineModel, identity: str) -> None:
        self.identity = identity
        self._weights = model.arrays["weights"].astype(np.float32).reshape(ROWS, CLASSES)
        self._bias = model.arrays["bias"].astype(np.float32).reshape(CLASSES)
        self._seen = frozenset(model.tables["words"])

    def tag(self, sentences: Sequence[Sentence]) -> list[list[Sequence[Candidate]]]:
        tagged: list[list[Sequence[Candidate]]] = [[] for _ in sentences]
        by_length = defaultdict(list)
        for sentence, results in zip(sentences, tagged, strict=True):
            words = list(map(readings.plain, sentence.tokens))
            for i, token in enumerate(sentence.tokens):
                if tokens.is_word(token):
                    results.append(result := list[Candidate]())
                    by_length[len(words[i])].append((words[i], context_features(words, i), result))
        for length, jobs in by_length.items():
            step = max(1, _GROUP_LETTERS // length)
            for start in range(0, len(jobs), step):
                group, contexts, outputs = zip(*jobs[start : start + step], strict=True)
                for letters, output, codes, scores in zip(
                    group, outputs, *self._search(group, contexts), strict=True
                ):
                    output += self._candidates(letters, codes, scores)
        return tagged

    def _search(self, words: Sequence[str], contexts: Sequence[Array]) -> tuple[Array, Array]:
        """Beam search through words of one length, all at once: their best codes, and scores."""
        rows = np.concatenate([np.stack(list(map(word_features, words))), np.stack(contexts)], -1)
        static = self._weights[rows].sum(2) + self._bias
        possible = np.array(list(map(scheme.possible_classes, words)))
        static[possible[..., None] >> np.arange(CLASSES) & 1 == 0] = _IMPOSSIBLE
        points = np.array([list(map(ord, word)) for word in words])
        paths, scores = np.full((len(words), 1, 2), NO_MARK), np.zeros((len(words), 1))
        for i in range(points.shape[1]):
            history = history_features(points[:, i, None], paths[..., -2], paths[..., -1])
            logits = static[:, i, None] + self._weights[history].sum(2)
            logits -= np.logaddexp.reduce(logits, -1, keepdims=True)
            extended = (scores[..., None] + logits).reshape(len(words), -1)
            best = np.argsort(-extended, kind="stable")[:, :_BEAM, None]
            scores = np.take_along_axis(extended, best[..., 0], 1)
            kept = np.take_along_axis(paths, best // CLASSES, 1)
            paths = np.concatenate([kept, best % CLASSES], -1)
        return paths[..., 2:].astype(np.uint8), scores

    def _candidates(self, letters: str, codes: Array, scores: Array) -> list[Candidate]:
        unknown = letters not in self._seen
        # Worst first, so that of two paths with one form the better is kept.
        return readings.candidates(
            {
                readings.analysis(letters, path.tobytes(), Origin.TAGGER, unknown): score
                for path, score in zip(codes[::-1], scores[::-1].tolist(), strict=True)
                if score > scores[0] + _IMPOSSIBLE / 2
            }
        )
