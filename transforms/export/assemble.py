"""Joins the staged parts, in order, into the single files that trainers want."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

import apache_beam as beam
from apache_beam.transforms.combiners import ToList

from transforms.errors import JobError
from transforms.export.parts import REASONS
from transforms.export.plan import Plan
from transforms.export.stage import Receipt, staged
from transforms.store import storage
from transforms.store.folder import part_order
from wilddiacs.speech.manifests import FORMATS, PHONEME_LIST
from wilddiacs.speech.splits import SPLITS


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
        return listed | "Finish" >> beam.Map(_finish, names, self._coverage, self._plan)


def _files(receipts: list[Receipt], plan: Plan) -> Iterator[Any]:
    """Each file's stem, and the parts that have rows for it."""
    found = sum(receipt.kept.total() + receipt.dropped.total() for receipt in receipts)
    if found != plan.run.sentences:
        raise JobError(
            f"{plan.run.root}/sentences holds {found:,} sentences where run.json counts "
            f"{plan.run.sentences:,}: a file there was cut or replaced"
        )
    receipts = sorted(receipts, key=lambda receipt: part_order(receipt.part))
    for split in SPLITS:
        yield split, [receipt.part for receipt in receipts if receipt.kept[split]]
    parts = [receipt.part for receipt in receipts if receipt.kept]
    yield FORMATS[plan.format].stem, parts
    if plan.phonemes:
        yield PHONEME_LIST.stem, parts


def _join(wanted: Any, plan: Plan) -> str:
    stem, parts = wanted
    kind = PHONEME_LIST if stem == PHONEME_LIST.stem else FORMATS[plan.format]
    name = f"{stem}.{kind.suffix}"
    rows = (row for part in parts for row in staged(part, plan))
    with storage.create(f"{plan.root}/{name}") as file:
        kind.write(file, (r for r in rows if stem not in SPLITS or r.split == stem), plan.audio_dir)
    return name


def _finish(receipts: list[Receipt], _: list[str], coverage: Any, plan: Plan) -> None:
    total = Receipt("", Counter(), Counter(), Counter())
    for receipt in receipts:
        total.dropped.update(receipt.dropped)
        total.kept.update(receipt.kept)
        total.milliseconds.update(receipt.milliseconds)
    summary = {
        **plan.describe(),
        "sentences": plan.run.sentences,
        "kept": {"sentences": total.kept.total(), "seconds": total.milliseconds.total() / 1000},
        "splits": {
            split: {"sentences": total.kept[split], "seconds": total.milliseconds[split] / 1000}
            for split in SPLITS
        },
        "dropped": {str(reason): total.dropped[reason] for reason in REASONS},
        "coverage": coverage,
    }
    storage.write(plan.summary, json.dumps(summary, indent=2).encode() + b"\n")
    plan.tidy_folder()
