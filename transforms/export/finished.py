"""Reads the rows of a finished export, for review."""

import json
import posixpath
from collections.abc import Callable, Iterator
from typing import Any

import pyarrow.parquet as pq

from transforms.errors import JobError
from transforms.store import storage
from wilddiacs.arabic import script
from wilddiacs.review.doubts import Row
from wilddiacs.speech.manifests import FORMAT_VERSION, ROWS

_COLUMNS = ["id", "full_text", "written", "source", "word_confidences", "reviewed"]


class FinishedExport:
    def __init__(self, root: str) -> None:
        """Refuses a folder that is not a whole export."""
        self._root, summary = root, f"{root}/export.json"
        try:
            self._summary = json.loads(storage.read(summary)) if storage.exists(summary) else {}
            version, self.size = self._summary["format_version"], self._summary["kept"]["sentences"]
        except (ValueError, KeyError, TypeError):
            raise JobError(
                f"--input: {storage.printable(root)} is not the --output of a finished "
                "python -m pipelines.export"
            ) from None
        if version > FORMAT_VERSION:
            raise JobError(f"--input: {root} was written by a later wilddiacs: upgrade")

    def unreviewed(self, judge: Callable[[str], list[float]]) -> Iterator[Row]:
        """`judge` gives a text's word confidences, which the first release did not store."""
        name = f"{ROWS.stem}.{ROWS.suffix}"
        if name not in self._summary["files"]:
            for row_id, text in self._first_release_rows():
                yield Row(row_id, text, script.strip_marks(text), "", judge(text))
            return
        for row in self._parquet(name, _COLUMNS):
            if not row["reviewed"]:
                source = posixpath.basename(row["source"])
                yield Row(
                    row["id"], row["full_text"], row["written"], source, row["word_confidences"]
                )

    def _first_release_rows(self) -> Iterator[tuple[str, str]]:
        options = self._summary["options"]
        kind = options["format"]
        if kind == "text" or (kind == "piper" and options["pausal"]):
            raise JobError(f"--input: {self._root} lacks the ids or the endings: export it again")
        if kind == "parquet":
            rows = self._parquet("sentences.parquet", ["id", "full_text"])
            yield from ((row["id"], row["full_text"]) for row in rows)
            return
        path = f"{self._root}/{'manifest.json' if kind == 'nemo' else 'metadata.csv'}"
        with storage.explained("read", path), storage.open_binary(path) as file:
            for line in map(bytes.decode, iter(file.readline, b"")):
                if kind == "nemo":
                    clip, text = map(json.loads(line).get, ("audio_filepath", "text"))
                else:
                    clip, text, *_ = line.rstrip("\r\n").split("|")
                yield posixpath.basename(clip).removesuffix(".wav"), text

    def _parquet(self, name: str, columns: list[str]) -> Iterator[dict[str, Any]]:
        path = f"{self._root}/{name}"
        with storage.explained("read", path), storage.open_binary(path) as file:
            for batch in pq.ParquetFile(file).iter_batches(5000, columns=columns):
                yield from batch.to_pylist()
