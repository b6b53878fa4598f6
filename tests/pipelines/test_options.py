"""A job that cannot start says why in one line, and writes nothing."""

import logging
import os
import sys

import pytest
from apache_beam.options.pipeline_options import PipelineOptions

from pipelines.diacritize import main
from pipelines.launch import cli, runner
from tests.pipelines import jobs


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    (tmp_path / "in.txt").write_text("كتب الولد", "utf-8")
    (tmp_path / "pictures").mkdir()
    (tmp_path / "pictures/a.png").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(logging.root, "handlers", [])
    yield
    logging.captureWarnings(False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--only_wlid", "unknown option --only_wlid: did you mean --only_wild?"),
        ("--only-wild", "did you mean --only_wild?"),
        ("--direct_num_worker=2", "did you mean --direct_num_workers?"),
        ("--runner=FlinkRunner --paralelism=2", "did you mean --parallelism?"),
        ("--fast", "unknown option --fast"),
        ("-x", "unexpected argument -x"),
        ("stray", "unexpected argument stray"),
        ("--only_wild=maybe", "--only_wild: 'maybe' is neither true nor false"),
        ("--engine=bert", "--engine: invalid choice"),
        ("--context=half", "--context: invalid choice"),
        ("--format=pdf", "--format: invalid choice"),
        ("--encoding=klingon", "--encoding: 'klingon'"),
        ("--direct_num_workers=two", "--direct_num_workers: invalid int"),
        ("--direct_num_workers=-1", "--direct_num_workers: -1 is negative"),
        ("--runner=Nope", "Unexpected pipeline runner: Nope"),
        ("--runner=FlinkRunner --flink_job_server_jar=no.jar", "there is no no.jar"),
        ("--runner=DataflowRunner", "cannot reach in.txt: give a gs:// path"),
        ("--model=no.model", "no.model: No such file or directory"),
        ("--model=in.txt", "--model "),
        ("--input=missing.txt", "--input: no file matches missing.txt"),
        ("--input=*.gz", "--input: no file matches *.gz"),
        ("--input=pictures", "--input: no corpus file in pictures"),
        ("--input=", "--input: the path is empty"),
        ("--input=ftp://localhost/a.txt", "no file system for this kind of URL"),
        ("--output=in.txt", "is a file, not a folder"),
        ("--output=in.txt/out", "cannot write"),
    ],
)
def test_one_line_and_status_2(arguments, message, tmp_path, capsys):
    before = jobs.contents(tmp_path)
    assert main(["--input=in.txt", "--output=out", *arguments.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("error: ")
    assert message in line
    assert jobs.contents(tmp_path) == before


def test_the_command_itself_adds_no_noise():
    result = jobs.finish(jobs.start("--input=in.txt"))
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr == "error: the following arguments are required: --output\n"


def test_a_missing_extra_gives_its_remedy(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "google.cloud.storage", None)
    assert main(["--input=in.txt", "--output=gs://bucket/out"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert 'pip install "apache-beam[gcp]"' in line


def test_a_cluster_may_have_options_that_python_does_not_know():
    flags = ["--runner=FlinkRunner", "--execution_mode_for_batch=BATCH_FORCED"]
    _, options = cli.Parser().parse(flags)
    known = options.get_all_options(retain_unknown_options=True)
    assert known["execution_mode_for_batch"] == "BATCH_FORCED"


@pytest.mark.parametrize(
    ("flags", "workers"),
    [
        ("", 8),
        ("--direct_num_workers=0", 8),
        ("--direct_num_workers 1", 1),
        ("--runner=FlinkRunner --parallelism=24", 24),
        ("--runner=DataflowRunner --max_num_workers=50", 200),
        ("--runner=DataflowRunner", 64),
    ],
)
def test_workers_to_plan_for(flags, workers, monkeypatch, tmp_path):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr("pipelines.launch.local._CPU_QUOTA", tmp_path / "none")
    assert runner.worker_count(PipelineOptions(flags.split())) == workers


@pytest.mark.parametrize(("quota", "workers"), [("250000 100000\n", 3), ("max 100000\n", 8)])
def test_a_container_limits_the_workers(quota, workers, monkeypatch, tmp_path):
    (tmp_path / "cpu.max").write_text(quota)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr("pipelines.launch.local._CPU_QUOTA", tmp_path / "cpu.max")
    assert runner.worker_count(PipelineOptions([])) == workers
