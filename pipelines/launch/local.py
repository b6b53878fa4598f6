"""What `--runner=DirectRunner` means here: Beam's in-process runner, with a worker on each core.

Beam's own `DirectRunner` first tries to download Prism. Its worker processes each import Beam and
load the model anew, outlive a killed launcher, and hang the job if one dies. So Beam still deals
out the work, but to processes that are forked here and watched.
"""

import gc
import math
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

import grpc
from apache_beam.io.filesystems import FileSystems
from apache_beam.options.pipeline_options import DirectOptions, PipelineOptions

from pipelines.launch import beam_internals
from pipelines.launch.cli import Stopped, say
from pipelines.launch.process import silence_logs
from transforms.errors import JobError
from wilddiacs.arguments import collect_garbage_seldom

_CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")


def worker_count(options: PipelineOptions) -> int:
    """`--direct_num_workers`, or one for each core that this process may use."""
    given = beam_internals.was_given(options, "direct_num_workers")
    count: int = options.view_as(DirectOptions).direct_num_workers if given else 0
    if count < 0:
        raise JobError(f"--direct_num_workers: {count} is negative")
    return count or _cores()


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with suppress(OSError, ValueError):  # No container, or one without a limit.
        quota, period = map(int, _CPU_QUOTA.read_text().split())
        cores = min(cores or 1, math.ceil(quota / period))
    return cores or 1


class Workers:
    """The processes of one job. A lone worker needs none: it runs in the launcher."""

    def __init__(self, options: PipelineOptions, count: int) -> None:
        direct = options.view_as(DirectOptions)
        direct.direct_num_workers = count
        if direct.direct_running_mode != "multi_threading":
            direct.direct_running_mode = "in_memory"  # Leaves the environment to us.
        self._options = options
        self._count = count if count > 1 and direct.direct_running_mode == "in_memory" else 0
        self._processes: list[BaseProcess] = []
        self._idle: list[Connection] = []
        self._stopping = False

    def runner(self) -> Any:
        """A runner for `beam.Pipeline`, or the name of one."""
        if self._count:
            if runner := beam_internals.runner_with_own_workers(self._start, self._stop):
                return runner
            say("This version of Beam has to start its own workers, which takes longer.")
            self._options.view_as(DirectOptions).direct_running_mode = "multi_processing"
            self._count = 0
        return beam_internals.stock_runner()

    @contextmanager
    def running(self) -> Iterator[None]:
        if self._count:
            threading.excepthook = _ignore_broken_connections
        can_fork = sys.platform == "linux" and threading.active_count() == 1
        context: Any = multiprocessing.get_context("fork" if can_fork else "spawn")
        try:
            gc.freeze()  # A scan by the collector would copy the pages that forks share.
            for _ in range(self._count):
                theirs, ours = context.Pipe(duplex=False)
                process = context.Process(target=_work, args=(theirs, self._options), daemon=True)
                process.start()
                self._processes.append(process)
                self._idle.append(ours)
            with _quiet():
                yield
        finally:
            gc.unfreeze()
            self._stop()
            for process in self._processes:
                process.join()

    def _start(self, address: str, worker_id: str) -> None:
        """Tells a waiting process where Beam's control service is."""
        self._idle.pop().send((address, worker_id))

    def _stop(self) -> None:
        """Beam would let a busy worker finish its share, for hours after another had failed."""
        self._stopping = True
        for process in self._processes:
            process.kill()

    def check(self) -> None:
        for process in self._processes:
            if not process.exitcode or self._stopping:
                continue
            if process.exitcode == -signal.SIGKILL:
                raise Stopped(
                    "a worker was killed, perhaps for lack of memory: lower --direct_num_workers"
                )
            raise Stopped(f"a worker ended with status {process.exitcode}")


def _work(launcher: Connection, options: PipelineOptions) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The launcher answers Ctrl-C for all.
    threading.Thread(target=_end_with_launcher, daemon=True).start()
    threading.excepthook = _ignore_broken_connections
    collect_garbage_seldom()
    silence_logs()
    FileSystems.set_options(options)
    address, worker_id = launcher.recv()
    with suppress(grpc.RpcError), _quiet():
        beam_internals.serve(address, worker_id)


@contextmanager
def _quiet() -> Iterator[None]:
    """Beam prints the traceback of a failed bundle, and then raises the same error anyway."""
    with open(os.devnull, "w") as nowhere, redirect_stderr(nowhere):
        yield


def _ignore_broken_connections(failure: threading.ExceptHookArgs) -> None:
    """When one end is killed, each of Beam's threads at the other would print a traceback."""
    if not isinstance(failure.exc_value, grpc.RpcError):
        threading.__excepthook__(failure)


def _end_with_launcher() -> None:
    launcher = multiprocessing.parent_process()
    assert launcher is not None
    launcher.join()
    os._exit(1)
