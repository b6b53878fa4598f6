"""Adds up all receipts, new and kept, into the statistics, the report and `run.json`."""

import json
import platform
from collections.abc import Iterable, Iterator
from itertools import islice

import apache_beam as beam
from apache_beam.pvalue import PCollection
from apache_beam.transforms.combiners import ToList

from transforms.inputs import load_sources
from transforms.store import storage
from transforms.store.folder import Folder, Job, part_order
from transforms.store.schemas import GENRES, STATISTICS, AvroBuffer, Record
from transforms.summary import COUNTS, SURVEY_COUNTS, Summary, Tally
from wilddiacs.report import columns, hint_study, page

MOST_GENRES = 1000
"""With more, the field holds something other than a genre. The rest count only in the total."""


class Finish(beam.PTransform[PCollection[str], PCollection[str]]):
    """Takes the names of all parts. `listed` holds what was skipped before any file was read."""

    def __init__(self, folder: Folder, job: Job, listed: Summary) -> None:
        super().__init__()
        self._arguments = folder, job, listed

    def expand(self, parts: PCollection[str]) -> PCollection[str]:
        run: PCollection[str] = parts | ToList() | beam.Map(finish, *self._arguments)
        return run


def finish(parts: Iterable[str], folder: Folder, job: Job, listed: Summary) -> str:
    names = sorted(set(parts), key=part_order)
    folder.settle(names)
    summary, total, statistics = Summary(), Tally(), AvroBuffer(STATISTICS)
    summary.add(listed)
    listing = load_sources(storage.read(folder.listing))
    sources = columns.Sources({source.name: source.size for source in listing})
    for source, tally in _sources(names, folder, summary):
        tally.counts["files_incomplete"] = min(tally.counts["files_incomplete"], 1)
        statistics.extend(_records({"source": source}, tally, folder))
        sources.add(source, tally.input)
        total.add(tally)
    statistics.extend(_records({"source": None}, total, folder))
    folder.write(folder.statistics, statistics.to_bytes())
    genres = AvroBuffer(GENRES)
    for genre, tally in sorted(summary.genres.items()):
        genres.extend(_records({"genre": genre}, tally, folder))
    folder.write(folder.genres, genres.to_bytes())
    run = {
        **job,
        "versions": {"apache_beam": beam.__version__, "python": platform.python_version()},
        "parts": len(names),
        "counts": {
            name: total.counts[name] for name in (SURVEY_COUNTS if folder.is_survey else COUNTS)
        },
        "skipped": {
            reason: {"count": count, "examples": summary.skipped_examples[reason]}
            for reason, count in sorted(summary.skipped.items())
        },
        "first_rejects": summary.reject_examples,
    }
    if not folder.is_survey:
        run["hint_sample"] = hint_study.figures(summary.findings.hints)
    by_genre = {genre: tally.input for genre, tally in summary.genres.items()}
    output = None if folder.is_survey else total.output
    report = page.Report(run, total.input, output, sources, by_genre, summary.findings)
    folder.write(folder.report, page.render(report).encode())
    # Last of all: this file says that the folder is finished.
    folder.write(folder.run, json.dumps(run, ensure_ascii=False, indent=2).encode() + b"\n")
    return folder.run


def _sources(parts: list[str], folder: Folder, summary: Summary) -> Iterator[tuple[str, Tally]]:
    """Adds each receipt to `summary`, and takes out the sources that are complete.

    A source's parts are consecutive, so memory does not grow with the number of sources.
    """
    for part in parts:
        receipt = Summary.from_json(storage.read(folder.receipt(part)))
        for source in sorted(summary.sources.keys() - receipt.sources.keys()):
            yield source, summary.sources.pop(source)
        summary.add(receipt)
        summary.genres = dict(islice(summary.genres.items(), MOST_GENRES))
        summary.transcripts.clear()
        summary.findings.forget_rare_words()
    for source in sorted(summary.sources):
        yield source, summary.sources.pop(source)


def _records(key: Record, tally: Tally, folder: Folder) -> Iterator[Record]:
    yield {**key, "side": "input", **tally.input.table()}
    if not folder.is_survey:
        yield {**key, "side": "output", **tally.output.table()}
