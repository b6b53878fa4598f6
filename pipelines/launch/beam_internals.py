"""Every use of the parts of Beam that may change in any release.

Each function still answers when the part that it needs is gone, so a new Beam costs speed at worst.
"""

import argparse
import inspect
from collections.abc import Callable
from typing import Any, cast

from apache_beam.options.pipeline_options import PipelineOptions, StandardOptions

DATAFLOW_CLIENT = "apache_beam.runners.dataflow.internal.apiclient"
"""A module that can be imported only if the extra for Google Cloud is installed."""

_URN = "wilddiacs:env:local_worker:v1"
_IN_PROCESS_RUNNER = "FnApiRunner"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Teaches a parser all of Beam's flags."""
    vars(parser)["add_value_provider_argument"] = parser.add_argument
    # Importing a module twice defines its class twice.
    for kind in {str(kind): kind for kind in PipelineOptions.__subclasses__()}.values():
        kind._add_argparse_args(cast(Any, parser))


def was_given(options: PipelineOptions, name: str) -> bool:
    """Whether an option was set by the user, even if to its default."""
    flags = getattr(options, "_flags", None) or ()
    is_flag = any(flag.startswith(f"--{name}") for flag in flags)
    return is_flag or name in options.get_all_options(drop_default=True)


def stock_runner() -> str:
    """The name of Beam's own local runner. `DirectRunner` would first try to download Prism."""
    known = getattr(StandardOptions, "KNOWN_RUNNER_NAMES", ())
    return _IN_PROCESS_RUNNER if _IN_PROCESS_RUNNER in known else "DirectRunner"


def runner_with_own_workers(
    start_worker: Callable[[str, str], None], stop_workers: Callable[[], None]
) -> Any | None:
    """Beam's local runner, dealing work to our processes. `None` if this Beam cannot do that.

    `start_worker` must have a process call `serve` with the same two arguments.
    """
    try:
        return _runner_with_own_workers(start_worker, stop_workers)
    except (ImportError, AttributeError, TypeError):
        return None


def _runner_with_own_workers(
    start: Callable[[str, str], None], stop_workers: Callable[[], None]
) -> Any:
    from apache_beam.runners.portability.fn_api_runner import fn_runner, worker_handlers
    from apache_beam.runners.worker.sdk_worker import SdkHarness
    from apache_beam.transforms import environments

    # Raises a TypeError now if `serve` would, later and in another process.
    inspect.signature(SdkHarness).bind("address", worker_id="id")

    class Environment(environments.Environment):
        def to_runner_api_parameter(self, context: Any) -> tuple[str, bytes]:
            return _URN, b""

    class Handler(worker_handlers.GrpcWorkerHandler):
        def start_worker(self) -> None:
            start(self.control_address, self.worker_id)

        def close(self) -> None:
            stop_workers()
            super().close()

        def stop_worker(self) -> None:
            """Nothing is left to do: `close` has stopped every worker."""

    register: Any = worker_handlers.WorkerHandler.register_environment(_URN, bytes)
    register(lambda _, *arguments: Handler(*arguments))
    environment = Environment(capabilities=environments.python_sdk_capabilities())
    return fn_runner.FnApiRunner(default_environment=environment)


def serve(address: str, worker_id: str) -> None:
    """Does the work that the runner at `address` deals out, until it has no more."""
    from apache_beam.runners.worker.sdk_worker import SdkHarness

    SdkHarness(address, worker_id=worker_id).run()
