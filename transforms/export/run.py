"""The finished run that an export reads."""

import hashlib
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from transforms.errors import JobError
from transforms.store import storage
from transforms.store.folder import Folder, part_order
from transforms.store.schemas import FORMAT_VERSION, Record
from wilddiacs.corpora import ReadOptions

_PART = re.compile(r"/sentences/(part-\d+-\d+)\.avro$")


@dataclass(frozen=True)
class Run:
    root: str
    sentences: int
    digest: str
    expansions: dict[str, str]
    """The abbreviations and Latin names of the run's --lexicon."""
    reading: ReadOptions
    """How to read the manifests that it wrote back."""

    @classmethod
    def open(cls, root: str) -> Self:
        """Refuses a folder that is not a whole run of the main job."""
        run = None if storage.describe(root) else Folder(root).read_run()
        if run is None or run.get("command") != "diacritize":
            raise JobError(
                f"--input: {storage.printable(root)} is not the --output of a finished "
                "python -m pipelines.diacritize"
            )
        if run["format_version"] > FORMAT_VERSION:
            raise JobError(f"--input: {root} was written by wilddiacs {run['wilddiacs']}: upgrade")
        digest = hashlib.sha256(json.dumps(run, sort_keys=True).encode()).hexdigest()
        given = run.get("options", {})
        reading = ReadOptions(given.get("format", "auto"), "utf-8", given.get("text_field", "text"))
        opened = cls(root, run["counts"]["sentences"], digest, run.get("expansions", {}), reading)
        if (found := len(opened.parts())) != run["parts"]:
            raise JobError(
                f"--input: {root}/sentences has {found} of its {run['parts']} files: "
                "run the main job again to restore them"
            )
        return opened

    def parts(self) -> list[str]:
        matches = (_PART.search(file.path) for file in storage.walk(f"{self.root}/sentences"))
        return sorted((match[1] for match in matches if match), key=part_order)

    def records(self, part: str) -> Iterator[Record]:
        return Folder(self.root).read_sentences(part)
