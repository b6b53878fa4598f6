"""Writes an export's most doubtful rows as a page, or a spreadsheet, for a linguist to correct."""

import argparse
import posixpath
import sys
from collections.abc import Sequence

from apache_beam.options.pipeline_options import PipelineOptions

from pipelines.launch import cli, cloud
from transforms.errors import JobError
from transforms.export.finished import FinishedExport
from transforms.store import storage
from wilddiacs.review import doubts, page, sheet
from wilddiacs.review.doubts import Row, Word

_PAGE_SUFFIXES = ".html", ".htm"


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = cli.Parser("wilddiacs review", __doc__)
    parser.epilog = "Give the linguist's file to wilddiacs export --corrections."
    add = parser.add_argument
    add("--input", required=True, type=cli.path, metavar="DIR", help="the export's --output")
    add(
        "--output",
        required=True,
        type=cli.path,
        metavar="FILE",
        help="a page (.html) or a sheet (.csv, .tsv), local or gs://",
    )
    parser.add_switch("--overwrite", "replace a sheet that is there")
    add("--max_rows", type=int, default=5000, metavar="N", help="for all reviewers (default: 5000)")
    add("--reviewers", type=int, default=1, metavar="N", help="deal the rows into N files")
    add(
        "--share",
        type=float,
        metavar="X",
        help="pick out this share of the words, the least sure, and keep only their rows "
        f"(default: the words under {doubts.DOUBTFUL_BELOW}, and every row)",
    )
    given = parser.parse_args(argv)
    for name in "max_rows", "reviewers":
        if getattr(given, name) < 1:
            parser.error(f"--{name}: {getattr(given, name)} is not a number from 1 up")
    if given.share is not None and not 0 < given.share <= 1:
        parser.error(f"--share: {given.share:g} is not a number above 0 and up to 1")
    if not given.output.lower().endswith((*_PAGE_SUFFIXES, *sheet.SEPARATORS)):
        parser.error(f"--output: {given.output} does not end in .html, .csv or .tsv")
    return given


def _review(given: argparse.Namespace) -> int:
    cloud.check([given.input, given.output], PipelineOptions([]))
    export, finder = FinishedExport(storage.absolute(given.input)), doubts.Finder()
    rows = doubts.most_gainful(export.unreviewed(finder.confidences), given.max_rows)
    below = doubts.DOUBTFUL_BELOW
    if given.share:
        below = doubts.threshold(rows, given.share)
        rows = [row for row in rows if min(row.confidences) < below]
    if not rows:
        print(f"Nothing was written: none of the export's {export.size:,} rows needs a look.")
        return cli.OK
    stem, suffix = posixpath.splitext(storage.absolute(given.output))
    count, separator = min(given.reviewers, len(rows)), sheet.SEPARATORS.get(suffix.lower())
    stems = [f"{stem}-{n + 1}" for n in range(count)] if given.reviewers > 1 else [stem]
    # A page holds no work of the linguist's, but a sheet may.
    for path in (own + suffix for own in stems if separator and not given.overwrite):
        if storage.exists(path):
            raise JobError(
                f"{path} exists, and may hold corrections: add --overwrite to replace it"
            )
    found = list(zip(rows, finder.words(rows, below), strict=True))
    print(f"Chose {len(rows):,} of the export's {export.size:,} rows.")
    for number, own in enumerate(stems):
        dealt, name = found[number::count], storage.printable(posixpath.basename(own))
        content = sheet.write(dealt, separator) if separator else page.write(dealt, name)
        storage.write(own + suffix, content)
        print(f"Wrote {storage.printable(own + suffix)}: {_describe(dealt)}")
    return cli.OK


def _describe(rows: list[tuple[Row, list[Word]]]) -> str:
    words = [word for _, own in rows for word in own]
    doubtful = [word for word in words if word.is_doubtful]
    errors, picked = (sum(1 - word.confidence for word in some) for some in (words, doubtful))
    return (
        f"{len(rows):,} rows, {len(words):,} words, about {errors:,.0f} errors; "
        f"{picked:,.0f} of those in the {len(doubtful):,} doubtful words."
    )


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit status."""
    return cli.run_command(lambda: _review(_parse(argv)), resumes=False)


if __name__ == "__main__":
    sys.exit(main())
