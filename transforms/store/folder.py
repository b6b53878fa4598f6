"""The output folder: its layout, and which job it belongs to.

A part is finished once its receipt exists, and the job once `run.json` does. Each is written
after all that it vouches for, so a kill at any moment leaves a folder that can be resumed.
"""

import io
import json
import re
from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import IO, Any, cast

import fastavro

from transforms.errors import JobError
from transforms.store import claim, receipts, storage
from transforms.store.claim import ADVICE, Claim
from transforms.store.receipts import Receipt
from transforms.store.schemas import REJECT, AvroBuffer, Record

Job = dict[str, Any]
"""All that decides the results, as JSON. It is the first half of `run.json`."""

WORKING = "_resume"

_PART = r"part-\d{5,}-\d{5,}"
_MANIFESTS = "diacritized_manifests"
FOLDERS = "sentences", "rejects", "statistics", WORKING, _MANIFESTS
_OF_A_PART = re.compile(rf"(?:sentences|rejects)/({_PART})\.avro|{WORKING}/({_PART})\.json")
_OURS = re.compile(
    rf"{_OF_A_PART.pattern}|statistics/statistics\.avro|run\.json|report\.html|genres\.avro"
    rf"|{WORKING}/((job|inputs)\.json|{claim.FILES})|{_MANIFESTS}/.+"
)
_RESULTS = re.compile(
    rf"(sentences|rejects|statistics)/[^/]*\.avro|genres\.avro|report\.html|{_MANIFESTS}/.+"
)
_PARALLEL_CHECKS = 4


def part_name(group: int, number: int) -> str:
    return f"part-{group:05}-{number:05}"


def part_order(part: str) -> tuple[int, ...]:
    return tuple(map(int, part.split("-")[1:]))


@dataclass(frozen=True)
class Folder:
    """`root` is absolute, or a URL. A survey's folder has no sentences.

    With an `owner`, every write fails once another job has taken the folder.
    """

    root: str
    is_survey: bool = False
    owner: Claim | None = None

    def sentences(self, part: str) -> str:
        return f"{self.root}/sentences/{part}.avro"

    def rejects(self, part: str) -> str:
        return f"{self.root}/rejects/{part}.avro"

    def receipt(self, part: str) -> str:
        return f"{self.root}/{WORKING}/{part}.json"

    @property
    def statistics(self) -> str:
        return f"{self.root}/statistics/statistics.avro"

    @property
    def genres(self) -> str:
        return f"{self.root}/genres.avro"

    @property
    def report(self) -> str:
        return f"{self.root}/report.html"

    @property
    def manifests(self) -> str:
        return f"{self.root}/{_MANIFESTS}"

    @property
    def run(self) -> str:
        return f"{self.root}/run.json"

    @property
    def listing(self) -> str:
        return f"{self.root}/{WORKING}/inputs.json"

    @property
    def job(self) -> str:
        return f"{self.root}/{WORKING}/job.json"

    def owns(self, path: str) -> bool:
        """Whether a job would give a file this name."""
        return bool(_OURS.fullmatch(self._relative(storage.final_name(path))))

    def create(self, path: str) -> AbstractContextManager[IO[bytes]]:
        return self.owner.create(path) if self.owner else storage.create(path)

    def write(self, path: str, data: bytes) -> None:
        with self.create(path) as file:
            file.write(data)

    def write_part(self, part: str, files: dict[str, bytes], summary: bytes) -> None:
        """`files` has the part's "sentences" and "rejects", where it has any."""
        for kind, data in files.items():
            self.write(self._file(kind, part), data)
        if "rejects" not in files:  # An earlier attempt may have met an error that did not recur.
            self._delete([self.rejects(part)])
        self.write(self.receipt(part), receipts.with_seals(summary, files))

    def has_part(self, part: str) -> bool:
        """Whether it is finished, and its files are still as they were written."""
        receipt = Receipt.read(self.receipt(part))
        if receipt is None:
            return False
        if receipt.files is None:
            return self.is_survey or self._count_sentences(part) == receipt.sentences
        paths = {self._file(kind, part): seal for kind, seal in receipt.files.items()}
        return all(storage.exists(p) and receipts.seal(storage.read(p)) == paths[p] for p in paths)

    def read_sentences(self, part: str) -> Iterator[Record]:
        data, receipt = storage.read(self.sentences(part)), Receipt.read(self.receipt(part))
        damaged = JobError(
            f"{self.sentences(part)} is damaged: run the main job again, which redoes that part"
        )
        if receipt and receipt.files and receipt.files.get("sentences") != receipts.seal(data):
            raise damaged
        try:
            yield from cast(Iterator[Record], fastavro.reader(io.BytesIO(data)))
        except Exception as error:  # A damaged length can even ask for too much memory.
            raise damaged from error

    def parts(self, kind: str = WORKING) -> list[str]:
        """Those that have a receipt, or else a file in the folder `kind`."""
        found = (self._part_of(file.path) for file in storage.walk(f"{self.root}/{kind}"))
        return sorted(filter(None, found), key=part_order)

    def count_receipts(self) -> int:
        return len(self.parts())

    def damaged_parts(self, run: dict[str, Any]) -> list[str]:
        """Of a finished job. It reads them all. With no receipts, one damaged part names all."""
        recorded = self.parts()
        with ThreadPoolExecutor(_PARALLEL_CHECKS) as pool:
            if len(recorded) == run["parts"]:
                whole = pool.map(self.has_part, recorded)
                return [part for part, ok in zip(recorded, whole, strict=True) if not ok]
            if self.is_survey:
                return []
            found = self.parts("sentences")
            counts = list(pool.map(self._count_sentences, found))
        total = sum(count or 0 for count in counts)
        is_whole = len(found) == run["parts"] and None not in counts
        if is_whole and total == run["counts"]["sentences"]:
            return []
        return [part for part in found if not self.has_part(part)] or [part_name(0, 0)]

    def settle(self, parts: Collection[str]) -> None:
        """Before `run.json`: makes sure that the folder holds these parts and no others."""
        files = (file for name in FOLDERS[:2] for file in storage.walk(f"{self.root}/{name}"))
        sizes = {file.path: file.size for file in files}
        for part in parts:
            receipt = Receipt.read(self.receipt(part))
            seals = (receipt.files or {}) if receipt else None
            if seals is None or any(sizes.get(self._file(k, part)) != seals[k][0] for k in seals):
                raise JobError(f"{part} in {self.root} was changed or removed while the job ran")
        known = {*parts, None}
        self._delete([path for path in self._paths() if self._part_of(path) not in known])
        if parts and not any(self.rejects(part) in sizes for part in parts):
            # The first part's went with its source, and rejects/*.avro must still match.
            self.write(self.rejects(min(parts, key=part_order)), AvroBuffer(REJECT).to_bytes())

    def read_run(self) -> dict[str, Any] | None:
        """The content of `run.json`, or None if the job has not finished."""
        return _read_ours(self.run)

    def differences(self, job: Job) -> list[str] | None:
        """From the job that the folder holds, or None if it holds none."""
        earlier = self.read_run() or _read_ours(self.job)
        return None if earlier is None else list(_differences(earlier, job))

    def is_alike(self, job: Job) -> bool:
        """Whether the folder's job is this one, but perhaps for its inputs."""
        return self.differences({key: job[key] for key in job if key != "inputs"}) == []

    def check(self, job: Job, overwrite: bool) -> None:
        """Refuses a folder that is another job's. Changes nothing."""
        claim.check_is_folder(self.root)
        differences = self.differences(job)
        if overwrite:
            return
        if differences is None:
            if any(_RESULTS.fullmatch(self._relative(path)) for path in self._paths()):
                raise JobError(f"{self.root} holds results of an unknown job: {ADVICE}")
        elif differences:
            told = ", ".join(differences)
            raise JobError(f"{self.root} holds another job's results ({told}): {ADVICE}")

    def claim(self, job: Job, listing: bytes, overwrite: bool) -> bool:
        """For a pipeline of your own: readies the folder, and tells whether any work is left.

        An unfinished run of the same job is resumed even with `overwrite`, so that repeating a
        command never throws work away.
        """
        self.check(job, overwrite)
        run, is_same = self.read_run(), self.differences(job) == []
        if run and is_same and not overwrite and not self.damaged_parts(run):
            return False
        resumes = is_same and not (run and overwrite) and self.read_listing() == listing
        self.clear(
            job, {part_order(part)[0] for part in self.parts() if resumes}, overwrite, listing
        )
        return True

    def read_listing(self) -> bytes | None:
        return storage.read(self.listing) if storage.exists(self.listing) else None

    def clear(self, job: Job, kept: Collection[int], overwrite: bool, listing: bytes) -> None:
        """Makes it the job's folder, with nothing of an earlier one but the `kept` groups' parts.

        What vouches for a file goes before it, and the old description stays until it is replaced.
        Transcripts are written over in any case, so only `overwrite` removes them.
        """
        kept = kept if self.is_alike(job) else ()

        def goes(path: str) -> bool:
            if not self.owns(path):
                return False
            if path != storage.final_name(path):
                return True
            if part := self._part_of(path):
                return part_order(part)[0] not in kept
            if path.startswith(f"{self.manifests}/"):
                return overwrite
            return not path.startswith(f"{self.root}/{WORKING}/")

        # Twice, since an earlier job may rename a file while the first listing is made.
        for _ in range(2):
            paths = set(filter(goes, self._paths()))
            vouchers = {path for path in paths if path.startswith(f"{self.root}/{WORKING}/")}
            for stage in paths & {self.run}, vouchers, paths - vouchers - {self.run}:
                self._delete(stage)
        self.write(self.listing, listing)
        self.write(self.job, json.dumps(job).encode())

    def _delete(self, paths: Collection[str]) -> None:
        if paths and self.owner:
            self.owner.check()
        storage.delete(paths)

    def _count_sentences(self, part: str) -> int | None:
        """None if its file is missing or damaged."""
        try:
            return sum(1 for _ in self.read_sentences(part))
        except JobError:
            return None

    def _file(self, kind: str, part: str) -> str:
        return self.sentences(part) if kind == "sentences" else self.rejects(part)

    def _part_of(self, path: str) -> str | None:
        match = _OF_A_PART.fullmatch(self._relative(path))
        return match[1] or match[2] if match else None

    def _paths(self) -> list[str]:
        return claim.paths_in(self.root, FOLDERS)

    def _relative(self, path: str) -> str:
        return path.removeprefix(f"{self.root}/") if path.startswith(f"{self.root}/") else ""


def _read_ours(path: str) -> dict[str, Any] | None:
    content = claim.read_description(path)
    if content is None and storage.exists(path):
        raise JobError(f"{path} is damaged or not ours: remove it, or choose another --output")
    return content


def _differences(earlier: Job, job: Job) -> Iterator[str]:
    for key, value in job.items():
        before = earlier.get(key)
        if key == "options" and isinstance(before, dict):
            changed = (name for name in value if before.get(name) != value[name])
            yield from (f"--{name} was {before.get(name)}" for name in changed)
        elif before != value:
            yield "the input files differ" if key == "inputs" else f"{key} was {before}"
