"""Score an engine, or another tool's output, against a vowelled reference."""

import argparse
import json
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from apache_beam.options.pipeline_options import PipelineOptions

from pipelines.launch import cli, cloud
from transforms import tag
from transforms.errors import JobError
from transforms.store import storage
from wilddiacs import arguments
from wilddiacs.arabic.context import Context
from wilddiacs.choosing.engine_options import EngineOptions
from wilddiacs.diacritizer import diacritize_lines
from wilddiacs.evaluation import references, scores
from wilddiacs.evaluation.references import EvaluationError, Reference
from wilddiacs.evaluation.scores import Rate, Scores

_TITLES = {
    "strict": "Strict word accuracy",
    "all_tokens": "The same, over all tokens",
    "lenient": "Lenient word accuracy",
    "wer": "Word error rate",
    "wer_without_endings": "  without endings",
    "der": "Diacritic error rate",
    "der_without_endings": "  without endings",
}
_CONTEXT_CHARACTERS = 40


def main(argv: Sequence[str] | None = None) -> int:
    def command() -> int:
        try:
            _evaluate(_parse(argv))
        except EvaluationError as error:
            raise JobError(str(error)) from None
        return cli.OK

    return cli.run_command(command, resumes=False)


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = cli.Parser("wilddiacs evaluate", __doc__)
    parser.epilog = None
    add = parser.add_argument
    add(
        "--reference",
        required=True,
        type=cli.path,
        metavar="FILE",
        help="a Wild2MaxDiacs or WikiNewsMaxDiacs table, or vowelled text; local or gs://",
    )
    EngineOptions.add_to(parser)
    arguments.add_context(parser, default=None)
    add("--print_input", action="store_true", help="print the lines to give another tool, and stop")
    add("--predictions", type=cli.path, metavar="FILE", help="score that tool's output")
    add("--errors", type=Path, metavar="FILE", help="list each wrong word in this local file")
    add("--json", action="store_true", help="print the scores as JSON")
    args = parser.parse_args(argv)
    for_engine = *EngineOptions._fields, "context"
    excluded = {
        "predictions": for_engine,
        "print_input": (*for_engine, "predictions", "errors", "json"),
    }
    for option, others in excluded.items():
        if getattr(args, option) and (other := next(filter(vars(args).get, others), None)):
            parser.error(f"--{option} cannot be used with --{other}")
    if args.errors:
        _check_errors_file(args.errors, _inputs(args))
    return args


def _inputs(args: argparse.Namespace) -> list[str]:
    engine_files = EngineOptions.from_arguments(args).paths.values()
    return list(filter(None, [args.reference, args.predictions, *engine_files]))


def _check_errors_file(path: Path, inputs: list[str]) -> None:
    if path.is_dir() or not path.parent.is_dir():
        raise JobError(f"--errors {path}: not a file in a local folder")
    if path.resolve() in [Path(name).resolve() for name in inputs]:
        raise JobError(f"--errors {path}: that would overwrite an input")


def _evaluate(args: argparse.Namespace) -> None:
    cloud.check(_inputs(args), PipelineOptions([]))
    reference = references.parse(args.reference, storage.read(args.reference))
    if args.print_input:
        _print(reference.lines)
        return
    if args.predictions:
        system, output = args.predictions, _read_predictions(args.predictions, reference)
    else:
        engine = tag.load(EngineOptions.from_arguments(args))
        context = Context(args.context or Context.FULL)
        marked = diacritize_lines(reference.lines, engine, context, on_failure=_say_failure)
        system, output = engine.identity, list(marked)
    result = scores.score(reference, scores.find_words(reference, output))
    if args.errors:
        try:
            args.errors.write_text("".join(_error_rows(reference, result)), encoding="utf-8")
        except OSError as error:
            raise JobError(f"--errors {args.errors}: {error.strerror}") from None
    _print(list((_as_json if args.json else _as_text)(args.reference, system, result)))


def _say_failure(line: int, reason: str) -> None:
    cli.say(f"line {line}: {reason}; that sentence is scored as it was written")


def _read_predictions(path: str, reference: Reference) -> list[str]:
    lines = references.split_lines(path, storage.read(path))
    if len(lines) != len(reference.lines):
        raise JobError(
            f"{path}: {len(lines)} lines for the {len(reference.lines)} that --print_input gives"
        )
    return lines


def _print(lines: list[str]) -> None:
    sys.stdout.buffer.write("".join(f"{line}\n" for line in lines).encode())


def _as_text(name: str, system: str, result: Scores) -> Iterator[str]:
    def row(title: str, rate: Rate) -> str:
        return f"{title:<28}{rate.percent:6.1f}{rate.low:8.1f} to{rate.high:6.1f}{rate.total:>10,}"

    yield f"{system} on {name}\n\n{'':<28}{'%':>6}{'95% interval':>17}{'of':>10}"
    for measure, title in _TITLES.items():
        if measure in result.measures:
            yield row(title, result.measures[measure])
        if measure == "strict":
            yield from (row(f"  {genre}", rate) for genre, rate in result.genres.items())
    yield f"\n{'Wrong words':<28}{len(result.errors):6,}"
    for kind, count in result.kinds().items():
        yield f"  {kind:<26}{count:6,}{count / len(result.errors):8.0%}"


def _as_json(name: str, system: str, result: Scores) -> Iterator[str]:
    def plain(rates: dict[str, Rate]) -> dict[str, dict[str, float]]:
        return {key: rate._asdict() for key, rate in rates.items()}

    fields = {"reference": name, "system": system, "measures": plain(result.measures)}
    yield json.dumps(
        {**fields, "genres": plain(result.genres), "errors": result.kinds()}, ensure_ascii=False
    )


def _error_rows(reference: Reference, result: Scores) -> Iterator[str]:
    yield "kind\tgenre\tline\tfound\tanswer\tcontext\n"
    for item, word, verdict in sorted(result.errors, key=lambda error: str(error.verdict.kind)):
        start, end = max(0, item.start - _CONTEXT_CHARACTERS), item.end + _CONTEXT_CHARACTERS
        context = " ".join(reference.lines[item.line][start:end].split())
        fields = verdict.kind, item.genre, item.line + 1, word, verdict.answer, context
        yield "\t".join(map(str, fields)) + "\n"


if __name__ == "__main__":
    sys.exit(main())
