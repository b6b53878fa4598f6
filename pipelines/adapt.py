"""Adapts a model to a linguist's corrections, and says what that gains on rows held out."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Sequence

from apache_beam.options.pipeline_options import PipelineOptions

from pipelines.launch import cli, cloud
from transforms.errors import JobError
from transforms.export.correct import CorrectionsFile
from transforms.store import storage
from wilddiacs.engines import DEFAULT_ENGINE, EngineError
from wilddiacs.review import adapting, checking
from wilddiacs.review.corrections import Correction, Problem, Verdict


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = cli.Parser("wilddiacs adapt", __doc__)
    parser.epilog = "Give the result to --model, with the same --engine."
    add = parser.add_argument
    parser.add_corrections("a table of id and text, as export takes it", required=True)
    add("--output", required=True, type=cli.path, metavar="FILE", help="the adapted model")
    parser.add_switch("--overwrite", "replace FILE")
    add(
        "--engine",
        choices=adapting.ENGINES,
        default=DEFAULT_ENGINE,
        help=f"(default: {DEFAULT_ENGINE})",
    )
    add("--model", type=cli.path, metavar="FILE", help="to start from (default: the engine's own)")
    add("--encoder", type=cli.path, metavar="DIR", help="a local copy of the transformer's encoder")
    return parser.parse_args(argv)


def _read(paths: Sequence[str]) -> tuple[list[str], list[Problem]]:
    """The texts that a person corrected or approved. With no export, each stands for its row."""
    by_id: dict[str, list[Correction]] = defaultdict(list)
    texts, problems = [], []
    for path in dict.fromkeys(paths):
        given, unread = CorrectionsFile.open(path).read()
        problems += unread
        for correction in given:
            if correction.verdict in (Verdict.APPROVED, Verdict.STRUCK):
                by_id[correction.id].append(correction)
    for own in by_id.values():
        ruling, refused = checking.settle(own)
        problems += refused
        if ruling and ruling.verdict == Verdict.APPROVED:
            texts.append(ruling.spoken)
    return texts, sorted(problems)


def _adapt(given: argparse.Namespace) -> int:
    files = filter(None, [*given.corrections, given.output, given.model])
    cloud.check(list(files), PipelineOptions([]))
    output = storage.absolute(given.output)
    if storage.exists(output) and not given.overwrite:
        raise JobError(f"--output: {output} exists: choose another, or add --overwrite")
    texts, problems = _read(given.corrections)
    for problem in problems:
        cli.say(str(problem))
    if not texts:
        raise JobError("--corrections: there is no corrected or approved row to learn from")
    base = storage.read(storage.absolute(given.model)) if given.model else None
    try:
        adapted = adapting.adapt(texts, given.engine, base, given.encoder)
    except EngineError as error:
        raise JobError(f"--model {given.model}: {error}" if given.model else str(error)) from None
    storage.write(output, adapted.model.to_bytes())
    print(f"Learned from {adapted.words:,} words in {len(texts):,} rows.")
    if trial := adapted.trial:
        before, after = (100 * right / trial.words for right in (trial.before, trial.after))
        print(
            f"Words right in rows held out from a trial: {before:.1f}% before and {after:.1f}% "
            f"after ({trial.before:,} and {trial.after:,} of {trial.words:,})."
        )
    else:
        print("There are too few rows to hold any out, so the gain was not measured.")
    print(f"Wrote {storage.printable(output)}, for --engine {given.engine} --model")
    return cli.INCOMPLETE if problems else cli.OK


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit status."""
    return cli.run_command(lambda: _adapt(_parse(argv)), resumes=False)


if __name__ == "__main__":
    sys.exit(main())
