"""Only a command changes its process, and no command depends on Beam's private parts."""

import re
import subprocess
import sys

import pytest
from apache_beam.options.pipeline_options import PipelineOptions

from pipelines.launch import beam_internals
from tests.pipelines import jobs

HOST = """
import gc, logging, os, threading
def state():
    return gc.get_threshold(), gc.get_freeze_count(), threading.excepthook, dict(os.environ)
import pipelines
import apache_beam as beam
logging.basicConfig(force=True)
before, handlers = state(), logging.root.handlers[:]
import pipelines.diacritize, pipelines.export, wilddiacs
wilddiacs.diacritize("كتب")
assert pipelines.diacritize.main(["--input=in.txt", "--output=out"]) == 0
assert state() == before
assert logging.root.handlers == handlers
assert beam.io.WriteToBigQuery
"""
NO_PRIVATE_PARTS = """
from apache_beam.runners.portability.fn_api_runner import worker_handlers
del worker_handlers.WorkerHandler.register_environment
"""


def python(*arguments, cwd):
    env = jobs.environment()
    env.pop("OPENBLAS_NUM_THREADS", None)
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, check=False)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in.txt").write_text("وصل القطار", "utf-8")
    return tmp_path


def test_a_program_that_imports_and_runs_the_job_is_left_as_it_was(folder):
    # As a package run with -m, which is the case that looks most like one of our commands.
    (folder / "host").mkdir()
    (folder / "host/__init__.py").write_text(HOST, "utf-8")
    (folder / "host/job.py").touch()
    result = python("-m", "host.job", cwd=folder)
    assert result.returncode == 0, result.stderr


def test_a_command_does_not_wait_for_connectors_that_it_never_uses(folder):
    imported = python("-X", "importtime", "-m", "pipelines.survey", "--help", cwd=folder).stderr
    assert "apache_beam.io.textio" in imported
    assert "google.cloud.bigquery" not in imported


def test_the_console_script_ignores_modules_in_the_working_folder(folder):
    (folder / "transforms.py").write_text("raise SystemExit('the wrong module')")
    (folder / "bin").mkdir()
    module, function = re.findall(r"wilddiacs = (.+):(\w+)", (jobs.ROOT / "setup.py").read_text())[
        0
    ]
    (folder / "bin/wilddiacs").write_text(f"import {module}\nexit({module}.{function}())")
    result = python("bin/wilddiacs", "diacritize", "--input=in.txt", "--output=out", cwd=folder)
    assert result.returncode == 0, result.stderr
    assert [record["text"] for record in jobs.records(folder / "out")] == ["وصل القطار"]


def test_the_console_script_offers_every_command(folder):
    offered = python("-m", "pipelines", "--help", cwd=folder).stdout.split()
    assert {path.stem for path in jobs.ROOT.glob("pipelines/[a-z]*.py")} <= set(offered)
    wrong = python("-m", "pipelines", "diacritise", cwd=folder)
    assert (wrong.returncode, len(wrong.stderr.splitlines())) == (2, 1)


def test_the_installed_beam_takes_our_workers():
    assert beam_internals.runner_with_own_workers(print, print) is not None


def test_without_the_private_parts_the_stock_runner_does_the_job(tmp_path):
    (tmp_path / "in.txt").write_text(jobs.corpus(150, padded=True), "utf-8")
    flags = "--direct_num_workers=2"
    result = jobs.run(tmp_path / "in.txt", tmp_path / "out", flags, prelude=NO_PRIVATE_PARTS)
    assert "its own workers" in result.stderr
    assert len(jobs.records(tmp_path / "out")) == 300


def test_a_given_option_is_found_without_the_list_of_flags():
    assert beam_internals.was_given(PipelineOptions([], direct_num_workers=3), "direct_num_workers")


def test_one_module_imports_the_private_parts():
    private = re.compile(
        r"apache_beam\.(runners\.(?!runner\b)|internal)|apache_beam\S* import .*\b_"
    )
    users = {
        path.name
        for package in ("pipelines", "transforms")
        for path in (jobs.ROOT / package).rglob("*.py")
        if private.search(path.read_text("utf-8"))
    }
    assert users == {"beam_internals.py"}
