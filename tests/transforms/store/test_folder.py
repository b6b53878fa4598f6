import json
from pathlib import Path

import pytest

from tests.pipelines.jobs import contents
from transforms.errors import JobError
from transforms.store import storage
from transforms.store.folder import Folder, part_name, part_order
from transforms.summary import Summary

JOB = {"wilddiacs": "1", "model": "a", "options": {"only_wild": False}, "inputs": {"files": 1}}
OTHER = JOB | {"model": "b"}
PART = part_name(0, 0)


@pytest.fixture
def folder(tmp_path):
    """Unfinished, with one part. The brackets would be a pattern to Beam."""
    folder = Folder(str(tmp_path / "out [1]"))
    assert folder.claim(JOB, b"[]", overwrite=False)
    folder.write_part(PART, {"sentences": b"data", "rejects": b"data"}, Summary().to_json())
    return folder


def complete(folder):
    storage.write(folder.run, json.dumps(JOB | {"parts": 1, "counts": {"sentences": 0}}).encode())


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


@pytest.mark.parametrize("removals", range(4))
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


@pytest.mark.parametrize("file", [Folder.sentences, Folder.rejects, Folder.receipt])
@pytest.mark.parametrize("content", [None, b"", b"dat", b"date"])
def test_a_lost_or_damaged_part_makes_the_folder_unfinished(folder, file, content):
    complete(folder)
    storage.delete([file(folder, PART)])
    if content is not None:
        storage.write(file(folder, PART), content)
    assert folder.claim(JOB, b"[]", overwrite=False)
    assert not folder.has_part(PART)
    assert folder.read_run() is None


def test_overwrite_follows_no_link_to_a_users_recordings(folder, tmp_path):
    storage.write(f"{tmp_path}/wavs/a.wav", b"RIFF")
    Path(folder.manifests).mkdir()
    Path(folder.manifests, "wavs").symlink_to(tmp_path / "wavs")
    assert folder.claim(OTHER, b"[]", overwrite=True)
    assert contents(tmp_path / "wavs") == {"a.wav": b"RIFF"}


def test_a_job_finishes_only_with_its_own_parts_and_all_of_them(folder):
    storage.write(folder.sentences(part_name(3, 0)), b"stray")
    folder.settle([PART])
    assert folder.parts("sentences") == [PART]
    storage.write(folder.sentences(PART), b"another job's")
    with pytest.raises(JobError, match="changed or removed"):
        folder.settle([PART])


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
