"""A job from a corpus to an output folder, with any steps between reading and counting."""

import argparse
import dataclasses
import hashlib
from collections.abc import Sequence
from typing import Any

import apache_beam as beam
from apache_beam.options.pipeline_options import PipelineOptions

import wilddiacs
from pipelines.launch import cli, runner
from transforms import shard
from transforms.count import Count
from transforms.finish import Finish
from transforms.inputs import dump_sources, find_inputs
from transforms.read import Read
from transforms.store import storage
from transforms.store.folder import Folder, Job
from transforms.store.schemas import FORMAT_VERSION
from transforms.summary import Summary
from transforms.write import Write
from transforms.write_back import WriteBack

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
        sources, folder = self._inputs.sources, self._folder
        listing = dump_sources(sources)
        job = self._describe(description, listing)
        planned = runner.worker_count(self._options)
        lanes = shard.plan(sources, planned)
        run = runner.Launch(self._options, min(planned, len(lanes)))
        self._wire(run.pipeline, steps, job, planned)

        if runner.is_dry_run(self._options):
            folder.check(job, self._overwrite)
        elif not folder.claim(job, listing, self._overwrite):
            cli.say("This job has already finished. --overwrite would run it again.")
            return self._report()
        else:
            kept = folder.count_receipts()
            resuming = f", keeping {_many(kept, 'finished part')}" if kept else ""
            size = job["inputs"]["bytes"] / 1e6
            cli.say(f"Reading {_many(len(sources), 'file')} ({size:,.1f} MB){resuming}")

        expected = round(sum(lane.expected_parts for lane in lanes))
        if run.run(lambda: _progress(folder.count_receipts(), expected)):
            return self._report()
        print(runner.left_unwatched(self._options, folder.run))
        return cli.OK

    def _wire(self, pipeline: beam.Pipeline, steps: Sequence[Step], job: Job, workers: int) -> None:
        folder, listed = self._folder, Summary()
        for skipped in self._inputs.skipped:
            listed.skip(skipped)
        read = pipeline | shard.Shard(folder.listing, workers) | Read(self._reading, folder)
        batches = read.batches
        for step in steps:
            batches |= step
        written = batches | Count(folder.is_survey) | Write(folder)
        parts = (written, read.kept) | "AllParts" >> beam.Flatten()
        if not folder.is_survey:
            parts |= WriteBack(self._reading, folder)
        _ = parts | Finish(folder, job, listed)

    def _describe(self, description: Job, listing: bytes) -> Job:
        sources = self._inputs.sources
        return {
            "wilddiacs": wilddiacs.__version__,
            "format_version": FORMAT_VERSION,
            **description,
            "options": dataclasses.asdict(self._reading) | description.get("options", {}),
            "inputs": {
                "files": len(sources),
                "bytes": sum(source.size for source in sources),
                "fingerprint": hashlib.sha256(listing).hexdigest(),
            },
        }

    def _report(self) -> int:
        run = self._folder.read_run()
        if run is None:
            raise cli.Stopped(f"there is no {self._folder.run}: can the workers reach that folder?")
        print(storage.printable(_summary(run, self._folder)))
        return cli.INCOMPLETE if run["counts"]["files_incomplete"] else cli.OK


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
    if counts["rejects"]:
        lines.append(
            f"{_many(counts['rejects'], 'reject')}; "
            f"{_many(counts['files_incomplete'], 'file')} could not be read whole:"
        )
    for reject in run["first_rejects"]:
        line = f", line {reject['line']}" if reject["line"] else ""
        lines.append(f"  {reject['source']}{line}: {reject['reason']}")
    if any(storage.walk(folder.manifests)):
        lines.append(f"Your manifests, diacritized, are in {folder.manifests}")
    lines += [f"The report is {folder.report}", f"The results are in {folder.root}"]
    return "\n".join(lines)


def _many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
