"""Settings of the whole process. Only a command's entry point may make them."""

import importlib
import io
import logging
import os
import sys
from typing import Any, cast

from wilddiacs.arguments import collect_garbage_seldom

# Connectors that no command uses, and that Beam does without if they seem to be missing.
_UNUSED = ("apache_beam.io.gcp.bigquery", "bson", "pymongo")


def prepare() -> None:
    """Call it before Beam is imported. It imports Beam quietly, and some seconds faster."""
    # NumPy would start a thread for each core, in each worker.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    collect_garbage_seldom()
    for stream in sys.stdout, sys.stderr:  # A path may have letters that their encoding lacks.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    silence_logs()
    hidden = [name for name in _UNUSED if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden, cast(Any, None)))
    try:
        importlib.import_module("apache_beam")
    finally:
        for name in hidden:
            del sys.modules[name]


def silence_logs() -> None:
    """Beam logs much that is no concern of a user's. A program's own handlers are left alone."""
    if not logging.root.handlers:
        logging.basicConfig(handlers=[logging.NullHandler()])
        logging.captureWarnings(True)
