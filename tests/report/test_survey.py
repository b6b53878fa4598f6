"""The survey command, and what both jobs write for the report."""

import json
import shutil
import subprocess
import sys

import fastavro
import pytest

from tests.pipelines import jobs
from tests.report import corpus
from tests.transforms.test_steps import diacritizing
from tests.transforms.test_steps import run as run_steps
from transforms import finish, read, tag
from transforms.study_hints import StudyHints
from wilddiacs.arabic.context import Context
from wilddiacs.report.statistics import Counts


def genres(output):
    with (output / "genres.avro").open("rb") as file:
        return list(fastavro.reader(file))


def test_a_survey_has_the_main_jobs_figures_of_the_input(surveyed, diacritized):
    def of_input(records):
        return [record for record in records if record["side"] == "input"]

    assert jobs.records(surveyed, "statistics") == of_input(jobs.records(diacritized, "statistics"))
    assert genres(surveyed) == of_input(genres(diacritized))
    assert jobs.records(surveyed, "rejects") == jobs.records(diacritized, "rejects") != []
    assert jobs.report(surveyed)["counts"].items() < jobs.report(diacritized)["counts"].items()
    assert not (surveyed / "sentences").exists()


def test_each_genre_has_its_own_table(surveyed):
    poetry, news = genres(surveyed)
    assert (poetry["genre"], poetry["percent_marked_words"]) == (corpus.GENRE, 100)
    lines = ["وصل الوزير أمس", "وغادر أيضاً"]
    assert news == {"genre": "news", "side": "input", **Counts.of(lines).table()}


def test_a_survey_loads_no_model(marked_up, tmp_path):
    program = (
        "import sys; sys.modules['onnxruntime'] = None\n"
        "from pipelines.survey import main; exit(main())"
    )
    command = [sys.executable, "-c", program, "--input", marked_up / "books", "--output", tmp_path]
    subprocess.run(command, env=jobs.environment(), check=True, capture_output=True)
    assert jobs.report(tmp_path)["counts"]["wild_lines"] == 2


def test_a_resumed_survey_with_other_workers_is_the_same(tmp_path):
    source, output = tmp_path / "in.txt", tmp_path / "out"
    source.write_text(jobs.corpus(400, padded=True), "utf-8")
    corpus.run("survey", source, output, "--direct_num_workers=1")
    expected, kept = jobs.contents(output), jobs.stamps(output, "_resume/part-*-00000.json")
    for name in ("run.json", "report.html", "_resume/part-00000-00001.json"):
        (output / name).unlink()
    assert "keeping" in corpus.run("survey", source, output, "--direct_num_workers=2").stderr
    assert jobs.contents(output) == expected
    assert jobs.stamps(output, "_resume/part-*-00000.json") == kept
    assert "already finished" in corpus.run("survey", source, output).stderr


@pytest.mark.parametrize(
    ("option", "told"),
    [("--only_wild", "unknown option --only_wild"), ("--encoding=utf-8", "command was diacritize")],
)
def test_a_survey_refuses_in_one_line(option, told, marked_up, diacritized, tmp_path):
    output = shutil.copytree(diacritized, tmp_path / "out")
    (line,) = corpus.run("survey", marked_up, output, option, status=2).stderr.splitlines()
    assert told in line
    assert jobs.contents(output) == jobs.contents(diacritized)


def test_the_main_job_reads_all_of_a_small_corpus_again(diacritized):
    sample = jobs.report(diacritized)["hint_sample"]
    assert (sample["sentences"], sample["marked_words"]) == (4, 9)
    assert 1 <= sample["changed_stems"] <= sample["changed_words"] < 9
    assert sample["uses"]["case_and_state"] >= 3


def test_the_sample_changes_no_sentence_and_depends_on_no_batch(tmp_path, monkeypatch):
    source, model = tmp_path / "in.txt", tag.find_model()
    source.write_text(jobs.corpus(300, padded=True), "utf-8")

    def studying():
        return [*diacritizing(model), StudyHints(model, Context.FULL, corpus_bytes=100_000)]

    run_steps(source, tmp_path / "plain", diacritizing(model))
    run_steps(source, tmp_path / "one", studying())
    monkeypatch.setattr(read, "BATCH_CHARACTERS", 30_000)
    run_steps(source, tmp_path / "three", studying(), workers=3)
    assert jobs.records(tmp_path / "one") == jobs.records(tmp_path / "plain")
    assert jobs.contents(tmp_path / "one") == jobs.contents(tmp_path / "three")
    assert 15 < jobs.report(tmp_path / "one")["hint_sample"]["sentences"] < 45  # Half of 60.


def test_the_page_does_not_grow_with_the_corpus(tmp_path, monkeypatch):
    monkeypatch.setattr(finish, "MOST_GENRES", 50)
    model, sizes = tag.find_model(), []
    for files in (30, 240):
        folder = tmp_path / f"{files:03}"
        folder.mkdir()
        for n in range(files):
            names = " ".join(
                f"{corpus.UNKNOWN}{chr(0x62A + n % 16)}{chr(0x62A + n // 16)}{c}"
                for c in "بتجدرسعف"
            )
            text = f"كُتب {names} {'x ' * 500}\nزار {n} {'x' * 1000}"
            document = json.dumps({"text": text, "genre": f"{n}" + "g" * 300})
            (folder / f"{n:03}.jsonl").write_text(f"{document}\n{{{'y' * 2000}\n", "utf-8")
        steps = [*diacritizing(model), StudyHints(model, Context.FULL, corpus_bytes=200_000)]
        run_steps(folder, folder / "out", steps)
        sizes.append((folder / "out/report.html").stat().st_size)
    assert sizes[1] < 1.1 * sizes[0] < 200_000
    assert len(genres(folder / "out")) == 2 * 50


@pytest.mark.parametrize("text", ["", "No Arabic here.\n"])
def test_a_corpus_without_arabic_has_a_page_that_says_so(text, tmp_path):
    (tmp_path / "in.txt").write_text(text)
    run_steps(tmp_path / "in.txt", tmp_path / "out", diacritizing(tag.find_model()))
    assert "No Arabic word was found" in (tmp_path / "out/report.html").read_text("utf-8")
