"""The `wilddiacs` console script."""

import argparse
import importlib
import sys

import wilddiacs
from pipelines.launch import process
from wilddiacs.arguments import OneLineParser

_COMMANDS = {
    "diacritize": "diacritize a corpus",
    "survey": "measure the marks that a corpus already has",
    "export": "make a TTS corpus from finished runs",
    "review": "write a page or a sheet in which a linguist corrects an export",
    "adapt": "adapt a model to a linguist's corrections",
    "evaluate": "score an engine, or another tool, against vowelled text",
    "filter": "diacritize standard input, line by line",
}


def main() -> int:
    parser = OneLineParser("pipelines", wilddiacs.__doc__)
    parser.prog = "wilddiacs"
    parser.epilog = "wilddiacs COMMAND --help lists the options of a command."
    parser.add_argument("--version", action="version", version=wilddiacs.__version__)
    commands = parser.add_subparsers(
        dest="command", metavar="COMMAND", parser_class=argparse.ArgumentParser
    )
    for name, purpose in _COMMANDS.items():
        commands.add_parser(name, help=purpose)
    command = parser.parse_args(sys.argv[1:2]).command
    if command is None:
        parser.print_help(sys.stderr)
        return 2
    if command == "filter":  # It needs no Beam, and starts sooner without.
        module = "wilddiacs.__main__"
    else:
        process.prepare()
        module = f"pipelines.{command}"
    status: int = importlib.import_module(module).main(sys.argv[2:])
    return status


if __name__ == "__main__":
    sys.exit(main())
