"""Finds the few tokens that may be joined words, abbreviations or the subject of a rule.

One look at each token spares all the others three.
"""

import re
from collections.abc import Sequence
from itertools import compress

from wilddiacs.arabic import abbreviations, joined, script, tokens
from wilddiacs.arabic.memo import Memo
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.choosing import rules, separating

_FOLDED = re.compile("|".join([separating.SUSPECT, abbreviations.SUSPECT, rules.SUSPECT]))


def _is_notable(token: str) -> bool:
    if token.strip(script.LETTERS):
        return tokens.is_word(token) and _NOTABLE[tokens.letters_of(token)]
    return bool(_FOLDED.match(script.fold(token)) or joined.WORD_END.search(token))


_NOTABLE = Memo(_is_notable, 1 << 17)


def find(sentences: Sequence[Sentence]) -> list[Sequence[int]]:
    """For each sentence, their places among its tokens."""
    found = [sentence.parts[1::2] for sentence in sentences]
    # Looking in a small set is far quicker than looking in the whole memo.
    notable = set(filter(_NOTABLE.__getitem__, set().union(*found)))
    return [
        ()
        if notable.isdisjoint(own)
        else list(compress(range(len(own)), map(notable.__contains__, own)))
        for own in found
    ]
