"""Ctrl-C while a command is starting.

Raised inside an import, `KeyboardInterrupt` gives a traceback, or is swallowed by a library. So a
command ends at once, until it has something to clean up. Other programs are left alone.
"""

import os
import signal
import sys
import threading

STATUS = 130


def end_at_once() -> None:
    if _is_our_command():
        _replace(signal.default_int_handler, _end)


def raise_again() -> None:
    """From here on Ctrl-C is a `KeyboardInterrupt`, as usual."""
    _replace(_end, signal.default_int_handler)


def _is_our_command() -> bool:
    # Until it has found the module to run, Python keeps "-m" in `argv[0]`.
    if sys.argv[:1] == ["-m"]:
        return sys.orig_argv[-len(sys.argv)].partition(".")[0] in ("wilddiacs", "pipelines")
    return any(os.path.basename(program) == "wilddiacs" for program in sys.argv[:1])


def _replace(old: object, new: "signal._HANDLER") -> None:
    is_main = threading.current_thread() is threading.main_thread()
    if is_main and signal.getsignal(signal.SIGINT) is old:
        signal.signal(signal.SIGINT, new)


def _end(*_: object) -> None:
    os.write(2, b"Interrupted.\n")
    os._exit(STATUS)
