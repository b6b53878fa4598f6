"""How a job or an export gets a folder to itself. Nothing stays locked after a kill.

1. The launcher holds the system's lock on a local folder, which turns a second launcher away.
2. It leaves a ticket there, and removes nothing: the runner may yet refuse the job.
3. The job's first step hands the ticket in, writes its name in `owner`, and clears the folder.
4. Each later write checks `owner`. A job on a cluster outlives its launcher and holds no lock, so
   this is what stops it once another has taken the folder.
"""

import hashlib
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from typing import IO, Any, Self

from transforms.errors import JobError
from transforms.store import storage

ADVICE = "choose another --output, or add --overwrite"
FILES = r"owner|ticket-[0-9a-f]+"
"""The names that a claim uses in its working folder."""


@dataclass(frozen=True)
class Claim:
    """`working` is a folder inside `root`. Jobs with one `token` write the same bytes."""

    root: str
    working: str
    token: str

    @classmethod
    def of(cls, root: str, working: str, description: object, listing: bytes = b"") -> Self:
        described = json.dumps(description, sort_keys=True).encode() + listing
        return cls(root, f"{root}/{working}", hashlib.sha256(described).hexdigest()[:32])

    @contextmanager
    def requested(self, ticket: bytes = b"") -> Iterator[None]:
        """Around the launch. A job that did not start leaves the folder as it was."""
        storage.write(self._ticket, ticket)
        try:
            yield
        except BaseException:
            with suppress(JobError):
                storage.delete([self._ticket])
            with suppress(OSError):
                os.rmdir(self.working)
            raise

    def take(self, clear: Callable[[bytes], object]) -> None:
        """`clear` gets the ticket's content. A job that is restarted never takes a folder back."""
        if not storage.exists(self._ticket):
            self.check()
            return
        ticket = storage.read(self._ticket)
        storage.write(self._owner, self.token.encode())
        tickets = (p for p in storage.top_level(self.working) if re.search(r"/ticket-\w+$", p))
        storage.delete(path for path in tickets if path != self._ticket)
        clear(ticket)
        storage.delete([self._ticket])

    def check(self) -> None:
        if not storage.exists(self._owner) or storage.read(self._owner) != self.token.encode():
            raise JobError(f"another job has taken {self.root}")

    def create(self, path: str) -> AbstractContextManager[IO[bytes]]:
        return storage.create(path, self.check)

    def write(self, path: str, data: bytes) -> None:
        with self.create(path) as file:
            file.write(data)

    @property
    def _owner(self) -> str:
        return f"{self.working}/owner"

    @property
    def _ticket(self) -> str:
        return f"{self.working}/ticket-{self.token}"


@contextmanager
def locked(root: str) -> Iterator[None]:
    """The system lets go of the lock when the process ends, however it ends."""
    check_is_folder(root)
    if storage.is_remote(root):
        yield
        return
    import fcntl  # Windows has none, and may still launch a job on gs://.

    is_new = not os.path.isdir(root)
    with storage.explained("write", root):
        os.makedirs(root, exist_ok=True)
        descriptor = os.open(root, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            is_new = False
            raise JobError(
                f"another job is writing to {root}: wait for it, end it, or choose another --output"
            ) from None
        except OSError:
            pass  # Some network disks have no locks. `owner` still keeps two jobs apart.
        yield
    finally:
        if is_new:
            with suppress(OSError):
                os.rmdir(root)
        os.close(descriptor)


def check_is_folder(root: str) -> None:
    if storage.describe(root):
        raise JobError(f"--output: {root} is a file, not a folder")


def paths_in(root: str, folders: Iterable[str]) -> list[str]:
    """The top level and these folders: the rest may be a corpus, and a link a user's recordings."""
    below = (storage.walk(f"{root}/{name}", follow_links=False) for name in folders)
    return [file.path for files in below for file in files] + storage.top_level(root)


def read_description(path: str) -> dict[str, Any] | None:
    """A JSON file that a job or an export wrote, or None if that is not what is there."""
    try:
        found = json.loads(storage.read(path)) if storage.exists(path) else None
    except (ValueError, RecursionError):
        return None
    return found if isinstance(found, dict) and "wilddiacs" in found else None
