"""The whole way from text to text, without Beam: split, tag, re-rank, edit."""

import functools
import gc
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from wilddiacs import engines
from wilddiacs.arabic import tokens
from wilddiacs.arabic.context import Context
from wilddiacs.choosing import editing, ranking, spelling
from wilddiacs.engines import Engine

_BATCH_CHARACTERS = 100_000
_LINE_BREAK = re.compile("(\r\n|\r|\n)")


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
    """
    parts = _LINE_BREAK.split(text)
    parts[::2] = diacritize_lines(
        parts[::2], engine or _default_engine(), Context(context), restore_spelling
    )
    return "".join(parts)


def diacritize_lines(
    lines: Iterable[str], engine: Engine, context: Context, restore_spelling: bool = False
) -> Iterator[str]:
    """One line out for each line in, worked on in batches."""
    edit = spelling.edit if restore_spelling else editing.edit
    for batch in _batches(lines):
        split = [list(map(tokens.tokenize, tokens.split_sentences(line))) for line in batch]
        tagged = iter(engine.tag(list(chain.from_iterable(split))))
        for line, sentences in zip(batch, split, strict=True):
            edited = [edit(s, ranking.rerank(s, next(tagged)), context).text for s in sentences]
            yield "".join(edited) if sentences else line


def _batches(lines: Iterable[str]) -> Iterator[list[str]]:
    batch, size = [], 0
    for line in lines:
        batch.append(line)
        size += len(line) + 1
        if size >= _BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
    yield batch


def collect_garbage_seldom() -> None:
    """For a process that does nothing else. Batches and caches are millions of objects with no
    cycles, and Python's collector would spend a fifth of the time scanning them."""
    gc.set_threshold(200_000)


@functools.cache
def _default_engine() -> Engine:
    return engines.load_engine()
