"""Gives back each transcript among the inputs, with the text diacritized."""

import posixpath
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import Any

import apache_beam as beam
from apache_beam.pvalue import PCollection
from apache_beam.transforms.combiners import ToList

from transforms.inputs import Source, load_sources
from transforms.read import check_unchanged, source_blocks
from transforms.store import storage
from transforms.store.folder import Folder
from transforms.summary import Summary
from wilddiacs.arabic.tokens import split_sentences
from wilddiacs.corpora import ReadOptions, names

_Marked = dict[tuple[str, str], str]
"""From a document and a sentence as written to the sentence diacritized."""


class WriteBack(beam.PTransform[PCollection[str], PCollection[str]]):
    """Takes the names of all parts, and gives them again once the transcripts are written."""

    def __init__(self, options: ReadOptions, folder: Folder) -> None:
        super().__init__()
        self._options = options
        self._folder = folder

    def expand(self, parts: PCollection[str]) -> PCollection[str]:
        folder = self._folder
        # It has no elements, but a step that combines all parts now waits for it too.
        written = (
            parts
            | "Locate" >> beam.FlatMap(_transcripts_in, folder)
            | ToList()
            | "List" >> beam.FlatMap(_transcripts, folder)
            | "Spread" >> beam.Reshuffle()
            | "Write" >> beam.FlatMap(_write_back, self._options, folder)
        )
        after: PCollection[str] = (parts, written) | beam.Flatten()
        return after


def _transcripts_in(part: str, folder: Folder) -> Iterator[tuple[str, str]]:
    for source in Summary.from_json(storage.read(folder.receipt(part))).transcripts:
        yield source, part


def _transcripts(located: Any, folder: Folder) -> Iterator[Any]:
    """Each with its parts, and its path below the folder of all inputs: many are `metadata.csv`."""
    parts = defaultdict(list)
    for name, part in located:
        parts[name].append(part)
    sources = load_sources(storage.read(folder.listing))
    common = posixpath.commonprefix([source.name for source in sources]).rfind("/") + 1
    for source in sources:
        if source.name in parts:
            yield source, source.name[common:], parts[source.name]


def _write_back(transcript: Any, options: ReadOptions, folder: Folder) -> list[str]:
    source, relative, parts = transcript
    marked = _read_marked(source, parts, folder)
    blocks = source_blocks(source, options)
    found = (block.manifest for block in blocks if block.manifest and block.size)
    for name, stretches in groupby(found, lambda rows: rows.name):
        with folder.create(f"{folder.manifests}/{_place(relative, name)}") as file:
            for rows in stretches:
                file.write(rows.rewrite(partial(_replace, marked)))
            check_unchanged(source)
    return []


def _read_marked(source: Source, parts: Sequence[str], folder: Folder) -> _Marked:
    return {
        (record["doc_id"], record["text"]): record["diacritized"]
        for part in parts
        for record in folder.read_sentences(part)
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
