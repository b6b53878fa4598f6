"""Who may write in an output folder, and what is kept of it. The commands run in this process."""

import os
import shutil

import pytest
from apache_beam import Pipeline

from pipelines import diacritize, export, survey
from pipelines.launch import runner
from tests.corpora.samples import FIRST, SECOND, THIRD, tar_of
from tests.pipelines import jobs
from transforms.inputs import find_inputs
from transforms.store import claim
from transforms.store.folder import Folder

# More than a part, so a file of it is a group by itself.
LARGE = f"{FIRST} {'x' * 250_000}\n"


def run(source, output, *flags, command=diacritize):
    return command.main(
        [f"--input={source}", f"--output={output}", "--direct_num_workers=1", *flags]
    )


def sentences(output):
    return {record["id"]: record["text"][:10] for record in jobs.records(output)}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    root = tmp_path_factory.mktemp("original")
    (root / "in/b").mkdir(parents=True)
    (root / "in/b/news.txt").write_text(LARGE, "utf-8")
    (root / "in/log.txt").write_text(SECOND, "utf-8")
    assert run(root / "in", root / "out") == 0
    shutil.copytree(root, kept := tmp_path_factory.mktemp("kept") / "copy")
    return root, kept


@pytest.fixture
def done(original, capsys):
    """The input and output folders of a finished job, as it left them."""
    root, kept = original
    shutil.rmtree(root)
    shutil.copytree(kept, root)
    capsys.readouterr()
    return root / "in", root / "out"


def test_only_new_and_changed_files_are_done_and_old_ids_stay(done, capsys):
    source, output = done
    before, large = sentences(output), jobs.stamps(output, "sentences/part-00000-*")
    (source / "a").mkdir()
    (source / "a/news.txt").write_text(THIRD, "utf-8")
    (source / "log.txt").write_text(f"{SECOND}\n{SECOND}", "utf-8")
    assert run(source, output) == 0
    assert f"(new: {source}/a/news.txt; changed: {source}/log.txt)" in capsys.readouterr().err
    assert large and large.items() <= jobs.stamps(output).items()
    after = sentences(output)
    assert before.items() < after.items() and len(after) == len(before) + 2
    counts = jobs.report(output)["counts"]
    assert (counts["files"], counts["sentences"]) == (3, len(jobs.records(output)))
    assert run(source, output) == 0
    assert "already finished" in capsys.readouterr().err


def test_the_results_of_a_file_that_is_gone_go_only_with_overwrite(done, capsys):
    source, output = done
    (source / "b/news.txt").unlink()
    before = jobs.stamps(output)
    assert run(source, output) == 2
    assert f"gone: {source}/b/news.txt" in capsys.readouterr().err
    assert jobs.stamps(output) == before
    assert run(source, output, "--overwrite") == 0
    assert list(sentences(output).values()) == [SECOND[:10]]
    assert jobs.stamps(output, "sentences/*").items() < before.items()
    assert list(output.glob("rejects/*.avro"))


@pytest.mark.parametrize("has_receipts", [True, False])
def test_a_damaged_part_stops_an_export_and_is_redone(done, tmp_path, capsys, has_receipts):
    source, output = done
    whole, part = jobs.contents(output), output / "sentences/part-00001-00000.avro"
    part.write_bytes(part.read_bytes()[:-40])
    other = jobs.stamps(output, "sentences/part-00000-*")
    if not has_receipts:
        shutil.rmtree(output / "_resume")
    assert run(output, tmp_path, command=export) == 3
    assert f"{part} is damaged: run the main job again" in capsys.readouterr().err
    assert run(source, output) == 0
    assert jobs.contents(output) == whole
    assert (other.items() <= jobs.stamps(output).items()) == has_receipts


def test_a_finished_job_needs_no_receipts_to_be_left_alone(done):
    source, output = done
    shutil.rmtree(output / "_resume")
    before = jobs.stamps(output)
    assert run(source, output) == 0
    assert jobs.stamps(output) == before


@pytest.mark.parametrize("command", [diacritize, export])
def test_a_folder_in_use_is_refused(done, tmp_path, capsys, command):
    with claim.locked(str(tmp_path)):
        assert run(done[command is export], tmp_path, "--overwrite", command=command) == 2
    assert f"another job is writing to {tmp_path}" in capsys.readouterr().err
    assert not jobs.contents(tmp_path)


def test_a_job_that_holds_no_lock_stops_once_its_folder_is_taken(done, monkeypatch, capsys):
    """As on a cluster. The second job runs whole while the first is about to write a part."""
    source, output = done
    write_part = Folder.write_part

    def overtaken(*arguments):
        monkeypatch.setattr(Folder, "write_part", write_part)
        assert run(source / "log.txt", output, "--overwrite", command=survey) == 0
        overtaken.left = jobs.contents(output)
        write_part(*arguments)

    monkeypatch.setattr("fcntl.flock", lambda *_: None)
    monkeypatch.setattr(Folder, "write_part", overtaken)
    assert run(source, output, "--overwrite") == 3
    assert f"another job has taken {output}" in capsys.readouterr().err
    assert jobs.contents(output) == overtaken.left


def test_overwrite_removes_nothing_if_the_runner_refuses_the_job(done, tmp_path, monkeypatch):
    source, output = done
    assert run(output, tmp_path, command=export) == 0
    before = jobs.stamps(output) | jobs.stamps(tmp_path)

    def refuse(_):
        raise RuntimeError("Invalid or corrupt jarfile")

    monkeypatch.setattr(Pipeline, "run", refuse)
    flags = "--overwrite", "--runner=FlinkRunner"
    assert run(source, output, *flags, "--context=solo") == 2
    assert run(output, tmp_path, *flags, command=export) == 2
    assert jobs.stamps(output) | jobs.stamps(tmp_path) == before


@pytest.mark.parametrize("can_cancel", [True, False])
def test_ctrl_c_cancels_a_clusters_job_or_says_that_it_goes_on(
    done, monkeypatch, capsys, can_cancel
):
    cancelled = []

    class Result:
        def cancel(self):
            if not can_cancel:
                raise ConnectionError
            cancelled.append(self)

    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Pipeline, "run", lambda _: Result())
    monkeypatch.setattr(runner.Launch, "_watch", interrupted)
    assert run(*done, "--overwrite", "--runner=FlinkRunner") == 130
    assert bool(cancelled) == can_cancel == ("may go on" not in capsys.readouterr().err)


def test_a_finished_job_still_makes_its_template(done, monkeypatch):
    submitted, before = [], jobs.stamps(done[1])
    monkeypatch.setattr(Pipeline, "run", lambda pipeline: submitted.append(pipeline))
    assert run(*done, "--runner=FlinkRunner", "--template_location=gs://corpus/template") == 0
    assert len(submitted) == 1 and jobs.stamps(done[1]) == before


def test_our_own_output_and_second_names_are_not_corpus(done):
    source, _ = done
    files = {"a.txt": FIRST, "voice/metadata.csv": f"a|{SECOND}"}
    (source / "b/news.txt").write_bytes(tar_of(files))
    assert run(source / "b", source / "run") == 0
    assert (source / "run/diacritized_manifests/news.txt/voice/metadata.csv").exists()
    assert run(source / "run", source / "script", "--min_confidence=0", command=export) == 0
    assert run(source / "log.txt", source, command=survey) == 0
    (source / "a-link").symlink_to(source / "b")
    for pattern in source, source / "**/*.[ct]*", source / "*":
        found = find_inputs([str(pattern)]).sources
        assert [s.name for s in found] == [f"{source}/b/news.txt", f"{source}/log.txt"]


@pytest.mark.parametrize("content", [b"", b"\n \n", b"%PDF-1.7"])
def test_a_run_that_reads_no_text_fails(tmp_path, capsys, content):
    (tmp_path / "a").write_bytes(content)
    assert run(tmp_path / "a", tmp_path / "out", command=survey) == 1
    said = capsys.readouterr().err
    assert "no text was read" in said and ("pdftotext" in said) == content.startswith(b"%")


@pytest.mark.parametrize("command", [diacritize, export])
def test_local_folders_are_refused_where_paths_have_backslashes(done, monkeypatch, capsys, command):
    with monkeypatch.context() as patch:
        patch.setattr(os, "sep", "\\")
        assert run(*done, "--overwrite", command=command) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "Windows" in line
