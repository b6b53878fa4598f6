"""From the paths that a user names to the list of sources. No corpus file is opened."""

import hashlib
import json
import os
import posixpath
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from transforms.errors import JobError
from transforms.store import own_files, storage
from transforms.store.storage import File
from wilddiacs.corpora import Skipped, clutter_reason, group_pieces

_WILDCARD = re.compile(r"[*?[]")
_OUR_OUTPUT = "the output of an earlier job or export"
_LINKED = "a link to a file that is read by another name"


class Source(NamedTuple):
    """A file to read, or the numbered pieces of one archive. `key` opens its sentences' ids."""

    name: str
    key: str
    files: tuple[File, ...]
    place: tuple[int, int] | None = None
    """Its group's number and part size, once a change in the corpus has fixed them."""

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
    for path in _second_names(files):
        clutter[path] = _LINKED
        del files[path]
    groups = group_pieces(files)
    names = [storage.printable(group.name) for group in groups]
    sources = [
        Source(name, key, tuple(files[path] for path in group.paths))
        for group, name, key in zip(groups, names, new_keys(names), strict=True)
    ]
    left = sorted(clutter.keys() - files.keys())
    return Inputs(sources, [Skipped(storage.printable(path), clutter[path]) for path in left])


def _expand(path: str) -> list[tuple[File, str | None]]:
    """Files, each with the reason to skip it. A name that exists is never taken for a glob."""
    if file := storage.describe(path):
        return [(file, None)]
    root, files = path, list(storage.walk(path))
    is_folder = bool(files)
    if not files and (wildcard := _WILDCARD.search(path)):
        root, files = posixpath.dirname(path[: wildcard.start()]), list(storage.match(path))
    ours = own_files.find([file.path for file in files if not file.fault], is_folder)
    reasons = (clutter_reason(file.path.removeprefix(root).lstrip("/")) for file in files)
    return [
        (file, _OUR_OUTPUT if file.path in ours else reason)
        for file, reason in zip(files, reasons, strict=True)
    ]


def _second_names(paths: Iterable[str]) -> list[str]:
    """Of a file's names, the one with the fewest links on its way is read."""
    names: dict[str, list[str]] = {}
    for path in paths:
        names.setdefault(path if storage.is_remote(path) else os.path.realpath(path), []).append(
            path
        )

    def directness(path: str) -> tuple[int, str]:
        return sum(step.is_symlink() for step in (Path(path), *Path(path).parents)), path

    return [
        path
        for same in names.values()
        if len(same) > 1
        for path in sorted(same, key=directness)[1:]
    ]


def new_keys(names: Iterable[str], taken: Iterable[str] = ()) -> Iterator[str]:
    """Distinct, and made of the file's name alone, so that ids survive moving the corpus."""
    uses: Counter[str] = Counter()
    taken = set(taken)
    for name in map(posixpath.basename, names):
        while True:
            key = hashlib.sha256(f"{name}/{uses[name]}".encode()).hexdigest()[:12]
            uses[name] += 1
            if key not in taken:
                break
        taken.add(key)
        yield key


def dump_sources(sources: Sequence[Source]) -> bytes:
    return json.dumps([source if source.place else source[:3] for source in sources]).encode()


def load_sources(data: bytes) -> list[Source]:
    return [
        Source(name, key, tuple(File(*file) for file in files), *map(tuple, place))
        for name, key, files, *place in json.loads(data)
    ]
