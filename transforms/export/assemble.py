"""Joins the staged parts, in order, into the single files that trainers want."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

import apache_beam as beam
from apache_beam.transforms.combiners import ToList

from transforms.errors import JobError
from transforms.export import correct
from transforms.export.plan import Plan
from transforms.export.stage import KEPT, Receipt, dropped_texts, staged
from transforms.export.transcripts import SayTranscripts
from wilddiacs.speech import pages
from wilddiacs.speech.reasons import Reason
from wilddiacs.speech.splits import SPLITS

_EXAMPLES = 5


class Assemble(beam.PTransform[Any, Any]):
    """Takes receipts, and the comparison that `Pick` made, if any. `export.json` comes last."""

    def __init__(self, plan: Plan, coverage: Any = None) -> None:
        super().__init__()
        self._plan = plan
        self._coverage = coverage and beam.pvalue.AsSingleton(coverage)

    def expand(self, receipts: Any) -> Any:
        listed = receipts | "AllReceipts" >> ToList()
        written = (
            listed
            | "Files" >> beam.FlatMap(_files, self._plan)
            | "Spread" >> beam.Reshuffle()
            | "Join" >> beam.Map(_join, self._plan)
        )
        # As a side input, it makes the last step wait for every file.
        names = beam.pvalue.AsList(written)
        transcripts = beam.pvalue.AsList(listed | SayTranscripts(self._plan))
        return listed | "Finish" >> beam.Map(
            _finish, names, transcripts, self._coverage, self._plan
        )


def _files(receipts: list[Receipt], plan: Plan) -> Iterator[Any]:
    """Each file's name, and the parts that have rows for it."""
    for number, run in enumerate(plan.runs):
        found = sum(receipt.part.sentences for receipt in receipts if receipt.part.run == number)
        if found != run.sentences:
            raise JobError(
                f"{run.root}/sentences holds {found:,} sentences where run.json counts "
                f"{run.sentences:,}: a file there was cut or replaced"
            )
    receipts = sorted(receipts, key=lambda receipt: receipt.part.order)
    for name, (_, split) in plan.manifests.items():
        yield name, [r.part.name for r in receipts if (r.kept[split] if split else r.kept)]


def _join(wanted: Any, plan: Plan) -> str:
    name, parts = wanted
    kind, split = plan.manifests[name]
    rows = (row for part in parts for row in staged(part, plan) if split in (None, row.split))
    with plan.claim.create(f"{plan.root}/{name}") as file:
        kind.write(file, rows, plan.audio_dir)
    return str(name)


def _finish(
    receipts: list[Receipt], _: list[str], transcripts: list[Any], coverage: Any, plan: Plan
) -> None:
    dropped, words, kept, milliseconds = (
        sum((getattr(receipt, name) for receipt in receipts), Counter[str]())
        for name in Receipt._fields[1:]
    )
    summary = {
        **plan.describe(),
        "sentences": kept.total() + dropped.total(),
        "words": words.total(),
        "kept": {
            "sentences": kept.total(),
            "words": words[KEPT],
            "seconds": milliseconds.total() / 1000,
        },
        "splits": {
            split: {"sentences": kept[split], "seconds": milliseconds[split] / 1000}
            for split in SPLITS
        },
        "dropped": {reason.value: dropped[reason] for reason in Reason},
        "dropped_words": {reason.value: words[reason] for reason in Reason},
        "coverage": coverage,
        "manifests": sorted(transcripts, key=lambda manifest: manifest["file"]),
    }
    if plan.corrections:
        outcomes = (outcome for receipt in receipts for outcome in receipt.part.outcomes)
        summary["corrections"] = correct.summarize(plan.corrections, outcomes)
    written = json.dumps(summary, indent=2).encode() + b"\n"
    if plan.read_summary() != json.loads(written):  # A retry finds it there, and the claim gone.
        page = pages.report(summary, _examples(receipts, plan))
        plan.claim.write(f"{plan.root}/{pages.REPORT}", page.encode())
        plan.claim.write(plan.summary, written)
    plan.tidy_folder()


def _examples(receipts: list[Receipt], plan: Plan) -> dict[str, list[str]]:
    """For each outcome, a few rows from all through the part that has the most."""
    examples: dict[str, list[str]] = {KEPT: []}
    receipts = sorted(receipts, key=lambda receipt: receipt.part.order)
    for outcome in KEPT, *Reason:
        counts = [r.kept.total() if outcome == KEPT else r.dropped[outcome] for r in receipts]
        if any(counts):
            part = receipts[counts.index(max(counts))].part.name
            if outcome == KEPT:
                texts = [row.text for row in staged(part, plan)]
            else:
                texts = dropped_texts(outcome, part, plan)
            examples[outcome] = texts[:: -(-len(texts) // _EXAMPLES)]
    return examples
