"""Diacritize standard input: one line out, in UTF-8, for each line in."""

import gc
import io
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, cast

from wilddiacs import __version__, engines
from wilddiacs.arabic.context import Context
from wilddiacs.arguments import OneLineParser
from wilddiacs.choosing.pronunciations import with_pronunciations
from wilddiacs.corpora import DecodedLine, decode_lines
from wilddiacs.diacritizer import collect_garbage_seldom, diacritize_lines


class _AnswerBeforeReading(io.BufferedIOBase):
    """Answers the lines so far before waiting for more, so a program can talk to the filter."""

    def __init__(self, stream: Any, answer: Callable[[], None]) -> None:
        self._stream, self._answer = stream, answer

    def read1(self, size: int = -1) -> bytes:
        self._answer()
        return cast(bytes, self._stream.read1(size))


def _load(name: str, model: Path | None, lexicon: Path | None) -> engines.Engine:
    reading = model
    try:
        engine = engines.load_engine(name, model.read_bytes() if model else None)
        reading = lexicon
        return with_pronunciations(engine, lexicon.read_bytes()) if lexicon else engine
    except engines.EngineError as error:
        raise engines.EngineError(f"{reading}: {error}" if reading else str(error)) from error


def main(argv: list[str] | None = None) -> int:
    parser = OneLineParser("wilddiacs", __doc__)
    add = parser.add_argument
    add(
        "--engine",
        choices=engines.ENGINES,
        default=engines.DEFAULT_ENGINE,
        help=engines.ENGINE_HELP,
    )
    add("--model", type=Path, help="a local model file, in place of the packaged one")
    add(
        "--context",
        choices=[setting.value for setting in Context],
        default=Context.FULL.value,
        help="contextual edits (default: full)",
    )
    add("--lexicon", type=Path, help="your own pronunciations, a marked word to a line")
    add("--restore_spelling", action="store_true", help="also mend hamza, final ya and ta marbuta")
    add("--encoding", help="of the input, if it is not detected")
    add("--version", action="version", version=__version__)
    args = parser.parse_args(argv)
    collect_garbage_seldom()
    pending: list[DecodedLine] = []

    def answer() -> None:
        # A line that could not be decoded is passed on with no marks added.
        texts = ("" if line.error else line.text for line in pending)
        for line, text in zip(
            pending,
            diacritize_lines(texts, engine, Context(args.context), args.restore_spelling),
            strict=True,
        ):
            sys.stdout.buffer.write(((text or line.text) + line.ending).encode())
        sys.stdout.buffer.flush()
        pending.clear()

    try:
        engine = _load(args.engine, args.model, args.lexicon)
        lines = decode_lines(
            cast(IO[bytes], _AnswerBeforeReading(sys.stdin.buffer, answer)), args.encoding
        )
    except (engines.EngineError, OSError, ValueError) as error:
        parser.error(str(error))

    gc.freeze()  # Or the exit would wait for a scan of the engine's tables.
    status = 0
    try:
        for line in lines:
            pending.append(line)
            if line.error:
                print(f"standard input, line {line.number}: {line.error}", file=sys.stderr)
                status = 1
        answer()
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status


if __name__ == "__main__":
    sys.exit(main())
