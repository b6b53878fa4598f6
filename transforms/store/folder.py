"""The output folder: its layout, and which job it belongs to.

A part is finished once its receipt exists, and the job once `run.json` does. Each is written
after all that it vouches for, so a kill at any moment leaves a folder that can be resumed.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from transforms.errors import JobError
from transforms.store import storage

Job = dict[str, Any]
"""All that decides the results, as JSON. It is the first half of `run.json`."""

_PART = r"part-\d{5,}-\d{5,}"
_MANIFESTS = "diacritized_manifests"
_OURS = re.compile(
    rf"(sentences|rejects)/{_PART}\.avro|statistics/statistics\.avro|run\.json|report\.html"
    rf"|genres\.avro|_resume/({_PART}|job|inputs)\.json|{_MANIFESTS}/.+"
)
_RESULTS = re.compile(
    rf"(sentences|rejects|statistics)/[^/]*\.avro|genres\.avro|report\.html|{_MANIFESTS}/.+"
)


def part_name(group: int, number: int) -> str:
    return f"part-{group:05}-{number:05}"


def part_order(part: str) -> tuple[int, ...]:
    return tuple(map(int, part.split("-")[1:]))


@dataclass(frozen=True)
class Folder:
    """`root` is absolute, or a URL. A survey's folder has no sentences."""

    root: str
    is_survey: bool = False

    def sentences(self, part: str) -> str:
        return f"{self.root}/sentences/{part}.avro"

    def rejects(self, part: str) -> str:
        return f"{self.root}/rejects/{part}.avro"

    def receipt(self, part: str) -> str:
        return f"{self.root}/_resume/{part}.json"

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
        return f"{self.root}/_resume/inputs.json"

    @property
    def _claim(self) -> str:
        return f"{self.root}/_resume/job.json"

    def owns(self, path: str) -> bool:
        """Whether a job would give a file this name."""
        return bool(_OURS.fullmatch(self._relative(storage.final_name(path))))

    def has_part(self, part: str) -> bool:
        has_receipt = storage.exists(self.receipt(part))
        return has_receipt and (self.is_survey or storage.exists(self.sentences(part)))

    def count_receipts(self) -> int:
        prefix = f"{self.root}/_resume/part-"
        return sum(file.path.startswith(prefix) for file in storage.walk(f"{self.root}/_resume"))

    def read_run(self) -> dict[str, Any] | None:
        """The content of `run.json`, or None if the job has not finished."""
        return _read_ours(self.run)

    def check(self, job: Job, overwrite: bool) -> None:
        """Refuses a folder that is another job's. Changes nothing."""
        if storage.describe(self.root):
            raise JobError(f"--output: {self.root} is a file, not a folder")
        earlier = self._earlier_job()
        if overwrite:
            return
        advice = "choose another --output, or add --overwrite"
        if earlier is None:
            if any(_RESULTS.fullmatch(self._relative(path)) for path in self._paths()):
                raise JobError(f"{self.root} holds results of an unknown job: {advice}")
        elif differences := ", ".join(_differences(earlier, job)):
            raise JobError(f"{self.root} holds another job's results ({differences}): {advice}")

    def claim(self, job: Job, listing: bytes, overwrite: bool) -> bool:
        """Readies the folder for the job, and tells whether there is anything left to do.

        An unfinished run of the same job is resumed even with `overwrite`, so that repeating a
        command never throws work away.
        """
        self.check(job, overwrite)
        earlier, run = self._earlier_job(), self.read_run()
        ours = [path for path in self._paths() if self.owns(path)]
        if earlier is None or any(_differences(earlier, job)) or (run and overwrite):
            self._remove(ours)
        elif run and self._is_whole(run, ours):
            return False
        else:
            storage.delete(p for p in ours if p == self.run or p != storage.final_name(p))
        storage.write(self._claim, json.dumps(job).encode())
        storage.write(self.listing, listing)
        return True

    def _is_whole(self, run: dict[str, Any], paths: list[str]) -> bool:
        parts = sum(path.startswith(f"{self.root}/sentences/") for path in paths)
        return self.is_survey or parts == int(run["parts"])

    def _remove(self, paths: list[str]) -> None:
        """What vouches for a file goes before it. The old claim stays until it is replaced."""
        receipts = {path for path in paths if path.startswith(f"{self.root}/_resume/part-")}
        storage.delete(path for path in paths if path == self.run)
        storage.delete(receipts)
        storage.delete(set(paths) - receipts - {self.run, self._claim})

    def _earlier_job(self) -> Job | None:
        return self.read_run() or _read_ours(self._claim)

    def _paths(self) -> list[str]:
        """Only where a job writes: the rest of the folder may be a whole corpus."""
        folders = ("sentences", "rejects", "statistics", "_resume", _MANIFESTS)
        paths = [file.path for name in folders for file in storage.walk(f"{self.root}/{name}")]
        return paths + storage.top_level(self.root)

    def _relative(self, path: str) -> str:
        return path.removeprefix(f"{self.root}/") if path.startswith(f"{self.root}/") else ""


def _read_ours(path: str) -> dict[str, Any] | None:
    if not storage.exists(path):
        return None
    try:
        content = json.loads(storage.read(path))
    except ValueError:
        content = None
    if not isinstance(content, dict) or "wilddiacs" not in content:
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
