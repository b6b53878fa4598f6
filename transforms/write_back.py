"""Gives back each TTS manifest among the inputs, with the text diacritized."""

import posixpath
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import Any

import apache_beam as beam
from apache_beam.pvalue import PCollection

from transforms.inputs import Source, load_sources
from transforms.read import source_blocks
from transforms.store import storage
from transforms.store.folder import Folder
from transforms.store.schemas import read_avro
from transforms.summary import Summary
from wilddiacs.arabic.tokens import split_sentences
from wilddiacs.corpora import ReadOptions, names
from wilddiacs.corpora.records import Rows

_Marked = dict[tuple[str, str], str]
"""From a document and a sentence as written to the sentence diacritized."""


class WriteBack(beam.PTransform[PCollection[str], PCollection[str]]):
    """Takes the names of all parts, and gives them again once the manifests are written."""

    def __init__(self, options: ReadOptions, folder: Folder) -> None:
        super().__init__()
        self._options = options
        self._folder = folder

    def expand(self, parts: PCollection[str]) -> PCollection[str]:
        folder = self._folder
        sources = parts.pipeline | beam.Impulse() | "List" >> beam.FlatMap(_sources, folder)
        holders = parts | "Locate" >> beam.FlatMap(_sources_in, folder)
        # It has no elements, but a step that combines all parts now waits for it too.
        written = (
            (sources, holders)
            | beam.CoGroupByKey()
            | "Write" >> beam.FlatMap(_write_back, self._options, folder)
        )
        after: PCollection[str] = (parts, written) | beam.Flatten()
        return after


def _sources(_: bytes, folder: Folder) -> Iterator[tuple[str, Any]]:
    """Each with its path below the folder that holds them all, since many are `metadata.csv`."""
    sources = load_sources(storage.read(folder.listing))
    common = posixpath.commonprefix([source.name for source in sources]).rfind("/") + 1
    for source in sources:
        if not source.fault and not names.is_book(source.name):
            yield source.name, (source, source.name[common:])


def _sources_in(part: str, folder: Folder) -> Iterator[tuple[str, str]]:
    for source in Summary.from_json(storage.read(folder.receipt(part))).sources:
        yield source, part


def _write_back(joined: Any, options: ReadOptions, folder: Folder) -> list[str]:
    _, (listed, parts) = joined
    for source, relative in listed:
        marked = None
        for name, stretches in groupby(_manifests(source, options), lambda rows: rows.name):
            marked = marked or _read_marked(source, list(parts), folder)
            with storage.create(f"{folder.manifests}/{_place(relative, name)}") as file:
                for rows in stretches:
                    file.write(rows.rewrite(partial(_replace, marked)))
    return []


def _manifests(source: Source, options: ReadOptions) -> Iterator[Rows]:
    """Gives up at once on a source whose first text is no manifest: it may be a whole corpus."""
    found = False
    for block in source_blocks(source, options):
        if block.manifest and block.size:
            found = True
            yield block.manifest
        elif block.size and not found:
            return


def _read_marked(source: Source, parts: Sequence[str], folder: Folder) -> _Marked:
    return {
        (record["doc_id"], record["text"]): record["diacritized"]
        for part in parts
        for record in read_avro(folder.sentences(part))
        if record["source"] == source.name
    }


def _replace(marked: _Marked, doc_id: str, line: str) -> str:
    return "".join(marked.get((doc_id, text), text) for text in split_sentences(line)) or line


def _place(source: str, manifest: str) -> str:
    """A member of an archive goes below the archive's name, and cannot climb out."""
    path = names.uncompressed(source)
    if manifest != posixpath.basename(path):
        path = f"{source.removesuffix('.*')}/{manifest}"
    return "/".join(step for step in path.split("/") if step not in ("", ".", ".."))
