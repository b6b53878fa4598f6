"""Makes an adapted model, after a trial that holds some of the corrected rows out."""

from collections.abc import Sequence
from itertools import compress
from pathlib import Path
from typing import NamedTuple

from wilddiacs.arabic import script, tokens
from wilddiacs.choosing import stages
from wilddiacs.engines import Engine
from wilddiacs.engines.adapted.engine import AdaptedEngine, load_base
from wilddiacs.engines.adapted.model import AdaptedModel
from wilddiacs.engines.neural import model as neural
from wilddiacs.engines.transformer import model as transformer
from wilddiacs.evaluation import words
from wilddiacs.review import learning

ENGINES = {
    "neural": neural.packaged,
    "syntax": neural.packaged,
    "transformer": transformer.packaged,
}
"""Those that can be adapted, and how to get the model of each."""
_ONE_IN = 5


class Trial(NamedTuple):
    words: int
    before: int
    after: int
    """How many of the words were right."""


class Adapted(NamedTuple):
    model: AdaptedModel
    """Learned from every row, those of the trial too."""
    words: int
    trial: Trial | None


def adapt(
    texts: Sequence[str], name: str, base: bytes | None = None, encoder: str | Path | None = None
) -> Adapted:
    base = ENGINES[name]() if base is None else base
    engine = load_base(name, base, encoder)
    lessons = learning.lessons(texts, engine)
    held_lots = set(sorted({lesson.lot for lesson in lessons})[_ONE_IN - 1 :: _ONE_IN])
    is_held = [lesson.lot in held_lots for lesson in lessons]
    trial = None
    if held := list(compress(texts, is_held)):
        taught = [lesson for lesson in lessons if lesson.lot not in held_lots]
        before, after = (
            _judge(held, e) for e in (engine, AdaptedEngine(engine, *learning.learn(taught)))
        )
        trial = Trial(len(before), sum(before), sum(after)) if before else None
    count = sum(len(lesson.examples) for lesson in lessons)
    return Adapted(AdaptedModel(name, base, *learning.learn(lessons)), count, trial)


def _judge(texts: Sequence[str], engine: Engine) -> list[bool]:
    """Whether each marked word is read rightly from its bare letters, by the lenient measure."""
    bare = [tokens.tokenize(script.strip_marks(text)) for text in texts]
    found = []
    for text, sentence, result in zip(
        texts, bare, stages.diacritize(bare, engine, stages.EditOptions()), strict=True
    ):
        output = sentence.text if isinstance(result, stages.Failure) else result.text
        answers = tokens.tokenize(text).words
        found += [
            words.judge(word, (answer,), following.startswith("ا")).lenient
            for word, answer, following in zip(
                tokens.tokenize(output).words, answers, [*answers[1:], ""], strict=True
            )
            if script.ANY_MARK.search(answer)
        ]
    return found
