"""From text to marked text, without Beam."""

import functools
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from wilddiacs import engines
from wilddiacs.arabic.context import Context
from wilddiacs.arabic.tokens import LINE_BREAK
from wilddiacs.choosing import stages
from wilddiacs.choosing.pronunciations import expansions_of
from wilddiacs.engines import Engine

_BATCH_CHARACTERS = 150_000


def diacritize(
    text: str,
    *,
    engine: Engine | None = None,
    context: Context | str = Context.FULL,
    restore_spelling: bool = False,
) -> str:
    """Give every Arabic word of `text` all its marks, and leave every other character as it is.

    `engine` comes from `wilddiacs.engines.load_engine`; the default is the packaged model.
    `restore_spelling` also corrects hamzas, final ya and ta marbuta.
    A sentence that cannot be diacritized stays as written, with a `RuntimeWarning`.
    """
    parts = LINE_BREAK.split(text)
    parts[::2] = diacritize_lines(
        parts[::2], engine or _default_engine(), Context(context), restore_spelling
    )
    return "".join(parts)


def spoken_text(
    text: str,
    *,
    engine: Engine | None = None,
    pausal: bool = False,
    phonemes: bool = False,
    stress: bool = False,
) -> str:
    """Diacritize `text`, and give what a speaker says: the spoken text of an export, uncut.

    Numbers and abbreviations are spelled out. What cannot be said stays as it is written.
    `phonemes` gives IPA instead, which leaves that out. `stress` gives IPA with stress marks.
    """
    engine = engine or _default_engine()
    say = speaker(engine, pausal, phonemes, stress)
    parts = LINE_BREAK.split(text)
    parts[::2] = diacritize_lines(parts[::2], engine, Context.FULL, say=say)
    return "".join(parts)


def speaker(engine: Engine, pausal: bool, phonemes: bool, stress: bool) -> Callable[[str], str]:
    """From a diacritized sentence to what is said, with the abbreviations of the lexicon."""
    # Imported late, so that plain diacritizing starts no slower for it.
    from wilddiacs.speech.pausal import pausal_text
    from wilddiacs.speech.phonemes import ipa
    from wilddiacs.speech.spoken import Speaker

    spoken = Speaker(expansions_of(engine)).text

    def say(sentence: str) -> str:
        said = pausal_text(spoken(sentence)) if pausal else spoken(sentence)
        return ipa(said, stress) if phonemes or stress else said

    return say


def _warn(line: int, reason: str) -> None:
    warnings.warn(f"line {line}: {reason}", RuntimeWarning, stacklevel=4)


def diacritize_lines(
    lines: Iterable[str],
    engine: Engine,
    context: Context,
    restore_spelling: bool = False,
    on_failure: Callable[[int, str], None] = _warn,
    say: Callable[[str], str] | None = None,
) -> Iterator[str]:
    """One line out for each line in, worked on in batches.

    A sentence that fails stays as written. `on_failure` gets its line, from 1, and the reason.
    With `say`, a line is made of what that gives for each sentence.
    """
    options = stages.EditOptions(context, restore_spelling)
    for batch in _batches(lines):
        split = [stages.split(line) for _, line in batch]
        results = iter(stages.diacritize(list(chain.from_iterable(split)), engine, options))
        for (number, line), sentences in zip(batch, split, strict=True):
            texts = []
            for sentence, result in zip(sentences, results, strict=False):
                if isinstance(result, stages.Failure):
                    on_failure(number, result.reason)
                    texts.append(sentence.text)
                else:
                    texts.append(result.text)
            yield " ".join(filter(None, map(say, texts))) if say else "".join(texts) or line


def _batches(lines: Iterable[str]) -> Iterator[list[tuple[int, str]]]:
    batch, size = [], 0
    for number, line in enumerate(lines, 1):
        batch.append((number, line))
        size += len(line) + 1
        if size >= _BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
    yield batch


@functools.cache
def _default_engine() -> Engine:
    return engines.load_engine()
