"""Options, exit statuses and error lines, as all commands have them."""

import argparse
import difflib
import logging
import sys
import traceback
from collections.abc import Callable, Sequence
from typing import NoReturn

from apache_beam.options.pipeline_options import PipelineOptions

from pipelines.launch import beam_internals, process
from transforms.errors import JobError
from wilddiacs import interrupts
from wilddiacs.arguments import path as path
from wilddiacs.corpora import FORMATS, ReadOptions

OK = 0
INCOMPLETE = 1
NOT_STARTED = 2
STOPPED = 3
INTERRUPTED = interrupts.STATUS


class Stopped(Exception):
    """The job began and did not finish."""


class Parser(argparse.ArgumentParser):
    """Raises a `JobError`, where argparse would print the whole usage."""

    def __init__(self, prog: str | None = None, description: str | None = None) -> None:
        epilog = "Other options go to Apache Beam, such as --runner and --direct_num_workers."
        super().__init__(prog, description=description, epilog=epilog, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise JobError(message.removeprefix("argument "))

    def add_switch(self, flag: str, help: str) -> None:
        """On when given. It also takes `=true` or `=false`, which is all that a template sends."""
        self.add_argument(
            flag, nargs="?", const=True, default=False, type=_truth, metavar="true", help=help
        )

    def add_folders(self) -> None:
        self.add_argument(
            "--input",
            action="extend",
            nargs="+",
            required=True,
            type=path,
            metavar="PATH",
            help="a file, folder or glob, local or gs://; may be repeated",
        )
        self.add_argument(
            "--output", required=True, type=path, metavar="DIR", help="a folder, local or gs://"
        )
        self.add_switch("--overwrite", "replace the results of another job in DIR")

    def add_corrections(self, help: str, required: bool) -> None:
        self.add_argument(
            "--corrections",
            action="extend",
            nargs="+",
            default=[],
            required=required,
            type=path,
            metavar="FILE",
            help=f"{help}; may be repeated",
        )

    def add_reading(self) -> None:
        self.add_argument("--format", choices=FORMATS, default="auto", help="(default: auto)")
        self.add_argument("--encoding", help="such as windows-1256 (default: detected)")
        self.add_argument(
            "--text_field", default="text", help="the column or field to read (default: found)"
        )

    def parse(self, argv: Sequence[str] | None) -> tuple[argparse.Namespace, PipelineOptions]:
        """Our options and Beam's. Beam alone would pass over a mistyped flag."""
        argv = list(sys.argv[1:] if argv is None else argv)
        beam = Parser()
        beam_internals.add_options(beam)
        self.add_switch("--verbose", "show Beam's log")
        self._refuse_unknown(argv, beam)
        ours, rest = self.parse_known_args(argv)
        if ours.verbose:
            logging.basicConfig(level=logging.INFO, force=True)
        theirs, left = beam.parse_known_args(rest)
        if left and (is_local(theirs.runner) or not left[0].startswith("--")):
            raise JobError(f"unexpected argument {left[0]}")
        return ours, PipelineOptions(rest)

    def _refuse_unknown(self, argv: list[str], beam: "Parser") -> None:
        """A cluster's runner has options that only it knows, so there only near misses count."""
        known = [*self._option_string_actions, *beam._option_string_actions]
        runner = Parser()
        runner.add_argument("--runner")
        name = runner.parse_known_args([a for a in argv if a not in ("-h", "--help")])[0].runner
        for flag in (argument.partition("=")[0] for argument in argv):
            if flag.startswith("--") and flag not in known:
                if close := difflib.get_close_matches(flag, known, 1, cutoff=0.85):
                    raise JobError(f"unknown option {flag}: did you mean {close[0]}?")
                if is_local(name):
                    raise JobError(f"unknown option {flag}: --help lists the options")


def is_local(runner: str | None) -> bool:
    return runner is None or runner.lower().removesuffix("runner") in ("direct", "fnapi")


def _truth(text: str) -> bool:
    if text.lower() not in ("true", "false"):
        raise argparse.ArgumentTypeError(f"{text!r} is neither true nor false")
    return text.lower() == "true"


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    try:
        return ReadOptions(arguments.format, arguments.encoding, arguments.text_field)
    except ValueError as error:
        raise JobError(str(error)) from None


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def run_command(command: Callable[[], int], resumes: bool = True) -> int:
    """The command's exit status, with one line for any failure that was foreseen."""
    process.silence_logs()
    advice = f"Run the same command to {'resume' if resumes else 'start again'}."
    try:
        interrupts.raise_again()
        return command()
    except JobError as error:
        say(f"error: {error}")
        return NOT_STARTED
    except Stopped as error:
        say(f"error: {error}\nThe job did not finish. {advice}")
        return STOPPED
    except KeyboardInterrupt:
        say(f"Interrupted. {advice}")
        return INTERRUPTED
    except Exception:  # Python's own status, 1, would say that the job finished.
        traceback.print_exc()
        return STOPPED
