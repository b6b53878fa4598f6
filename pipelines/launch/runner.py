"""Runs a pipeline on the chosen runner, and shows how far it is."""

import logging
import re
import sys
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Any

import apache_beam as beam
from apache_beam.options import pipeline_options
from apache_beam.options.pipeline_options import PipelineOptions
from apache_beam.runners.runner import PipelineState

from pipelines.launch import cloud, local
from pipelines.launch.cli import Stopped, is_local, say
from transforms.errors import JobError
from transforms.store import storage
from transforms.store.claim import Claim, locked

# Where a cluster's size is not stated. Each lane of a huge file costs one more unpacking of it.
_DEFAULT_CLUSTER_WORKERS = 64
_CORES_OF_A_DATAFLOW_MACHINE = 4
_POLL_SECONDS = 0.2
_CANCEL_SECONDS = 30
_JOB_ERROR = re.compile(r"JobError: (.*?)(?: \[while running .*)?$", re.MULTILINE)


def worker_count(options: PipelineOptions) -> int:
    """How many workers to plan for."""
    if _is_local(options):
        return local.worker_count(options)
    if cloud.is_dataflow(options):
        machines = options.view_as(pipeline_options.WorkerOptions)
        count = (machines.max_num_workers or machines.num_workers or 0) * (
            _CORES_OF_A_DATAFLOW_MACHINE
        )
    else:
        count = options.view_as(pipeline_options.FlinkRunnerOptions).parallelism
    return int(count) if count > 0 else _DEFAULT_CLUSTER_WORKERS


def is_dry_run(options: PipelineOptions) -> bool:
    return bool(
        cloud.is_dataflow(options) and options.view_as(pipeline_options.TestOptions).dry_run
    )


def makes_template(options: PipelineOptions) -> bool:
    return bool(options.view_as(pipeline_options.GoogleCloudOptions).template_location)


def holding(root: str, options: PipelineOptions) -> AbstractContextManager[None]:
    """Keeps other launchers out of an output folder. A dry run touches nothing."""
    return nullcontext() if is_dry_run(options) else locked(root)


def left_unwatched(options: PipelineOptions, last_file: str) -> str:
    """What to say of a job that was not waited for. It writes `last_file` when it finishes."""
    if is_dry_run(options):
        return "The job is valid. This was a dry run."
    if storage.exists(last_file):
        return (
            f"Submitted. The job removes {last_file} as it starts, and writes it anew at its end."
        )
    return f"Submitted. The job has finished when {last_file} exists."


def _is_local(options: PipelineOptions) -> bool:
    return is_local(options.view_as(pipeline_options.StandardOptions).runner)


class Launch:
    """Making one checks Beam's options. Add the steps to `pipeline`, then `run`."""

    def __init__(self, options: PipelineOptions, workers: int) -> None:
        self._local = local.Workers(options, workers) if _is_local(options) else None
        self._screen = sys.stderr  # Local workers divert it while they run.
        jar = options.view_as(pipeline_options.FlinkRunnerOptions).flink_job_server_jar
        if jar and not storage.is_remote(jar) and not storage.exists(jar):
            raise JobError(f"--flink_job_server_jar: there is no {jar}")
        # Our steps are all importable, so workers have no use for the launcher's __main__.
        options.view_as(pipeline_options.SetupOptions).save_main_session = False
        try:
            self.pipeline = beam.Pipeline(self._local.runner() if self._local else None, options)
        except (ValueError, ImportError, AttributeError, OSError) as error:
            raise JobError(" ".join(str(error).split())) from None
        self._is_dry_run = is_dry_run(options)
        self._waits = not (
            self._is_dry_run
            or makes_template(options)
            or options.view_as(pipeline_options.StandardOptions).no_wait_until_finish
        )

    def run(
        self, progress: Callable[[], str], claim: Claim | None = None, ticket: bytes = b""
    ) -> bool:
        """Whether the job was waited for. It is not in a dry run, nor when making a template."""
        with claim.requested(ticket) if claim and not self._is_dry_run else nullcontext():
            if self._local:
                with self._local.running():
                    self._watch(self.pipeline.run, progress)
                return True
            result = None
            try:
                result = self._submit()
                if self._waits:
                    self._watch(lambda: _wait_for(result), progress)
            except KeyboardInterrupt:
                _cancel(result)
                raise
        return self._waits

    def _submit(self) -> Any:
        # When a job server does not start, gRPC's threads would each print a traceback.
        hook, threading.excepthook = threading.excepthook, _log_failure
        try:
            return self.pipeline.run()
        except Exception as error:
            logging.exception("The job could not be submitted")
            cause = " ".join(str(error).split())[:500] or type(error).__name__
            raise JobError(f"the job was not submitted: {cause} (--verbose tells more)") from None
        finally:
            threading.excepthook = hook

    def _watch(self, work: Callable[[], object], progress: Callable[[], str]) -> None:
        """A terminal gets one line that changes; a log gets fewer lines as time goes on."""
        outcome = _in_background(work)
        is_live = bool(self._local) and self._screen.isatty()
        start, due, shown = time.monotonic(), 2.0, ""
        try:
            while not wait([outcome], _POLL_SECONDS).done:
                if self._local:
                    self._local.check()
                elapsed = time.monotonic() - start
                if elapsed < due:
                    continue
                due = elapsed + (2 if is_live else min(max(elapsed / 2, 5), 60))
                with suppress(JobError):  # The job may well outlive a failure to look at it.
                    shown = f"{_clock(elapsed)}  {progress()}".ljust(len(shown) if is_live else 0)
                    print(shown, end="\r" if is_live else "\n", file=self._screen, flush=True)
        finally:
            if is_live:
                print(" " * len(shown), end="\r", file=self._screen, flush=True)
        if error := outcome.exception():
            raise Stopped(_explain(error))


def _log_failure(failure: threading.ExceptHookArgs) -> None:
    logging.error("A thread failed", exc_info=failure.exc_value)


def _in_background(work: Callable[[], object]) -> Future[object]:
    """Not an executor's thread, which Python would wait for even after Ctrl-C."""
    outcome: Future[object] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome


def _wait_for(result: Any) -> None:
    if job_id := getattr(result, "job_id", None):
        say(f"Dataflow job {job_id()}. Ctrl-C cancels it; if this command is killed, it goes on.")
    result.wait_until_finish()
    if result.state != PipelineState.DONE:
        raise JobError(f"the runner left the job {result.state}")


def _cancel(result: Any) -> None:
    """`result` is None if the job was still being submitted."""
    if result is not None:
        say("Cancelling the job.")
        outcome = _in_background(result.cancel)
        with suppress(KeyboardInterrupt):
            if wait([outcome], _CANCEL_SECONDS).done and not outcome.exception():
                return
    say("The job may go on. Cancel it in the runner's console, or let it finish.")


def _explain(error: BaseException) -> str:
    """A worker's `JobError` comes back inside a runner's traceback. Anything else may be a bug."""
    text = "".join(traceback.format_exception(error))
    if lines := _JOB_ERROR.findall(text):
        return str(lines[-1])
    return text.rstrip()


def _clock(seconds: float) -> str:
    minutes, second = divmod(int(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{second:02}"
