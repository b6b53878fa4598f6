"""From the paths that a user names to the list of sources. No file is opened."""

import hashlib
import json
import posixpath
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from transforms.errors import JobError
from transforms.store import storage
from transforms.store.storage import File
from wilddiacs.corpora import Skipped, clutter_reason, group_pieces

_WILDCARD = re.compile(r"[*?[]")


class Source(NamedTuple):
    """A file to read, or the numbered pieces of one archive. `key` opens its sentences' ids."""

    name: str
    key: str
    files: tuple[File, ...]

    @property
    def size(self) -> int:
        return sum(file.size for file in self.files)

    @property
    def fault(self) -> str | None:
        return next((file.fault for file in self.files if file.fault), None)


class Inputs(NamedTuple):
    sources: list[Source]
    skipped: list[Skipped]


def find_inputs(paths: Sequence[str], ignore: Callable[[str], bool] = lambda _: False) -> Inputs:
    """Each path is a file, a folder or a glob, and must give something to read.

    Clutter is skipped in folders and globs, but a file that is named outright is always read.
    """
    files: dict[str, File] = {}
    clutter: dict[str, str] = {}
    for path in paths:
        found = [pair for pair in _expand(storage.absolute(path)) if not ignore(pair[0].path)]
        if not found:
            raise JobError(f"--input: no file matches {storage.printable(path)}")
        if all(reason for _, reason in found):
            name, reason = storage.printable(found[0][0].path), found[0][1]
            raise JobError(
                f"--input: no corpus file in {storage.printable(path)} ({name}: {reason})"
            )
        files.update((file.path, file) for file, reason in found if not reason)
        clutter.update((file.path, reason) for file, reason in found if reason)
    groups = group_pieces(files)
    names = [storage.printable(group.name) for group in groups]
    sources = [
        Source(name, key, tuple(files[path] for path in group.paths))
        for group, name, key in zip(groups, names, _keys(names), strict=True)
    ]
    left = sorted(clutter.keys() - files.keys())
    return Inputs(sources, [Skipped(storage.printable(path), clutter[path]) for path in left])


def _expand(path: str) -> list[tuple[File, str | None]]:
    """Files, each with the reason to skip it. A name that exists is never taken for a glob."""
    if file := storage.describe(path):
        return [(file, None)]
    root, files = path, list(storage.walk(path))
    if not files and (wildcard := _WILDCARD.search(path)):
        root, files = posixpath.dirname(path[: wildcard.start()]), list(storage.match(path))
    return [(file, clutter_reason(file.path.removeprefix(root).lstrip("/"))) for file in files]


def _keys(names: Iterable[str]) -> Iterator[str]:
    """Distinct, and made of the file's name alone, so that ids survive moving the corpus."""
    uses: Counter[str] = Counter()
    taken: set[str] = set()
    for name in map(posixpath.basename, names):
        while True:
            key = hashlib.sha256(f"{name}/{uses[name]}".encode()).hexdigest()[:12]
            uses[name] += 1
            if key not in taken:
                break
        taken.add(key)
        yield key


def dump_sources(sources: Sequence[Source]) -> bytes:
    return json.dumps(sources).encode()


def load_sources(data: bytes) -> list[Source]:
    return [
        Source(name, key, tuple(File(*file) for file in files))
        for name, key, files in json.loads(data)
    ]
