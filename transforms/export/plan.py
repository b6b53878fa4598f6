"""What an export was asked to do, and where its files go."""

import json
import os
import re
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

import wilddiacs
from transforms.errors import JobError
from transforms.export.correct import CorrectionsFile
from transforms.export.run import Run
from transforms.store import storage
from transforms.store.claim import ADVICE, Claim, check_is_folder, paths_in, read_description
from transforms.store.own_files import EXPORT_FOLDERS, EXPORTED_TRANSCRIPTS
from wilddiacs.speech import pages
from wilddiacs.speech.manifests import (
    FORMAT_VERSION,
    FORMATS,
    PHONEME_LIST,
    ROWS,
    Format,
    with_phonemes,
)
from wilddiacs.speech.pausal import pausal_text
from wilddiacs.speech.phonemes import ipa
from wilddiacs.speech.screening import Filters
from wilddiacs.speech.splits import SPLITS, Splitter

TRANSCRIPTS = EXPORTED_TRANSCRIPTS
"""The folders for recordings that exist: with text, with phonemes, and what could not be said."""
_WORKING = re.compile(r"dropped/[a-z_]+/part-[\d-]+\.jsonl\.gz|_export/part-[\d-]+(\.rows)?\.avro")


@dataclass(frozen=True)
class Plan:
    """`root` is absolute, or a URL. The other names are the flags'."""

    runs: tuple[Run, ...]
    root: str
    format: str
    audio_dir: str
    filters: Filters
    splitter: Splitter
    keep_repeats: bool
    pausal: bool
    phonemes: bool
    stress: bool
    hours: float | None
    expansions: dict[str, str]
    """From --lexicon."""
    blocked: tuple[str, ...]
    corrections: tuple[CorrectionsFile, ...] = ()

    @property
    def sentences(self) -> int:
        return sum(run.sentences for run in self.runs)

    def said(self, spoken: str) -> str:
        return pausal_text(spoken) if self.pausal else spoken

    def ipa(self, said: str) -> str:
        return ipa(said, self.stress)

    def describe(self) -> dict[str, Any]:
        """All that decides the results. It is the first half of `export.json`."""
        options = asdict(self)
        del options["runs"], options["root"]
        options |= options.pop("filters") | options.pop("splitter")
        options["corrections"] = [storage.printable(file.path) for file in self.corrections]
        inputs = [
            {"path": storage.printable(r.root), "fingerprint": r.digest, "sentences": r.sentences}
            for r in self.runs
        ]
        return {
            "wilddiacs": wilddiacs.__version__,
            "format_version": FORMAT_VERSION,
            "input": inputs[0],
            "inputs": inputs,
            "options": options,
            "files": self.files,
        }

    @property
    def manifests(self) -> dict[str, tuple[Format, str | None]]:
        """Each file of rows by its name, with its format and the one split that it may have."""
        kinds = [FORMATS[self.format]]
        if self.phonemes and self.format != "parquet":
            kinds.append(with_phonemes(kinds[0]))
        whole = [*kinds, ROWS, pages.SCRIPT, *[PHONEME_LIST] * self.phonemes]
        return {
            **{f"{kind.stem}.{kind.suffix}": (kind, None) for kind in whole},
            **{f"{split}.{kind.suffix}": (kind, split) for kind in kinds for split in SPLITS},
        }

    @property
    def files(self) -> list[str]:
        return sorted([*self.manifests, pages.REPORT])

    def dropped(self, reason: str, part: str) -> str:
        return f"{self.root}/dropped/{reason}/{part}.jsonl.gz"

    def judged(self, part: str) -> str:
        return f"{self.root}/_export/{part}.rows.avro"

    def staged(self, part: str) -> str:
        return f"{self.root}/_export/{part}.avro"

    @property
    def summary(self) -> str:
        """Written last: it says that the export has finished."""
        return f"{self.root}/export.json"

    @property
    def claim(self) -> Claim:
        return Claim.of(self.root, "_export", self.describe())

    @property
    def unfinished(self) -> str:
        """Exists while an export is unfinished, and says that the files are ours."""
        return f"{self.root}/_export/unfinished.json"

    def read_summary(self) -> dict[str, Any] | None:
        """None unless an export has finished here."""
        return read_description(self.summary)

    def check_folder(self, overwrite: bool) -> list[str]:
        """The files to remove first. A `metadata.csv` that is there may be a user's own work."""
        check_is_folder(self.root)
        unfinished = read_description(self.unfinished)
        earlier = (self.read_summary() or unfinished or {}).get("files", [])
        names = {"export.json", *earlier, *self.files}
        paths = paths_in(self.root, EXPORT_FOLDERS)
        found = {path: storage.final_name(path).removeprefix(f"{self.root}/") for path in paths}
        ours = [path for path, name in found.items() if name in names or _is_ours(name)]
        restarts = unfinished and self.summary not in ours and earlier == self.files
        if ours and not (overwrite or restarts):
            what = "an export" if earlier else found[min(ours)]
            raise JobError(f"{self.root} already holds {what}: {ADVICE}")
        return ours

    def clear_folder(self, overwrite: bool, _ticket: bytes) -> None:
        ours = self.check_folder(overwrite)
        storage.delete(path for path in ours if path == self.summary)
        storage.delete(path for path in ours if path != self.summary)
        self.claim.write(self.unfinished, json.dumps(self.describe()).encode())

    def tidy_folder(self) -> None:
        """Removes the staged parts and the claim, and the local folders that are left empty."""
        storage.delete(file.path for file in storage.walk(f"{self.root}/_export"))
        for name in EXPORT_FOLDERS:
            for folder, _, _ in os.walk(f"{self.root}/{name}", topdown=False):
                with suppress(OSError):
                    os.rmdir(folder)


def _is_ours(name: str) -> bool:
    folder, is_below, _ = name.partition("/")
    return bool(_WORKING.fullmatch(name) or (is_below and folder in TRANSCRIPTS))
