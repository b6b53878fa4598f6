"""The job on gs://, through Beam's file system and Google's client."""

import gzip
import json
import subprocess
import sys

import pytest

from tests.pipelines import jobs

MODEL = jobs.ROOT / "wilddiacs/engines/neural/default.model"
NUMBERED = "".join(f"خبر عاجل {number}\n" for number in range(10_000)).encode()


def once_each(*kinds):
    """Fails the first request of each kind as the service does when it is busy."""
    waiting = set(kinds)

    def failure(method, path):
        for kind in list(waiting):
            if method == kind[0] and kind[1] in path:
                waiting.discard(kind)
                return 503
        return None

    failure.waiting = waiting
    return failure


def download(bucket, prefix, folder):
    for name, data in bucket.contents(prefix).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def without_sources(folder, kind):
    return [record | {"source": None} for record in jobs.records(folder, kind)]


def test_a_job_that_is_stopped_and_resumed_equals_the_local_one(bucket, tmp_path):
    files = {f"{number}.txt": jobs.corpus(2, number).encode() for number in range(5)}
    files |= {
        "big [1].txt": jobs.corpus(300, padded=True).encode(),
        "empty.txt": b"",
        "packed.txt": gzip.compress(jobs.corpus(40).encode()),
        "نص.txt.gz": gzip.compress(jobs.corpus(3).encode()),
        "cover.png": b"\x89PNG",
    }
    (tmp_path / "in").mkdir()
    for name, data in files.items():
        bucket.put(f"in/{name}", data)
        (tmp_path / "in" / name).write_bytes(data)
    bucket.put("inside.txt", "ليس في المجلد".encode())
    bucket.put("my.model", MODEL.read_bytes())
    (lexicon := tmp_path / "words.txt").write_text("الْوُزَيْرُ", "utf-8")
    bucket.put("words.txt", lexicon.read_bytes())
    bucket.gzip_encoded.add("in/packed.txt")
    command = "gs://corpus/in", "gs://corpus/out/", "--model=gs://corpus/my.model"
    command += ("--lexicon=gs://corpus/words.txt",)
    env = bucket.environment(tmp_path)

    bucket.failure = lambda _, path: 403 if "sentences/part-00000-00002" in path else None
    result = jobs.run(*command, "--direct_num_workers=1", env=env, status=3)
    assert "gs://corpus/out/sentences/part-00000-00002.avro" in result.stderr
    assert "Traceback" not in result.stderr
    assert "run.json" not in bucket.contents("out/")

    bucket.failure = once_each(("GET", "prefix=in/"), ("GET", "1].txt?alt=media"), ("PUT", ""))
    bucket.requests.clear()
    result = jobs.run(*command, "--direct_num_workers=2", env=env)
    assert "keeping 2 finished parts" in result.stderr
    assert not bucket.failure.waiting
    assert any("pageToken" in path for _, path in bucket.requests)
    assert not any("part-00000-00000" in path for verb, path in bucket.requests if verb != "GET")

    jobs.run(tmp_path / "in", tmp_path / "local", "--lexicon", lexicon)
    download(bucket, "out/", tmp_path / "cloud")
    for kind in ("sentences", "statistics"):
        assert without_sources(tmp_path / "cloud", kind) == without_sources(
            tmp_path / "local", kind
        )
    assert jobs.report(tmp_path / "cloud")["counts"] == jobs.report(tmp_path / "local")["counts"]


def test_overwrite_removes_only_our_objects(bucket, tmp_path):
    bucket.put("a.txt", jobs.corpus(1).encode())
    bucket.put("o[1]/_resume/job.json", b'{"wilddiacs": "0"}')
    bucket.put("o[1]/sentences/part-00007-00000.avro", b"old")
    bucket.put("o[1]/sentences/mine.avro", b"mine")
    before, env = bucket.contents("o[1]/"), bucket.environment(tmp_path)
    jobs.run("gs://corpus/a.txt", "gs://corpus/o[1]", env=env, status=2)
    assert bucket.contents("o[1]/") == before
    jobs.run("gs://corpus/a.txt", "gs://corpus/o[1]", "--overwrite", env=env)
    assert bucket.contents("o[1]/sentences/").keys() == {"mine.avro", "part-00000-00000.avro"}


def test_a_job_whose_folder_is_taken_mid_upload_takes_its_part_back(bucket, tmp_path):
    bucket.put("a.txt", jobs.corpus(1).encode())

    def take_over(_, path):
        if "sentences/part-" in path:
            bucket.put("out/_resume/owner", b"another job")

    bucket.failure = take_over
    env = bucket.environment(tmp_path)
    result = jobs.run("gs://corpus/a.txt", "gs://corpus/out", env=env, status=3)
    assert "another job has taken gs://corpus/out" in result.stderr
    assert not any("part-" in name for name in bucket.contents("out/"))


def test_listing_and_reading(bucket, tmp_path):
    """A small buffer makes the client ask for ranges, as it does of any large object."""
    packed = gzip.compress(NUMBERED)
    objects = {"a/served.txt": packed, "a/b/cut.txt": packed[:-2000], "a/plain.gz": NUMBERED}
    for name, data in objects.items():
        bucket.put(name, data)
    bucket.gzip_encoded |= {"a/served.txt", "a/b/cut.txt"}
    script = """
import json, sys, pipelines
from apache_beam.io.filesystems import FileSystems
from apache_beam.options.pipeline_options import PipelineOptions
from transforms import inputs
from transforms.store import storage
from wilddiacs import corpora
FileSystems.set_options(PipelineOptions(["--gcs_read_buffer_size_bytes=4096"]))
found = {p: [s.name for s in inputs.find_inputs([p]).sources] for p in sys.argv[1:]}
read = lambda p: corpora.read(p, lambda: storage.open_binary(p), corpora.ReadOptions())
print(json.dumps([found, {p: [type(i).__name__ for i in read(p)] for p in found[sys.argv[1]]}]))
"""
    cut, plain, served = (f"gs://corpus/{name}" for name in sorted(objects))
    expected = {
        "gs://corpus": [cut, plain, served],
        "gs://corpus/a/*": [cut, plain, served],
        "gs://corpus/a/*.txt": [served],
        "gs://corpus/a/**/*.txt": [cut, served],
    }
    command = [sys.executable, "-c", script, *expected]
    found, items = json.loads(subprocess.check_output(command, env=bucket.environment(tmp_path)))
    assert found == expected
    assert items[served] == items[plain] == ["Line"] * 10_000
    assert items[cut][-1] == "Reject"


def test_missing_credentials_give_their_remedy(tmp_path):
    pytest.importorskip("google.cloud.storage", reason="needs the gcp extra")
    env = jobs.environment(CLOUDSDK_CONFIG=str(tmp_path))
    result = jobs.run("gs://corpus/in", tmp_path / "out", env=env, status=2)
    (line,) = result.stderr.splitlines()
    assert "gcloud auth application-default login" in line
