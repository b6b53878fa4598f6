"""Which words of the raw text are worth a label."""

import random
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from training import model_labels
from training.labelling.sheets import Asked
from training.sources import read_lines
from wilddiacs.arabic import forms, script, tokens
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines import Engine
from wilddiacs.engines.analysis import Candidate

_WORDS = range(4, 46)
"""Half a line of verse has about five."""
_PER_LINE = 2
_OPENING = 6
_DOUBT = 0.95
_PER_TYPE = 40
"""A word that has been asked this often is asked again only if it is a toss-up."""
_TOSS_UP = 0.7
_RUN_TOGETHER = re.compile(f"ة[{script.LETTERS}]|[{script.LETTERS}]{{15}}")


class Drawn(NamedTuple):
    line: str
    first_word: int
    sentence: Sentence


def opening(sentence: Sentence) -> str:
    """News repeats its sentences with small changes, so one is known by its first words."""
    return script.fold(script.strip_marks(" ".join(sentence.words[:_OPENING])))


def draw(
    path: Path, words: int, labelled: Collection[str], taken: set[str], rng: random.Random
) -> Iterator[Drawn]:
    """About `words` words of sentences, from lines not `labelled`. Adds openings to `taken`."""
    lines = list(read_lines(path))
    rng.shuffle(lines)
    for line in lines:
        if (key := model_labels.digest(line)) in labelled:
            continue
        fit = [
            Drawn(key, first, sentence)
            for first, sentence in model_labels.sentences_of(line)
            if len(sentence.words) in _WORDS and not _RUN_TOGETHER.search(sentence.text)
        ]
        for drawn in rng.sample(fit, min(len(fit), _PER_LINE)):
            if (start := opening(drawn.sentence)) not in taken:
                taken.add(start)
                words -= len(drawn.sentence.words)
                yield drawn
        if words <= 0:
            return


def in_full(drawn: Sequence[Drawn], engine: Engine) -> list[Asked]:
    tagged = engine.tag([one.sentence for one in drawn])
    return [Asked(*one, dict(enumerate(words))) for one, words in zip(drawn, tagged, strict=True)]


def in_doubt(
    drawn: Sequence[Drawn], engine: Engine, rival: Engine | None, count: int
) -> list[Asked]:
    """`count` words that `engine` doubts or `rival` reads otherwise, from the hardest sentences."""
    sentences = [one.sentence for one in drawn]
    tagged = engine.tag(sentences)
    doubts = [
        list(map(_doubt, words, others))
        for words, others in zip(tagged, rival.tag(sentences) if rival else tagged, strict=True)
    ]
    asked, times = [], Counter[str]()
    # The constant keeps a short headline from winning on one doubtful name.
    for i in sorted(range(len(drawn)), key=lambda i: -sum(doubts[i]) / (len(doubts[i]) + 8)):
        words = drawn[i].sentence.words
        places = [
            place
            for place, doubt in enumerate(doubts[i])
            if doubt > 1 - (_DOUBT if times[words[place]] < _PER_TYPE else _TOSS_UP)
            and len(tokens.plain_form(words[place])) > 1
        ]
        times.update(words[place] for place in places)
        if places:
            asked.append(Asked(*drawn[i], {place: tagged[i][place] for place in places}))
        if (count := count - len(places)) <= 0:
            break
    return asked


def _doubt(candidates: Sequence[Candidate], others: Sequence[Candidate]) -> float:
    best, other = (max(each, key=lambda one: one.probability) for each in (candidates, others))
    agree = forms.to_reading(best.analysis.form) == forms.to_reading(other.analysis.form)
    return max(1 - best.probability, 0 if agree else other.probability / 2)
