"""A job from a corpus to an output folder, with any steps between reading and counting."""

import argparse
import dataclasses
import hashlib
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import apache_beam as beam
from apache_beam.options.pipeline_options import PipelineOptions

import wilddiacs
from pipelines.launch import cli, runner
from transforms import shard
from transforms.changes import Changes, compare
from transforms.count import Count
from transforms.errors import JobError
from transforms.finish import Finish
from transforms.inputs import Source, dump_sources, find_inputs, load_sources
from transforms.read import Read
from transforms.start import Start
from transforms.store import storage
from transforms.store.claim import ADVICE, Claim
from transforms.store.folder import WORKING, Folder, Job, part_order
from transforms.store.schemas import FORMAT_VERSION
from transforms.summary import Summary
from transforms.write import Write
from transforms.write_back import WriteBack
from wilddiacs.corpora import names

Step = beam.PTransform[Any, Any]


class CorpusJob:
    """Making one lists the inputs. `arguments` has those of `add_folders` and `add_reading`."""

    def __init__(
        self, arguments: argparse.Namespace, options: PipelineOptions, is_survey: bool = False
    ) -> None:
        self._options = options
        self._overwrite: bool = arguments.overwrite
        self._reading = cli.read_options(arguments)
        self._folder = Folder(storage.absolute(arguments.output), is_survey)
        self._inputs = find_inputs(arguments.input, ignore=self._folder.owns)

    @property
    def text_bytes(self) -> int:
        """A guess at the corpus's unpacked size, the same on every runner."""
        return sum(map(shard.text_bytes, self._inputs.sources))

    def run(self, steps: Sequence[Step], description: Job) -> int:
        """Returns the exit status. `description` has all else that decides the results."""
        with runner.holding(self._folder.root, self._options):
            job = self._describe(description)
            changes = self._changes(job)
            is_dry_run, damaged = runner.is_dry_run(self._options), []
            run = self._folder.read_run()
            if run and not self._overwrite and not changes.describe() and not is_dry_run:
                damaged = self._folder.damaged_parts(run)
                if not damaged:
                    return self._finished()
            if self._launch(steps, job, changes, damaged):
                return self._report()
        print(runner.left_unwatched(self._options, self._folder.run))
        return cli.OK

    def _changes(self, job: Job) -> Changes:
        """What can be kept of the folder's results. Refuses to remove any without --overwrite."""
        folder, anew = self._folder, Changes(self._inputs.sources)
        earlier = self._earlier_sources() if folder.is_alike(job) else None
        if earlier is None:
            folder.check(job, self._overwrite)
            return anew
        changes = compare(earlier, self._inputs.sources)
        if changes.removed and not self._overwrite:
            raise JobError(
                f"{folder.root} holds the results of other input files ({changes.describe()}): "
                f"{ADVICE} to drop those of the files that are gone"
            )
        is_repeat = self._overwrite and not changes.describe() and folder.read_run()
        return anew if is_repeat else changes

    def _earlier_sources(self) -> list[Source] | None:
        listing = self._folder.read_listing()
        with suppress(ValueError, TypeError):
            return load_sources(listing) if listing else None
        return None

    def _finished(self) -> int:
        cli.say("This job has already finished. --overwrite would run it again.")
        if runner.makes_template(self._options):  # Without one, the launch would count as failed.
            nothing = runner.Launch(self._options, 1)
            _ = nothing.pipeline | beam.Impulse() | "AlreadyFinished" >> beam.Map(len)
            nothing.run(str)
        return self._report()

    def _announce(self, changes: Changes, damaged: list[str]) -> None:
        if told := changes.describe():
            cli.say(f"The input is not as it was ({told})")
        if damaged:
            cli.say(f"Redoing {_many(len(damaged), 'damaged part')}, such as {damaged[0]}")
        parts = set(self._folder.parts()) - set(damaged)
        kept = sum(part_order(part)[0] in changes.kept for part in parts)
        resuming = f", keeping {_many(kept, 'finished part')}" if kept else ""
        size = sum(source.size for source in changes.sources) / 1e6
        cli.say(f"Reading {_many(len(changes.sources), 'file')} ({size:,.1f} MB){resuming}")

    def _launch(
        self, steps: Sequence[Step], job: Job, changes: Changes, damaged: list[str]
    ) -> bool:
        listing = dump_sources(changes.sources)
        claim = Claim.of(self._folder.root, WORKING, job, listing)
        folder = dataclasses.replace(self._folder, owner=claim)
        planned = runner.worker_count(self._options)
        lanes = shard.plan(changes.sources, planned, changes.kept)
        run = runner.Launch(self._options, min(planned, len(lanes)))
        clear = partial(folder.clear, job, changes.kept, self._overwrite)
        start = run.pipeline | Start(claim, clear)
        self._wire(start | shard.Shard(folder.listing, planned, changes.kept), steps, job, folder)
        if not runner.is_dry_run(self._options):
            self._announce(changes, damaged)
        expected = round(sum(lane.expected_parts for lane in lanes))
        return run.run(lambda: _progress(folder.count_receipts(), expected), claim, listing)

    def _wire(self, lanes: Any, steps: Sequence[Step], job: Job, folder: Folder) -> None:
        listed = Summary()
        for skipped in self._inputs.skipped:
            listed.skip(skipped)
        read = lanes | Read(self._reading, folder)
        batches = read.batches
        for step in steps:
            batches |= step
        written = batches | Count(folder.is_survey) | Write(folder)
        parts = (written, read.kept) | "AllParts" >> beam.Flatten()
        if not folder.is_survey:
            parts |= WriteBack(self._reading, folder)
        _ = parts | Finish(folder, job, listed)

    def _describe(self, description: Job) -> Job:
        sources = self._inputs.sources
        return {
            "wilddiacs": wilddiacs.__version__,
            "format_version": FORMAT_VERSION,
            **description,
            "options": dataclasses.asdict(self._reading) | description.get("options", {}),
            "inputs": {
                "files": len(sources),
                "bytes": sum(source.size for source in sources),
                "fingerprint": hashlib.sha256(dump_sources(sources)).hexdigest(),
            },
        }

    def _report(self) -> int:
        run = self._folder.read_run()
        if run is None:
            raise cli.Stopped(f"there is no {self._folder.run}: can the workers reach that folder?")
        print(storage.printable(_summary(run, self._folder)))
        counts = run["counts"]
        if counts["lines"] == counts["lines_blank"]:
            reasons = "".join(f"\n  skipped: {reason}" for reason in run["skipped"])
            cli.say(f"error: no text was read{reasons}")
            return cli.INCOMPLETE
        return cli.INCOMPLETE if counts["files_incomplete"] else cli.OK


def _progress(done: int, expected: int) -> str:
    """How many parts a compressed file has is a guess until it has been read."""
    if done >= expected:
        return f"{_many(done, 'part')} done"
    return f"{done:,} of about {_many(expected, 'part')} done"


def _summary(run: dict[str, Any], folder: Folder) -> str:
    counts = run["counts"]
    lines = [
        f"Read {_many(counts['lines'], 'line')} of {_many(counts['files'], 'file')}; "
        f"{counts['wild_lines']:,} with WildDiacs."
    ]
    if counts.get("sentences"):
        lines.append(
            f"Diacritized {_many(counts['words'], 'word')} ({counts['unknown_words']:,} unknown) "
            f"in {_many(counts['sentences'], 'sentence')}."
        )
    if skipped := sum(entry["count"] for entry in run["skipped"].values()):
        lines.append(f"Skipped as not corpus text: {_many(skipped, 'file')}, listed in run.json.")
        lines += (
            f"  {entry['examples'][0]} is {why}"
            for why, entry in run["skipped"].items()
            if why in names.ADVISED
        )
    if counts["rejects"]:
        lines.append(
            f"{_many(counts['rejects'], 'reject')}; "
            f"{_many(counts['files_incomplete'], 'file')} could not be read whole:"
        )
    for reject in run["first_rejects"]:
        line = f", line {reject['line']}" if reject["line"] else ""
        lines.append(f"  {reject['source']}{line}: {reject['reason']}")
    if any(storage.walk(folder.manifests)):
        lines.append(f"Your transcripts, diacritized, are in {folder.manifests}")
    lines += [f"The report is {folder.report}", f"The results are in {folder.root}"]
    return "\n".join(lines)


def _many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
