"""Measures how the writers of an Arabic corpus use diacritics. It needs no model."""

import sys
from collections.abc import Sequence

from pipelines.launch import cli, cloud
from pipelines.launch.corpus_job import CorpusJob


def _survey(argv: Sequence[str] | None) -> int:
    parser = cli.Parser("wilddiacs survey", __doc__)
    parser.add_folders()
    parser.add_reading()
    given, options = parser.parse(argv)
    cloud.check([*given.input, given.output], options)
    return CorpusJob(given, options, is_survey=True).run([], {"command": "survey"})


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit status."""
    return cli.run_command(lambda: _survey(argv))


if __name__ == "__main__":
    sys.exit(main())
