"""Streams each lane's sources, and gives the text of its unfinished parts in batches."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

import apache_beam as beam
from apache_beam.pvalue import PCollection

from transforms.batch import Batch, Passage, Rejected
from transforms.errors import JobError
from transforms.inputs import Source
from transforms.shard import OVERHEAD_BYTES, Lane
from transforms.store import storage
from transforms.store.folder import Folder, part_name
from wilddiacs.corpora import (
    Block,
    Item,
    Line,
    ReadOptions,
    Reject,
    Skipped,
    open_pieces,
    read_blocks,
)

# Some 25,000 words, so that the network finds many sentences of each length to read together.
BATCH_CHARACTERS = 150_000
_LINE_OVERHEAD = 10


class _Placed(NamedTuple):
    """The `number`-th block of a source. An empty source has one with nothing in it."""

    part: str
    source: Source
    number: int
    block: Block


class Read(beam.PTransform[PCollection[Lane], Any]):
    """From `Lane`s to `.batches`, and `.kept`: the names of the parts that `folder` already has."""

    def __init__(self, options: ReadOptions, folder: Folder) -> None:
        super().__init__()
        self._read = _ReadFn(options, folder)

    def expand(self, lanes: PCollection[Lane]) -> Any:
        outputs = lanes | beam.ParDo(self._read).with_outputs("kept", main="batches")
        outputs.batches.element_type, outputs.kept.element_type = Batch, str
        return outputs


class _ReadFn(beam.DoFn):
    def __init__(self, options: ReadOptions, folder: Folder) -> None:
        self._options = options
        self._folder = folder

    def process(self, lane: Lane) -> Iterator[Any]:
        for part, blocks in groupby(_share(lane, self._options), lambda placed: placed.part):
            if self._folder.has_part(part):
                yield beam.pvalue.TaggedOutput("kept", part)
            else:
                yield from _batches(part, blocks)


def _share(lane: Lane, options: ReadOptions) -> Iterator[_Placed]:
    part = size = 0
    for source in lane.sources:
        if len(lane.sources) == 1:
            check_unchanged(source, may_grow=lane.count == 1)
        for number, block in enumerate(source_blocks(source, options)):
            if size >= lane.part_bytes:
                part, size = part + 1, 0
            size += block.size + OVERHEAD_BYTES
            if part % lane.count == lane.index:
                yield _Placed(part_name(lane.group, part), source, number, block)
        check_unchanged(source, may_grow=lane.count == 1)


def source_blocks(source: Source, options: ReadOptions) -> Iterator[Block]:
    """At least one. Bad content becomes a reject; a failing disk or network fails the bundle."""
    if fault := source.fault:
        yield Block(0, lambda: [Reject(source.name.rpartition("/")[2], None, fault)])
        return
    paths = [file.path for file in source.files]
    with storage.explained("read", source.name):
        blocks = read_blocks(source.name, lambda: open_pieces(paths, storage.open_binary), options)
        yield next(blocks, Block(0, tuple))
        yield from blocks


def _batches(part: str, blocks: Iterable[_Placed]) -> Iterator[Batch[None]]:
    batch: Batch[None] = Batch(part, 0)
    size = 0
    for _, source, number, block in blocks:
        batch.sources.setdefault(source.name, number == 0)
        if block.manifest and block.size:
            batch.transcripts.add(source.name)
        for place, item in enumerate(_items(source, block)):
            if size >= BATCH_CHARACTERS:
                yield batch
                batch, size = Batch(part, batch.index + 1), 0
            if isinstance(item, Skipped):
                member = "" if source.name.endswith(f"/{item.name}") else f": {item.name}"
                batch.skipped.append(item._replace(name=source.name + member))
                continue
            if isinstance(item, Line):
                batch.passages.append(Passage(source.name, f"{source.key}-{number}-{place}", item))
            else:
                batch.rejects.append(Rejected(source.name, item))
            size += len(item.text or "") + _LINE_OVERHEAD
    yield replace(batch, is_last=True)


def _items(source: Source, block: Block) -> Iterator[Item]:
    """If a parser raises an error, the rest of the block is rejected and the job goes on."""
    try:
        yield from block.parse()
    except MemoryError:
        raise
    except Exception as error:
        yield Reject(source.name.rpartition("/")[2], None, f"the reader failed: {error!r}"[:500])


def check_unchanged(source: Source, may_grow: bool = False) -> None:
    """A file that only grows, as a log does, loses nothing.

    But lanes that saw different bytes would not agree on where the parts begin.
    """
    for file in () if source.fault else source.files:
        now = storage.describe(file.path)
        if now is None:
            raise JobError(f"cannot read {storage.printable(file.path)}: No such file")
        if now.size < file.size or not (may_grow or now == file):
            raise JobError(f"{source.name} changed while it was being read")
