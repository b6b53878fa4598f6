"""Files on the local disk or in an object store.

Stores go through Beam's `FileSystems`. The local disk does not, because Beam takes a bracket in a
local name for a pattern, and hides the files that it cannot list.
"""

import glob
import os
import re
import stat
import uuid
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import IO, NamedTuple, cast

from apache_beam.io.filesystem import BeamIOError, CompressionTypes
from apache_beam.io.filesystems import FileSystems

from transforms.errors import JobError

_AS_STORED = CompressionTypes.UNCOMPRESSED
_PARTIAL = re.compile(r"\.(.+)\.[0-9a-f]{32}\.partial")
_PARALLEL_REQUESTS = 16


class File(NamedTuple):
    """With a `fault`, something that is listed but cannot be opened."""

    path: str
    size: int = 0
    modified: float = 0.0
    fault: str | None = None


def is_remote(path: str) -> bool:
    return FileSystems.get_scheme(path) is not None


def absolute(path: str) -> str:
    """Every path passes here first, and is then taken apart at slashes."""
    if os.sep != "/" and not is_remote(path):
        raise JobError("local folders are not supported on Windows: use WSL, or gs:// paths")
    return path.rstrip("/") if is_remote(path) else os.path.abspath(os.path.expanduser(path))


def printable(path: str) -> str:
    """A path that can be written as UTF-8 even when its bytes are not."""
    return path.encode(errors="surrogateescape").decode(errors="backslashreplace")


@contextmanager
def explained(action: str, path: str) -> Iterator[None]:
    """Turns whatever a file system raises into a `JobError`."""
    try:
        yield
    except (JobError, MemoryError):
        raise
    except Exception as error:
        raise JobError(f"cannot {action} {printable(path)}: {_cause(error)}") from error


def _cause(error: BaseException) -> str:
    if isinstance(error, BeamIOError) and error.exception_details:
        inner = next(iter(error.exception_details.values()))
        return _cause(inner) if isinstance(inner, BaseException) else f"status {inner}"
    text = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
    return " ".join(text.split()) or type(error).__name__


def exists(path: str) -> bool:
    with explained("look for", path):
        return bool(FileSystems.exists(path))


def open_binary(path: str) -> IO[bytes]:
    """The bytes as stored, whatever the name or the store's metadata say about compression."""
    return cast(IO[bytes], FileSystems.open(path, compression_type=_AS_STORED))


def read(path: str) -> bytes:
    with explained("read", path), open_binary(path) as file:
        return file.read()


def write(path: str, data: bytes) -> None:
    with create(path) as file:
        file.write(data)


@contextmanager
def create(path: str, check: Callable[[], None] = lambda: None) -> Iterator[IO[bytes]]:
    """A killed writer leaves nothing under this name, and two at once leave one whole file.

    `check` raises a `JobError` if the file may no longer be written, and then it is not.
    """
    with explained("write", path):
        if is_remote(path):  # An object exists only once its upload is complete.
            check()
            with FileSystems.create(path, compression_type=_AS_STORED) as upload:
                yield upload
            try:
                check()
            except JobError:
                delete([path])
                raise
            return
        folder, name = os.path.split(path)
        partial = os.path.join(folder, f".{name}.{uuid.uuid4().hex}.partial")
        os.makedirs(folder, exist_ok=True)
        try:
            with open(partial, "wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            check()
            os.replace(partial, path)
        finally:
            with suppress(FileNotFoundError):
                os.remove(partial)


def final_name(path: str) -> str:
    """What a killed `create` was about to call this file. Any other path is unchanged."""
    folder, _, name = path.rpartition("/")
    match = _PARTIAL.fullmatch(name)
    return f"{folder}/{match[1]}" if match else path


def delete(paths: Iterable[str]) -> None:
    paths = list(paths)
    if paths and is_remote(paths[0]):
        with ThreadPoolExecutor(_PARALLEL_REQUESTS) as pool:
            list(pool.map(_delete_object, paths))
        return
    for path in paths:
        with explained("remove", path), suppress(FileNotFoundError):
            os.remove(path)


def _delete_object(path: str) -> None:
    with explained("remove", path):
        FileSystems.delete([glob.escape(path)])


def describe(path: str) -> File | None:
    """The file at this very path, if there is one."""
    if not is_remote(path):
        return _local_file(path) if os.path.lexists(path) and not os.path.isdir(path) else None
    is_bucket = path.count("/") < 3
    if is_bucket or not exists(path):
        return None
    with explained("look at", path):
        found = FileSystems.get_filesystem(path).metadata(path)
    return File(path, found.size_in_bytes, found.last_updated_in_seconds)


def walk(folder: str, follow_links: bool = True) -> Iterator[File]:
    """Every file at any depth below a folder, which need not exist."""
    if is_remote(folder):
        return _objects(f"{glob.escape(folder)}/**")
    return _local_files(folder, frozenset(), follow_links) if os.path.isdir(folder) else iter(())


def top_level(folder: str) -> list[str]:
    """The paths directly in a folder, which need not exist."""
    if is_remote(folder):
        return [file.path for file in _objects(f"{glob.escape(folder)}/*")]
    with explained("list", folder):
        return [f"{folder}/{name}" for name in os.listdir(folder)] if os.path.isdir(folder) else []


def match(pattern: str) -> Iterator[File]:
    """The files that a glob matches, and those in the folders that it matches."""
    if is_remote(pattern):
        # Beam's `**/` needs at least one folder; the shell's does not.
        for form in dict.fromkeys((pattern, pattern.replace("**/", ""))):
            yield from _objects(form)
            yield from _objects(f"{form}/**")
        return
    for path in glob.iglob(pattern, recursive=True):
        yield from walk(path.rstrip("/")) if os.path.isdir(path) else [_local_file(path)]


def _objects(pattern: str) -> Iterator[File]:
    with explained("list", pattern.removesuffix("/**")):
        (result,) = FileSystems.match([pattern])
    for found in result.metadata_list:
        if not found.path.endswith("/"):  # The placeholder of a folder.
            yield File(found.path, found.size_in_bytes, found.last_updated_in_seconds)


def _local_files(folder: str, ancestors: frozenset[str], follow_links: bool) -> Iterator[File]:
    real = os.path.realpath(folder)
    if real in ancestors:  # A link back up the tree.
        return
    try:
        with os.scandir(folder) as scan:
            entries = list(scan)
    except OSError as error:
        yield File(folder, fault=f"the folder cannot be listed: {_cause(error)}")
        return
    for entry in entries:
        if not os.path.isdir(entry.path):
            yield _local_file(entry.path)
        elif follow_links or not entry.is_symlink():
            yield from _local_files(entry.path, ancestors | {real}, follow_links)


def _local_file(path: str) -> File:
    try:
        status = os.stat(path)
    except OSError as error:
        return File(path, fault=f"the file cannot be opened: {_cause(error)}")
    if not stat.S_ISREG(status.st_mode):
        return File(path, fault="a pipe or device, not a file")
    if not os.access(path, os.R_OK):
        return File(path, fault="the file cannot be opened: Permission denied")
    return File(path, status.st_size, status.st_mtime)
