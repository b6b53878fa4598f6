"""Turns a finished run into a script to record, or a manifest to train a voice on."""

import argparse
import dataclasses
import io
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

import apache_beam as beam

from pipelines.launch import cli, cloud, runner
from transforms.errors import JobError
from transforms.export import correct
from transforms.export.assemble import Assemble
from transforms.export.parts import ListParts
from transforms.export.pick import Pick
from transforms.export.plan import TRANSCRIPTS, Plan
from transforms.export.repeats import FindRepeats
from transforms.export.run import Run
from transforms.export.say import Say
from transforms.export.stage import Stage
from transforms.start import Start
from transforms.store import storage
from wilddiacs.choosing.pronunciations import parse_lexicon
from wilddiacs.corpora import decode_lines
from wilddiacs.engines import EngineError
from wilddiacs.review.corrections import Problem
from wilddiacs.speech import pages
from wilddiacs.speech.duration import in_words
from wilddiacs.speech.manifests import FORMATS
from wilddiacs.speech.reasons import FLAGS
from wilddiacs.speech.screening import Filters
from wilddiacs.speech.splits import UNITS, Splitter

_Settings = TypeVar("_Settings", Filters, Splitter)


def _number(wanted: str, accepts: Callable[[float], bool]) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            if math.isfinite(value := float(text)) and accepts(value):
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not a number {wanted}")

    return parse


def _parser() -> cli.Parser:
    parser = cli.Parser("wilddiacs export", __doc__)
    add = parser.add_argument
    share = _number("from 0 to 1", lambda value: 0 <= value <= 1)
    positive = _number("above 0", lambda value: value > 0)
    not_negative = _number("from 0 up", lambda value: value >= 0)
    add(
        "--input",
        action="extend",
        nargs="+",
        required=True,
        type=cli.path,
        metavar="DIR",
        help="the main job's --output; may be repeated",
    )
    add("--output", required=True, type=cli.path, metavar="DIR2", help="a folder, local or gs://")
    parser.add_switch("--overwrite", "replace an earlier export in DIR2")
    add("--format", choices=FORMATS, default="ljspeech", help="(default: ljspeech)")
    add("--audio_dir", type=cli.path, help="where nemo's recordings will be (default: DIR2/wavs)")
    parser.add_switch("--pausal", "write the forms that a reader says at a pause")
    parser.add_switch("--phonemes", "also write each sentence in IPA")
    parser.add_switch("--stress", "mark each word's stress in the IPA")
    add("--lexicon", type=cli.path, metavar="FILE", help="how to say abbreviations and Latin names")
    add("--block", type=cli.path, metavar="FILE", help="drop rows with these words, one to a line")
    parser.add_corrections("a linguist's table of id and text, as `review` gives", required=False)
    parser.add_switch("--whole_sentences", "never cut a sentence")
    add("--hours", type=positive, metavar="N", help="pick a script this long that covers diphones")
    parser.add_switch("--keep_ill_formed", "keep sentences whose marks are not well-formed")
    parser.add_switch("--keep_repeats", "keep every copy of a sentence")
    for owner, name, kind, meaning in (
        (Filters, "min_confidence", share, "drop less confident rows"),
        (Filters, "min_seconds", not_negative, "drop shorter rows"),
        (Filters, "max_seconds", positive, "cut longer sentences"),
        (Filters, "syllables_per_second", positive, "the speaker's pace"),
        (Splitter, "validation_share", share, "of the documents"),
        (Splitter, "test_share", share, "of the documents"),
    ):
        default = getattr(owner, name)
        add(f"--{name}", type=kind, default=default, metavar="X", help=f"{meaning} ({default:g})")
    add(
        "--min_word_confidence",
        type=share,
        metavar="X",
        help="drop rows with a less confident word (default: follows --min_confidence)",
    )
    add("--split_by", choices=UNITS, default=Splitter.split_by, help="(default: document)")
    return parser


def _settings(kind: type[_Settings], given: argparse.Namespace) -> _Settings:
    return kind(**{field.name: getattr(given, field.name) for field in dataclasses.fields(kind)})


def _plan(given: argparse.Namespace) -> Plan:
    if given.min_seconds > given.max_seconds:
        raise JobError(
            f"--min_seconds {given.min_seconds:g} is above --max_seconds {given.max_seconds:g}"
        )
    if given.validation_share + given.test_share > 1:
        raise JobError("--validation_share and --test_share add up to more than 1")
    if given.audio_dir and given.format != "nemo":
        raise JobError("--audio_dir is only for --format=nemo: the others name no folder")
    if given.stress and not given.phonemes:
        raise JobError("--stress needs --phonemes")
    root, inputs = storage.absolute(given.output), list(map(storage.absolute, given.input))
    if len(set(inputs)) < len(inputs):
        raise JobError(f"--input: {max(inputs, key=inputs.count)} is given twice")
    audio_dir = storage.printable(storage.absolute(given.audio_dir or f"{root}/wavs"))
    return Plan(
        runs=tuple(map(Run.open, inputs)),
        root=root,
        format=given.format,
        audio_dir=audio_dir if given.format == "nemo" else "",
        filters=_settings(Filters, given),
        splitter=_settings(Splitter, given),
        keep_repeats=given.keep_repeats,
        pausal=given.pausal,
        phonemes=given.phonemes,
        stress=given.stress,
        hours=given.hours,
        expansions=_expansions(given.lexicon) if given.lexicon else {},
        blocked=tuple(_blocked(given.block)) if given.block else (),
        corrections=tuple(map(correct.CorrectionsFile.open, dict.fromkeys(given.corrections))),
    )


def _expansions(path: str) -> dict[str, str]:
    try:
        return parse_lexicon(storage.read(storage.absolute(path))).expansions
    except EngineError as error:
        raise JobError(f"--lexicon {path}: {error}") from None


def _blocked(path: str) -> Iterator[str]:
    for line in decode_lines(io.BytesIO(storage.read(storage.absolute(path)))):
        if line.error:
            raise JobError(f"--block {path}: line {line.number}: {line.error}")
        if entry := line.text.partition("#")[0].strip():
            yield entry


def _wire(pipeline: beam.Pipeline, plan: Plan, overwrite: bool) -> None:
    start = pipeline | Start(plan.claim, partial(plan.clear_folder, overwrite))
    parts, coverage = start | ListParts(plan) | Say(plan), None
    if not plan.keep_repeats:
        parts |= FindRepeats(plan)
    if plan.hours:
        parts, coverage = parts | Pick(plan, plan.hours)
    _ = parts | Stage(plan) | Assemble(plan, coverage)


def _export(argv: Sequence[str] | None) -> int:
    given, options = _parser().parse(argv)
    lists = filter(None, [given.lexicon, given.block, *given.corrections])
    cloud.check([*given.input, given.output, *lists], options)
    plan = _plan(given)
    parts = sum(len(run.parts()) for run in plan.runs)
    job = runner.Launch(options, min(runner.worker_count(options), parts))
    _wire(job.pipeline, plan, given.overwrite)
    with runner.holding(plan.root, options):
        plan.check_folder(given.overwrite)
        waited = job.run(lambda: f"exporting {plan.sentences:,} sentences", plan.claim)
    if waited:
        if (summary := plan.read_summary()) is None:
            raise cli.Stopped(f"there is no {plan.summary}: can the workers reach that folder?")
        refused = summary.get("corrections", {}).get("refused", [])
        for problem in refused:
            cli.say(str(Problem(**problem)))
        print(storage.printable("\n".join(_report(summary, plan))))
        return cli.INCOMPLETE if refused else cli.OK
    print(runner.left_unwatched(options, plan.summary))
    return cli.OK


def _report(summary: dict[str, Any], plan: Plan) -> Iterator[str]:
    kept, splits = summary["kept"], summary["splits"]
    yield (
        f"Kept {kept['words']:,} of {summary['words']:,} words, in {kept['sentences']:,} rows: "
        f"about {in_words(kept['seconds'])} of speech."
    )
    if dropped := {r: words for r, words in summary["dropped_words"].items() if words}:
        yield "Words dropped, and listed in dropped/:"
        for reason, count in sorted(dropped.items(), key=lambda item: -item[1]):
            yield f"  {count:>9,}  {reason:<15} {FLAGS.get(reason, '')}".rstrip()
    if not kept["sentences"]:
        yield "The export is empty." + " The flags above let more through." * bool(dropped)
    else:
        yield "Splits: " + ", ".join(f"{s} {n['sentences']:,}" for s, n in splits.items()) + "."
        yield from _advice(summary, plan)
    if plan.corrections:
        yield from correct.report(summary["corrections"])
    kind = FORMATS[plan.format]
    yield f"Where the words went: {plan.root}/{pages.REPORT}"
    yield f"Wrote {plan.root}/{kind.stem}.{kind.suffix}"
    if manifests := summary["manifests"]:
        as_text, as_phonemes, complaints = TRANSCRIPTS
        folders = " and ".join(
            f"{plan.root}/{name}" for name in (as_text, as_phonemes)[: 1 + plan.phonemes]
        )
        yield f"For your recordings, use your own manifests, with every row, in {folders}"
        if unsaid := sum(manifest["unsaid"] for manifest in manifests):
            yield f"Rows with something that could not be spelled out: {unsaid:,}, in {complaints}/"


def _advice(summary: dict[str, Any], plan: Plan) -> Iterator[str]:
    splitter = plan.splitter
    held_out = {"validation": splitter.validation_share, "test": splitter.test_share}
    shares = {"train": 1 - sum(held_out.values()), **held_out}
    if splitter.split_by == "document" and any(
        share > 0 and not summary["splits"][split]["sentences"] for split, share in shares.items()
    ):
        yield "A split is empty: there are too few documents. --split_by=line cuts finer."
    if coverage := summary["coverage"]:
        yield f"Of the {coverage['available_diphones']:,} diphones in the usable sentences:"
        for key, name in ("picked", "this script"), ("random", "a random pick as long"):
            once, often = coverage[key]["diphones"], coverage[key]["diphones_five_times"]
            yield f"  {name} has {once:,}, and {often:,} of them in five sentences or more"
        if summary["kept"]["seconds"] < 0.99 * 3600 * summary["options"]["hours"]:
            yield "The usable sentences do not fill --hours: all of them were kept."


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit status."""
    return cli.run_command(lambda: _export(argv), resumes=False)


if __name__ == "__main__":
    sys.exit(main())
