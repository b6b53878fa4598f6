"""The steps in a pipeline of one's own, in this process, with the real model."""

import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import apache_beam as beam
import pytest
from apache_beam.metrics.metric import MetricsFilter
from apache_beam.runners.portability.fn_api_runner import FnApiRunner

from tests.pipelines import jobs
from transforms import batch, read, tag
from transforms.batch import Batch, Passage
from transforms.count import Count
from transforms.detect import Detect, detect
from transforms.edit import Edit
from transforms.errors import JobError
from transforms.finish import Finish
from transforms.inputs import dump_sources, find_inputs
from transforms.read import Read
from transforms.rerank import Rerank
from transforms.shard import Shard
from transforms.store import storage
from transforms.store.folder import Folder
from transforms.summary import Summary
from transforms.write import Write
from wilddiacs import engines
from wilddiacs.choosing import editing, ranking
from wilddiacs.corpora import Block, Line, ReadOptions
from wilddiacs.engines.neural.engine import NeuralEngine


@pytest.fixture(scope="module")
def model():
    return tag.find_model()


def diacritizing(model):
    return [Detect(), tag.Tag(model), Rerank(), Edit()]


def run(source, output, steps, workers=1, meanwhile=lambda: None):
    folder = Folder(str(output))
    storage.write(folder.listing, dump_sources(find_inputs([str(source)]).sources))
    meanwhile()
    pipeline = beam.Pipeline(FnApiRunner())
    batches = (pipeline | Shard(folder.listing, workers) | Read(ReadOptions(), folder)).batches
    for step in steps:
        batches |= step
    _ = batches | Count() | Write(folder) | Finish(folder, {}, Summary())
    return pipeline.run()


@pytest.fixture
def source(tmp_path):
    path = tmp_path / "in.txt"
    path.write_text("كتبَ الولد. هنا سم. ثم نام\nقرأ شتاينمايرغ\n", "utf-8")
    return path


@pytest.mark.parametrize(
    ("owner", "name", "step"),
    [
        (NeuralEngine, "tag", "tagging"),
        (ranking, "rerank", "ranking"),
        (editing, "edit", "editing"),
    ],
)
def test_an_error_costs_one_sentence(owner, name, step, model, source, tmp_path, monkeypatch):
    run(source, tmp_path / "clean", diacritizing(model))
    real = getattr(owner, name)

    def poisoned(*arguments):
        if "هنا سم" in repr(arguments):
            raise ValueError("poison")
        return real(*arguments)

    monkeypatch.setattr(owner, name, poisoned)
    run(source, tmp_path, diacritizing(model))
    clean = jobs.records(tmp_path / "clean")
    assert jobs.records(tmp_path) == [clean[0], *clean[2:]]
    (reject,) = jobs.records(tmp_path, "rejects")
    assert (reject["line"], reject["sentence"], reject["text"]) == (1, 1, "هنا سم. ")
    assert reject["reason"] == f"{step} failed: ValueError('poison')"
    counts = jobs.report(tmp_path)["counts"]
    assert (counts["lines"], counts["lines_written"], counts["lines_rejected"]) == (2, 1, 1)
    assert (counts["sentences"], counts["sentences_failed"]) == (3, 1)


def test_a_part_that_is_done_again_loses_its_old_rejects(tmp_path):
    source = tmp_path / "in.txt"
    source.write_text(jobs.corpus(200, padded=True), "utf-8")
    stale = Folder(str(tmp_path)).rejects("part-00000-00001")
    storage.write(stale, b"from an attempt that was killed")
    run(source, tmp_path, [])
    assert not storage.exists(stale)


def test_lack_of_memory_is_not_blamed_on_a_sentence(model, source, tmp_path, monkeypatch):
    def starved(*_):
        raise MemoryError

    monkeypatch.setattr(ranking, "rerank", starved)
    with pytest.raises(Exception, match="MemoryError"):
        run(source, tmp_path, diacritizing(model))
    assert not jobs.records(tmp_path, "rejects")


def test_a_parser_that_trips_costs_the_rest_of_its_block(source, tmp_path, monkeypatch):
    def parse():
        yield Line("doc", 1, "سطر")
        raise KeyError("bug")

    monkeypatch.setattr(read, "read_blocks", lambda *_: iter([Block(1, parse)] * 2))
    run(source, tmp_path, [])
    counts = jobs.report(tmp_path)["counts"]
    assert (counts["lines"], counts["rejects"], counts["files_incomplete"]) == (2, 2, 1)


def test_beam_counters_equal_the_counts(model, source, tmp_path):
    with source.open("ab") as file:
        file.write(b"\xff\n")
    result = run(source, tmp_path, diacritizing(model))
    found = result.metrics().query(MetricsFilter().with_namespace("wilddiacs"))["counters"]
    counters = {counter.key.metric.name: counter.result for counter in found}
    assert counters.items() <= jobs.report(tmp_path)["counts"].items()
    assert all(counters[name] for name in ("words", "wild_lines", "unknown_words", "rejects"))


def test_text_is_never_encoded_between_steps(model, source, tmp_path, monkeypatch):
    def refuse(*_):
        raise AssertionError("a batch was encoded")

    monkeypatch.setattr(Batch, "__reduce_ex__", refuse)
    monkeypatch.setattr(batch.Passage, "__reduce_ex__", refuse)
    run(source, tmp_path, diacritizing(model))
    assert len(jobs.records(tmp_path)) == 4


def test_parts_are_the_same_for_any_lanes_and_batches(model, tmp_path, monkeypatch):
    source = tmp_path / "in.txt"
    source.write_text(jobs.corpus(500, padded=True), "utf-8")
    run(source, tmp_path / "one", diacritizing(model))
    monkeypatch.setattr(read, "BATCH_CHARACTERS", 30_000)
    run(source, tmp_path / "three", diacritizing(model), workers=3)
    assert jobs.contents(tmp_path / "one") == jobs.contents(tmp_path / "three")
    assert jobs.report(tmp_path / "one")["parts"] > 3


def test_many_tiny_files_share_a_few_parts_and_keep_their_statistics(tmp_path):
    (tmp_path / "in").mkdir()
    for number in range(1500):
        (tmp_path / f"in/{number}.txt").write_text("سطر\n" * (number % 3), "utf-8")
    run(tmp_path / "in", tmp_path, [], workers=2)
    assert jobs.report(tmp_path)["parts"] == 4
    lines = {r["source"]: r["lines"] for r in jobs.records(tmp_path, "statistics")[::2]}
    assert lines == {f"{tmp_path}/in/{n}.txt": n % 3 for n in range(1500)} | {None: 1500}


def test_steps_that_are_not_fused_fail_loudly(tmp_path, monkeypatch):
    monkeypatch.setattr("transforms.read.BATCH_CHARACTERS", 10_000)
    source = tmp_path / "in.txt"
    source.write_text(jobs.corpus(100, padded=True), "utf-8")
    losing_one = beam.Filter(lambda batch: batch.index != 1)
    with pytest.raises(RuntimeError, match="must be fused"):
        run(source, tmp_path, [losing_one])
    assert not jobs.records(tmp_path)


def test_a_file_that_changes_under_its_lanes_fails_the_job(tmp_path):
    source = tmp_path / "in.txt"
    source.write_text(jobs.corpus(300, padded=True), "utf-8")
    with pytest.raises(JobError, match="changed while it was being read"):
        run(source, tmp_path, [], workers=2, meanwhile=lambda: os.truncate(source, 1000))
    assert not (tmp_path / "run.json").exists()


@pytest.mark.parametrize("size", [0, 17])
def test_a_small_file_that_shrinks_fails_the_job_and_leaves_no_part(source, tmp_path, size):
    (tmp_path / "other.txt").write_text("نص", "utf-8")
    with pytest.raises(JobError, match=r"in\.txt changed while"):
        run(tmp_path, tmp_path / "out", [], meanwhile=lambda: os.truncate(source, size))
    assert not Folder(str(tmp_path / "out")).parts()


def test_a_small_file_that_grows_is_read_whole(source, tmp_path):
    def grow():
        source.write_text(source.read_text("utf-8") + "سطر جديد", "utf-8")

    run(source, tmp_path, [], meanwhile=grow)
    assert jobs.report(tmp_path)["counts"]["lines"] == 3


def test_a_file_that_a_worker_cannot_see_fails_the_job(source, tmp_path):
    with pytest.raises(JobError, match=r"cannot read .*in\.txt: No such file"):
        run(source, tmp_path, [], meanwhile=source.unlink)


def one_sentence():
    return detect(Batch("part", 0, passages=[Passage("s", "id", Line("d", 1, "كتب"))]), False)


def test_many_threads_share_one_model_and_take_turns(model, monkeypatch):
    loads, busy, real_load, real_tag = [], threading.Lock(), engines.load_engine, NeuralEngine.tag

    def alone(engine, sentences):
        assert busy.acquire(blocking=False)
        try:
            return real_tag(engine, sentences)
        finally:
            busy.release()

    monkeypatch.setattr(tag, "_loaded", {})
    monkeypatch.setattr(
        engines, "load_engine", lambda *a, **k: loads.append(1) or real_load(*a, **k)
    )
    monkeypatch.setattr(NeuralEngine, "tag", alone)
    with ThreadPoolExecutor(12) as pool:
        tagged = list(pool.map(lambda _: tag.tag(one_sentence(), model), range(100)))
    assert len(loads) == 1
    assert all(len(batch.units) == 1 and not batch.rejects for batch in tagged)


def test_an_idle_engine_is_dropped_when_another_is_loaded(model, tmp_path, monkeypatch):
    (tmp_path / "names.txt").write_text("بَكْر", "utf-8")
    monkeypatch.setattr(tag, "_loaded", {model: (None, time.monotonic() - 3600)})
    other = tag.find_model(lexicon=str(tmp_path / "names.txt"))
    assert list(tag._loaded) == [other]


def test_a_step_that_is_given_strings_says_what_to_use():
    with pytest.raises(TypeError, match=r"use transforms\.Diacritize"):
        beam.Pipeline(FnApiRunner()) | beam.Create(["كتب"]) | Detect()


def test_a_worker_with_another_model_refuses_to_work(model):
    with pytest.raises(JobError, match="a worker has the model"):
        tag.tag(one_sentence(), model._replace(identity="neural 0000"))
