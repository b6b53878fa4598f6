"""Compares our reading of a sentence with the one that we give when its marks are hidden."""

import hashlib
from collections import Counter
from typing import Any

from wilddiacs.arabic import hints, tokens
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.report.excerpts import lot
from wilddiacs.report.findings import Change, Findings
from wilddiacs.report.hint_uses import Use, uses

_COUNTS = "sentences", "marked_words", "changed_words", "changed_stems", "changed_neighbours"

_BYTES_A_WORD = 10
_SHARE = 0.005
_FEWEST_WORDS = 5_000
_MOST_WORDS = 1_000_000
_NEIGHBOURS = 3
# No word is this long. It is a stuck key, or text that has lost its spaces.
_LONGEST_WORD = 60


def sample_share(corpus_bytes: int) -> float:
    """The share of sentences to read twice: small, unless so little would say nothing."""
    words = max(corpus_bytes / _BYTES_A_WORD, 1)
    return min(max(words * _SHARE, _FEWEST_WORDS), _MOST_WORDS, words) / words


def is_sampled(sentence_id: str, share: float) -> bool:
    digest = hashlib.blake2s(sentence_id.encode(), digest_size=4).digest()
    return int.from_bytes(digest) < share * (1 << 32)


def compare(sentence: Sentence, hinted: str, unhinted: str, findings: Findings) -> None:
    """Adds one sentence to `findings`, given both of its diacritized texts."""
    written = sentence.tokens
    ours, blind = tokens.tokenize(hinted).tokens, tokens.tokenize(unhinted).tokens
    if not len(written) == len(ours) == len(blind):
        return
    counts, changes = findings.hints, []
    counts["sentences"] += 1
    for i, (word, reading, otherwise) in enumerate(zip(written, ours, blind, strict=True)):
        if not tokens.is_word(word) or len(word) > _LONGEST_WORD:
            continue
        mine, other = hints.read_hints(reading).codes, hints.read_hints(otherwise).codes
        if not hints.has_marks(word):
            counts["changed_neighbours"] += mine != other
            continue
        before, after = ours[i - 1] if i else "", "".join(ours[i + 1 : i + 2])
        counts["marked_words"] += 1
        counts.update(use.value for use in uses(word, reading, before, after))
        if mine != other:
            counts["changed_words"] += 1
            counts["changed_stems"] += _stem(mine) != _stem(other)
            around = _around(sentence, i)
            changes.append(Change(lot(word), word, otherwise, reading, *around))
    findings.add_changes(changes)


def _stem(codes: bytes) -> bytes:
    """The marks before the last letter that has any."""
    return codes.rstrip(bytes(1))[:-1]


def _around(sentence: Sentence, token: int) -> tuple[str, str]:
    at, reach = 2 * token + 1, 2 * _NEIGHBOURS
    before = "".join(sentence.parts[max(at - reach, 0) : at])
    after = "".join(sentence.parts[at + 1 : at + 1 + reach])
    return before[-_LONGEST_WORD:], after[:_LONGEST_WORD]


def figures(counts: Counter[str]) -> dict[str, Any]:
    """The `hint_sample` of `run.json`."""
    by_use = {use.value: counts[use.value] for use in Use}
    return {name: counts[name] for name in _COUNTS} | {"uses": by_use}
