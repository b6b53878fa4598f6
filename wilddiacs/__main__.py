"""Diacritize standard input: one line out, in UTF-8, for each line in."""

import gc
import io
import os
import sys
from collections.abc import Callable
from typing import IO, Any, cast

from wilddiacs import __version__, arguments, engines
from wilddiacs.arabic.context import Context
from wilddiacs.choosing.engine_options import EngineOptions
from wilddiacs.corpora import DecodedLine, decode_lines
from wilddiacs.diacritizer import diacritize_lines, speaker

_STOPPED = 3


class _AnswerBeforeReading(io.BufferedIOBase):
    """Answers the lines so far before waiting for more, so a program can talk to the filter."""

    def __init__(self, stream: Any, answer: Callable[[], None]) -> None:
        self._stream, self._answer = stream, answer

    def read1(self, size: int = -1) -> bytes:
        self._answer()
        return cast(bytes, self._stream.read1(size))


def main(argv: list[str] | None = None) -> int:
    parser = arguments.OneLineParser("wilddiacs", __doc__)
    add = parser.add_argument
    EngineOptions.add_to(parser)
    arguments.add_context(parser)
    add("--restore_spelling", action="store_true", help=arguments.RESTORE_SPELLING_HELP)
    add("--spoken", action="store_true", help="write what is said: numbers in words, and so on")
    add("--pausal", action="store_true", help="--spoken, with the forms that are said at a pause")
    add("--phonemes", action="store_true", help="--spoken, in IPA")
    add("--stress", action="store_true", help="--phonemes, with each word's stress")
    add("--encoding", help="of the input, if it is not detected")
    add("--version", action="version", version=__version__)
    args = parser.parse_args(argv)
    arguments.collect_garbage_seldom()
    pending: list[DecodedLine] = []
    status = 0

    def complain(line: DecodedLine, reason: str) -> None:
        nonlocal status
        status = 1
        print(f"standard input, line {line.number}: {reason}", file=sys.stderr)

    def answer() -> None:
        # A line that could not be decoded is passed on with no marks added.
        marked = diacritize_lines(
            ("" if line.error else line.text for line in pending),
            engine,
            Context(args.context),
            args.restore_spelling,
            on_failure=lambda number, reason: complain(pending[number - 1], reason),
            say=say,
        )
        for line, text in zip(pending, marked, strict=True):
            sys.stdout.buffer.write(((line.text if line.error else text) + line.ending).encode())
        sys.stdout.buffer.flush()
        pending.clear()

    try:
        engine = EngineOptions.from_arguments(args).load()
        lines = decode_lines(
            cast(IO[bytes], _AnswerBeforeReading(sys.stdin.buffer, answer)), args.encoding
        )
    except (engines.EngineError, OSError, ValueError) as error:
        parser.error(str(error))

    manner = args.pausal, args.phonemes, args.stress
    say = speaker(engine, *manner) if args.spoken or any(manner) else None
    gc.freeze()  # Or the exit would wait for a scan of the engine's tables.
    try:
        for line in lines:
            pending.append(line)
            if line.error:
                complain(line, line.error)
        answer()
    except OSError as error:
        # With a broken pipe the reader has had enough, as `head` does.
        if not isinstance(error, BrokenPipeError):
            print(f"error: cannot read or write the text: {error.strerror}", file=sys.stderr)
            status = _STOPPED
        # Python would try the same write again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status


if __name__ == "__main__":
    sys.exit(main())
