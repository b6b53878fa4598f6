"""From text to marked text, without Beam."""

import functools
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from wilddiacs import engines
from wilddiacs.arabic.context import Context
from wilddiacs.arabic.tokens import LINE_BREAK
from wilddiacs.choosing import stages
from wilddiacs.engines import Engine

_BATCH_CHARACTERS = 100_000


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


def _warn(line: int, reason: str) -> None:
    warnings.warn(f"line {line}: {reason}", RuntimeWarning, stacklevel=4)


def diacritize_lines(
    lines: Iterable[str],
    engine: Engine,
    context: Context,
    restore_spelling: bool = False,
    on_failure: Callable[[int, str], None] = _warn,
) -> Iterator[str]:
    """One line out for each line in, worked on in batches.

    A sentence that fails stays as written. `on_failure` gets its line, from 1, and the reason.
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
            yield "".join(texts) or line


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
