"""The command from end to end, with the real model and Beam."""

import gzip
import json
from collections import defaultdict

import fastavro
import pytest

import wilddiacs
from tests.pipelines import jobs
from wilddiacs.arabic import script
from wilddiacs.report.statistics import ROWS, Counts

BIG = jobs.corpus(400, padded=True)
ODD = "السطر الأول\n\n \t\n\tالسطر  الثاني (UN-2) 🌙\nno Arabic here\nكُتِبَ الدرس! ثم غادر"


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    """A folder as people download it. The output lies inside it."""
    folder = tmp_path_factory.mktemp("corpus") / "نصوص [1]"
    (folder / "more").mkdir(parents=True)
    (folder / "big.txt.gz").write_bytes(gzip.compress(BIG.encode(), compresslevel=0))
    (folder / "odd.txt").write_text(ODD, "utf-8")
    (folder / "more/odd.txt").write_text(ODD, "utf-16")
    (folder / "empty.txt").touch()
    (folder / "cover.png").write_bytes(b"\x89PNG")
    output = folder / "out"
    return (
        folder,
        output,
        jobs.run(folder, output, "--runner=DirectRunner", "--direct_num_workers=2"),
    )


def lines_of(records, field):
    lines = defaultdict(str)
    for record in sorted(records, key=lambda record: record["sentence"]):
        lines[record["source"], record["line"]] += record[field]
    return lines


def test_sentences_join_to_the_lines_as_written(job):
    folder, output, _ = job
    expected = {
        (str(folder / name), number): line
        for name, text in (("big.txt.gz", BIG), ("odd.txt", ODD), ("more/odd.txt", ODD))
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip()
    }
    records = jobs.records(output)
    assert lines_of(records, "text") == expected
    assert len({record["id"] for record in records}) == len(records)
    assert len(list(output.glob("sentences/*.avro"))) > 3


def test_the_library_gives_the_same_text(job):
    records = jobs.records(job[1])
    written = "\n".join(lines_of(records, "text").values())
    diacritized = "\n".join(lines_of(records, "diacritized").values())
    assert diacritized == wilddiacs.diacritize(written) != written
    assert script.strip_marks(diacritized) == script.strip_marks(written)


def test_fields_describe_their_own_sentence(job):
    folder, output, _ = job
    mine = [r for r in jobs.records(output) if r["source"] == str(folder / "odd.txt")]
    assert [(r["line"], r["sentence"], r["words"], r["has_wild_diacritics"]) for r in mine] == [
        (1, 0, 2, False),
        (4, 0, 2, False),
        (5, 0, 0, False),
        (6, 0, 2, True),
        (6, 1, 2, False),
    ]
    assert all(0 <= r["confidence"] <= 1 and r["doc_id"] == "odd.txt" for r in mine)


def test_statistics_are_those_of_the_whole_text(job):
    folder, output, _ = job
    records = jobs.records(output)
    statistics = {(r["source"], r["side"]): r for r in jobs.records(output, "statistics")}
    assert len(statistics) == len(jobs.records(output, "statistics")) == 2 * (4 + 1)
    for source in (None, str(folder / "big.txt.gz"), str(folder / "empty.txt")):
        mine = [record for record in records if source in (None, record["source"])]
        for side, field in (("input", "text"), ("output", "diacritized")):
            table = Counts.of(lines_of(mine, field).values()).table()
            assert {row.name: statistics[source, side][row.name] for row in ROWS} == table


def test_run_json_accounts_for_everything(job):
    folder, output, _ = job
    run, records = jobs.report(output), jobs.records(output)
    assert run["counts"] == {
        "files": 4,
        "files_incomplete": 0,
        "lines": 412,
        "lines_blank": 4,
        "lines_filtered": 0,
        "lines_rejected": 0,
        "lines_written": 408,
        "wild_lines": 82,
        "sentences": len(records),
        "sentences_failed": 0,
        "sentences_well_formed": sum(record["well_formed"] for record in records),
        "words": sum(record["words"] for record in records),
        "unknown_words": sum(record["unknown_words"] for record in records),
        "rejects": 0,
    }
    assert run["skipped"] == {"a picture": {"count": 1, "examples": [str(folder / "cover.png")]}}
    assert run["wilddiacs"] == wilddiacs.__version__
    assert run["model"].startswith("neural")


def test_every_kind_of_file_is_there_and_has_the_format_version(job):
    for kind in ("sentences", "statistics", "rejects"):
        with next(job[1].glob(f"{kind}/*.avro")).open("rb") as file:
            assert fastavro.reader(file).metadata["wilddiacs.format_version"] == "1"


def test_it_prints_progress_and_a_summary_and_nothing_else(job):
    _, output, result = job
    opening, *progress = result.stderr.splitlines()
    assert opening.startswith("Reading 4 files")
    assert all(line.endswith(" done") for line in progress)
    assert result.stdout.startswith("Read 412 lines of 4 files; 82 with WildDiacs.\n")
    assert result.stdout.endswith(f"{output}\n")
    assert f"{output}/report.html\n" in result.stdout
    assert len(result.stdout.splitlines()) == 5


def test_a_finished_job_is_left_alone(job):
    folder, output, first = job
    before = jobs.stamps(output)
    assert jobs.run(folder, output).stdout == first.stdout
    assert jobs.stamps(output) == before


def test_options_reach_the_steps(tmp_path):
    texts = ["كتب الولد", "كتبَت البنت الدرس. ثم نامت"]
    source, output = tmp_path / "data", tmp_path / "نتائج"
    lines = (json.dumps({"body": text}, ensure_ascii=False) for text in texts)
    source.write_text("\n".join(lines), "iso8859-6")
    model = jobs.ROOT / "wilddiacs/engines/neural/default.model"
    reading = "--format=jsonl", "--text_field=body", "--encoding=iso8859-6"
    western = jobs.environment(PYTHONIOENCODING="cp1252")  # It cannot print the output's name.
    jobs.run(
        source, output, *reading, "--only_wild", "--context=solo", "--model", model, env=western
    )

    records = jobs.records(output)
    assert [record["has_wild_diacritics"] for record in records] == [True, False]
    diacritized = "".join(record["diacritized"] for record in records)
    assert diacritized == wilddiacs.diacritize(texts[1], context="solo")
    assert diacritized != wilddiacs.diacritize(texts[1])
    counts = jobs.report(output)["counts"]
    assert (counts["lines"], counts["lines_filtered"], counts["lines_written"]) == (2, 1, 1)
    totals = [r["lines"] for r in jobs.records(output, "statistics") if r["source"] is None]
    assert totals == [2, 1]


def test_damaged_files_cost_only_what_is_unreadable(tmp_path):
    source, output = tmp_path / "in", tmp_path / "out"
    source.mkdir()
    packed = gzip.compress(BIG.encode(), compresslevel=0)
    (source / "cut.txt.gz").write_bytes(packed[: len(packed) * 3 // 4])
    (source / "bad.txt").write_bytes("سطر أول\nسطر".encode() + b"\xff\n" + "سطر ثالث".encode())
    (source / "gone.txt").symlink_to(tmp_path / "nowhere")
    (source / "good.txt").write_text("سطر سليم", "utf-8")
    result = jobs.run(source, output, "--direct_num_workers=2", status=1)

    rejects = {r["source"].rpartition("/")[2]: r for r in jobs.records(output, "rejects")}
    assert "cut off" in rejects["cut.txt.gz"]["reason"]
    assert "cannot be opened" in rejects["gone.txt"]["reason"]
    assert (rejects["bad.txt"]["line"], rejects["bad.txt"]["text"]) == (2, "سطر\ufffd")
    kept = lines_of(jobs.records(output), "text")
    cut_at = rejects["cut.txt.gz"]["line"]
    assert cut_at > 290
    assert len(kept) == cut_at - 1 + 3
    counts = jobs.report(output)["counts"]
    assert (counts["files"], counts["files_incomplete"], counts["rejects"]) == (4, 3, 3)
    assert (counts["lines"], counts["lines_rejected"]) == (len(kept) + 2, 2)
    assert "bad.txt, line 2: " in result.stdout
    jobs.run(source, output, status=1)
