import json
from pathlib import Path

import pytest

from tests.pipelines.jobs import contents
from transforms.errors import JobError
from transforms.store import storage
from transforms.store.folder import Folder, part_name, part_order

JOB = {"wilddiacs": "1", "model": "a", "options": {"only_wild": False}, "inputs": {"files": 1}}
OTHER = JOB | {"model": "b"}
PART = part_name(0, 0)


@pytest.fixture
def folder(tmp_path):
    """Unfinished, with one part. The brackets would be a pattern to Beam."""
    folder = Folder(str(tmp_path / "out [1]"))
    assert folder.claim(JOB, b"[]", overwrite=False)
    for path in (folder.sentences(PART), folder.rejects(PART), folder.receipt(PART)):
        storage.write(path, b"data")
    return folder


def complete(folder):
    storage.write(folder.run, json.dumps(JOB | {"parts": 1}).encode())


@pytest.mark.parametrize("finished", [False, True])
@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"model": "b"}, "model was a"),
        ({"wilddiacs": "2"}, "wilddiacs was 1"),
        ({"options": {"only_wild": True}}, "--only_wild was False"),
        ({"inputs": {"files": 2}}, "the input files differ"),
    ],
)
def test_another_job_is_refused_untouched(folder, change, told, finished):
    if finished:
        complete(folder)
    before = contents(Path(folder.root))
    with pytest.raises(JobError, match=told):
        folder.claim(JOB | change, b"new", overwrite=False)
    assert contents(Path(folder.root)) == before


def test_overwrite_removes_only_our_files(folder):
    complete(folder)
    theirs = {"notes.txt", "sentences/mine.avro", "sentences/old/part-00000-00000.avro"}
    for name in [*theirs, "report.html", f".run.json.{'0' * 32}.partial"]:
        storage.write(f"{folder.root}/{name}", b"data")
    assert folder.claim(OTHER, b"[]", overwrite=True)
    assert contents(Path(folder.root)).keys() == theirs | {
        "_resume/job.json",
        "_resume/inputs.json",
    }


@pytest.mark.parametrize("removals", range(5))
def test_a_kill_during_overwrite_leaves_no_receipt_without_its_files(folder, removals, monkeypatch):
    complete(folder)
    allowed = iter(range(removals))

    def delete(paths):
        for path in paths:
            if next(allowed, None) is None:
                raise KeyboardInterrupt
            Path(path).unlink()

    monkeypatch.setattr(storage, "delete", delete)
    with pytest.raises(KeyboardInterrupt):
        folder.claim(OTHER, b"[]", overwrite=True)
    assert not folder.has_part(PART) or storage.exists(folder.rejects(PART))
    assert not folder.read_run() or folder.has_part(PART)
    with pytest.raises(JobError):
        folder.check(OTHER, overwrite=False)


def test_overwrite_resumes_an_unfinished_job_and_repeats_a_finished_one(folder):
    assert folder.claim(JOB, b"[]", overwrite=True)
    assert folder.has_part(PART)
    complete(folder)
    assert not folder.claim(JOB, b"[]", overwrite=False)
    assert folder.claim(JOB, b"[]", overwrite=True)
    assert not folder.has_part(PART)


def test_a_lost_part_makes_the_folder_unfinished(folder):
    complete(folder)
    storage.delete([folder.sentences(PART)])
    assert folder.claim(JOB, b"[]", overwrite=False)
    assert not folder.has_part(PART)
    assert folder.read_run() is None


def test_results_without_a_claim_are_refused(folder):
    storage.delete([f"{folder.root}/_resume/job.json"])
    with pytest.raises(JobError, match="results of an unknown job"):
        folder.check(JOB, overwrite=False)


def test_manifests_without_a_claim_are_not_removed_unasked(tmp_path):
    folder = Folder(str(tmp_path))
    storage.write(f"{folder.manifests}/metadata.csv", b"corrected")
    with pytest.raises(JobError, match="results of an unknown job"):
        folder.claim(JOB, b"[]", overwrite=False)
    assert contents(tmp_path) == {"diacritized_manifests/metadata.csv": b"corrected"}


def test_a_stream_that_fails_midway_leaves_the_folder_as_it_was(tmp_path):
    path = f"{tmp_path}/metadata.csv"
    storage.write(path, b"whole")
    with pytest.raises(JobError, match="cannot write"), storage.create(path) as file:
        file.write(b"half")
        raise OSError("No space left on device")
    assert contents(tmp_path) == {"metadata.csv": b"whole"}


@pytest.mark.parametrize("content", [b'{"mine": 1}', b"[]", b"\xff"])
def test_a_run_json_that_is_not_ours_is_never_replaced(tmp_path, content):
    (tmp_path / "run.json").write_bytes(content)
    with pytest.raises(JobError, match="not ours"):
        Folder(str(tmp_path)).claim(JOB, b"[]", overwrite=True)
    assert contents(tmp_path) == {"run.json": content}


def test_parts_keep_their_order_past_five_digits():
    parts = [part_name(0, 99_999), part_name(0, 100_000), part_name(1, 0)]
    assert sorted(parts, key=part_order) == parts != sorted(parts)
