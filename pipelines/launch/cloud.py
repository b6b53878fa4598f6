"""Checks for Cloud Storage and Dataflow, made before any work starts."""

import importlib
import os
from collections.abc import Sequence
from pathlib import Path

from apache_beam.io.filesystems import FileSystems
from apache_beam.options.pipeline_options import (
    GoogleCloudOptions,
    PipelineOptions,
    SetupOptions,
    StandardOptions,
    WorkerOptions,
)

from pipelines.launch import beam_internals
from transforms.errors import JobError
from transforms.store import storage

_INSTALL = 'install it with pip install "apache-beam[gcp]"'
_SETUP_FILE = Path(__file__).parents[2] / "setup.py"


def is_dataflow(options: PipelineOptions) -> bool:
    return "dataflow" in str(options.view_as(StandardOptions).runner).lower()


def check(paths: Sequence[str], options: PipelineOptions) -> None:
    """`paths` are all those that the job will read or write."""
    FileSystems.set_options(options)
    if is_dataflow(options):
        for path in paths:
            if not storage.is_remote(path):
                raise JobError(f"Dataflow's workers cannot reach {path}: give a gs:// path")
        _require(beam_internals.DATAFLOW_CLIENT, "Dataflow")
        _ship_package(options)
    if any(path.startswith("gs://") for path in paths):
        _require("google.cloud.storage", "gs://")
        _require_credentials(options)
    for path in paths:
        try:
            FileSystems.get_filesystem(path)
        except ValueError:
            raise JobError(f"{path}: no file system for this kind of URL; use gs://") from None


def _require(module: str, feature: str) -> None:
    try:
        importlib.import_module(module)
    except ImportError:
        raise JobError(f"{feature} needs Beam's Google Cloud extra: {_INSTALL}") from None


def _require_credentials(options: PipelineOptions) -> None:
    """Without any, Beam would retry for a while, and go on anonymously until it is refused."""
    if os.environ.get("STORAGE_EMULATOR_HOST"):
        return
    import google.auth

    try:
        google.auth.default(scopes=options.view_as(GoogleCloudOptions).gcp_oauth_scopes)
    except google.auth.exceptions.GoogleAuthError:
        raise JobError(
            "gs:// needs Google Cloud credentials: run gcloud auth application-default login, "
            "or point GOOGLE_APPLICATION_CREDENTIALS at a key file"
        ) from None


def _ship_package(options: PipelineOptions) -> None:
    """Unless told how this package reaches the workers, sends them the checkout."""
    setup = options.view_as(SetupOptions)
    image = options.view_as(WorkerOptions).sdk_container_image
    if image or setup.setup_file or setup.extra_packages or setup.requirements_file:
        return
    if not _SETUP_FILE.is_file():
        raise JobError(
            "Dataflow's workers need this package: give --sdk_container_image or --extra_package"
        )
    setup.setup_file = str(_SETUP_FILE)
