import subprocess
import sys

import pytest

from tests.pipelines import jobs
from tests.pipelines.conftest import bucket  # noqa: F401
from tests.transforms.export.runs import SENTENCES, dropped, export, lines, make_run, status
from transforms.export import repeats

GOOD, OTHER = SENTENCES[:2]
MIXED = (
    [
        (GOOD, {"confidence": 0.5}),
        GOOD,
        ("وصل الْقِطَارُ إِلَى الْمَحَطَّةِ", {"well_formed": False}),
        "نَعَمْ.",
        "كَتَبَ " * 30,
        "اِتَّصِلْ عَلَى 0501234567",
    ],
    [],
    [f"«{GOOD}»", "شَرِكَةُ Apple", "عَشَرَةٌ ^", "قَالَ ت. أَحْمَدُ", "...", OTHER, OTHER],
)


def command(*flags, env=None):
    result = subprocess.run(
        [sys.executable, "-m", "pipelines.export", *map(str, flags)],
        env=env or jobs.environment(),
        capture_output=True,
        encoding="utf-8",
        timeout=jobs.PATIENCE,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_every_sentence_is_kept_or_dropped_for_a_reason(tmp_path, capsys):
    summary = export(make_run(tmp_path / "run", *MIXED), tmp_path / "out", "--format=text")
    assert lines(tmp_path / "out/sentences.txt") == [GOOD, OTHER]
    found = dropped(tmp_path / "out")
    assert found == {
        "low_confidence": ["0-0"],
        "ill_formed": ["0-2"],
        "too_short": ["0-3"],
        "too_long": ["0-4"],
        "digits": ["0-5"],
        "repeat": ["2-0", "2-6"],
        "other_script": ["2-1"],
        "symbols": ["2-2"],
        "abbreviation": ["2-3"],
        "no_arabic": ["2-4"],
    }
    assert summary["dropped"] == {r: len(found.get(r, ())) for r in summary["dropped"]}
    assert summary["words"] == summary["kept"]["words"] + sum(summary["dropped_words"].values())
    assert "Kept 6 of 57 words, in 2 rows" in capsys.readouterr().out
    page = (tmp_path / "out/export.html").read_text()
    assert all(f'<h2 id="{reason}">' in page for reason in found) and "0501234567" in page
    assert (tmp_path / "out/script.html").read_text().count("<li>") == 2


def test_pieces_are_named_by_their_place_in_the_sentence(tmp_path):
    text = f"{GOOD[:-1]}، {OTHER}"
    run = make_run(tmp_path / "run", [text, "وَصَلَ 3 طُلَّابٍ أَمْسِ."])
    export(run, tmp_path / "out", "--format=piper", "--max_seconds=2.5")
    middle = text.index(OTHER)
    assert lines(tmp_path / "out/metadata.csv") == [
        f"0-0_0-{middle}.wav|{GOOD}",
        f"0-0_{middle}-{len(text)}.wav|{OTHER}",
        "0-1.wav|وَصَلَ ثَلَاثَةُ طُلَّابٍ أَمْسِ.",
    ]


def test_several_runs_keep_their_ids_apart(tmp_path, capsys):
    one = make_run(tmp_path / "one", [GOOD, OTHER])
    two = make_run(tmp_path / "two", [SENTENCES[2], GOOD], [SENTENCES[3]])
    summary = export(one, tmp_path / "out", f"--input={two}", "--format=piper")
    ids = [line.partition(".")[0] for line in lines(tmp_path / "out/metadata.csv")]
    assert ids == ["0-0", "0-1", "run2-0-0", "1-0"]
    assert dropped(tmp_path / "out") == {"repeat": ["run2-0-1"]}
    assert [each["sentences"] for each in summary["inputs"]] == [2, 3]
    assert status(one, tmp_path / "again", f"--input={one}/") == 2
    assert "is given twice" in capsys.readouterr().err


def test_a_lexicon_and_a_list_of_blocked_words(tmp_path):
    (tmp_path / "lexicon").write_text("مَنْطِقَة\nApple = آبِلْ  # The company\n")
    (tmp_path / "block").write_text("# Not for this voice\nدرس\n", "utf-16")
    run = make_run(tmp_path / "run", [GOOD, "وَصَلَ مُدِيرُ Apple أَمْسِ."])
    flags = f"--lexicon={tmp_path}/lexicon", f"--block={tmp_path}/block", "--format=text"
    export(run, tmp_path / "out", *flags)
    assert lines(tmp_path / "out/sentences.txt") == ["وَصَلَ مُدِيرُ آبِلْ أَمْسِ."]
    assert dropped(tmp_path / "out") == {"blocked": ["0-0"]}


def test_each_threshold_is_a_flag(tmp_path):
    flags = "--keep_ill_formed --keep_repeats --min_confidence=0.5 --min_seconds=0 --max_seconds=17"
    export(make_run(tmp_path / "run", *MIXED), tmp_path / "out", *flags.split())
    assert set(dropped(tmp_path / "out")) == {
        "digits", "other_script", "symbols", "abbreviation", "no_arabic"
    }  # fmt: skip


def test_repeats_are_found_across_buckets(tmp_path, monkeypatch):
    monkeypatch.setattr(repeats, "BUCKET_SENTENCES", 20)
    run = make_run(tmp_path / "run", SENTENCES[:90], SENTENCES[::-1], SENTENCES[50:70])
    export(run, tmp_path / "out", "--format=text")
    assert lines(tmp_path / "out/sentences.txt") == SENTENCES[:90] + SENTENCES[:89:-1]


def test_splits_keep_documents_whole_as_the_corpus_grows(tmp_path):
    def splits(name, sentences):
        shares = "--validation_share=0.2", "--test_share=0.2"
        export(make_run(tmp_path / name, sentences), tmp_path / name, "--format=text", *shares)
        names = "train", "validation", "test"
        return {text: split for split in names for text in lines(tmp_path / name / f"{split}.txt")}

    sentences = [(text, {"doc_id": f"doc{n // 5}", "line": n}) for n, text in enumerate(SENTENCES)]
    whole = splits("whole", sentences)
    assert len(whole) == len(SENTENCES) and len(set(whole.values())) == 3
    assert all(whole[text] == whole[SENTENCES[n // 5 * 5]] for n, text in enumerate(SENTENCES))
    assert splits("half", sentences[::-2]).items() < whole.items()


def test_a_script_beats_chance_and_is_the_same_with_more_workers(tmp_path):
    run = make_run(tmp_path / "run", SENTENCES[:100], SENTENCES[100:], SENTENCES[:9])
    summary = export(run, tmp_path / "one", "--hours=0.006")
    coverage, kept = summary["coverage"], summary["kept"]
    assert 21.6 <= kept["seconds"] < 24 and kept["sentences"] == coverage["picked"]["sentences"]
    assert coverage["picked"]["diphones"] > coverage["random"]["diphones"]
    assert summary["dropped"]["not_picked"] == len(SENTENCES) - kept["sentences"]
    said = command(
        "--input", run, "--output", tmp_path / "two", "--hours=0.006", "--direct_num_workers=2"
    )
    assert "a random pick as long has" in said
    assert jobs.contents(tmp_path / "one") == jobs.contents(tmp_path / "two")


def test_nothing_to_keep(tmp_path, capsys):
    summary = export(make_run(tmp_path / "run", ["2019"]), tmp_path / "out", "--hours=1")
    assert summary["coverage"]["available_diphones"] == 0
    assert lines(tmp_path / "out/metadata.csv") == []
    assert "The export is empty" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--format=wav", "--format"),
        ("--hours=0", "above 0"),
        ("--hours=nan", "above 0"),
        ("--min_confidence=90", "from 0 to 1"),
        ("--min_seconds=20", "above --max_seconds"),
        ("--test_share=0.99", "more than 1"),
        ("--audio_dir=wavs", "only for --format=nemo"),
        ("--stress", "needs --phonemes"),
        ("--block=nowhere.txt", "nowhere.txt"),
        ("--pausall", "did you mean --pausal"),
        ("--input=nowhere", "not the --output of a finished"),
    ],
)
def test_a_bad_option_stops_at_once(tmp_path, capsys, flags, cause):
    assert status(make_run(tmp_path / "run", [GOOD]), tmp_path / "out", flags) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line and not (tmp_path / "out").exists()


def test_a_users_manifest_is_replaced_only_on_request(tmp_path, capsys):
    run, out = make_run(tmp_path / "run", [GOOD, "2019"]), tmp_path / "voice [1]"
    (out / "wavs").mkdir(parents=True)
    for name in "metadata.csv", "test.json", "wavs/a.wav":
        (out / name).write_text("mine")
    assert status(run, out) == 2 and "metadata.csv" in capsys.readouterr().err
    assert (out / "metadata.csv").read_text() == "mine"
    export(run, out, "--overwrite")
    assert status(run, out) == 2
    summary = export(make_run(tmp_path / "other", [OTHER]), out, "--overwrite", "--format=text")
    assert set(jobs.contents(out)) == {*summary["files"], "export.json", "test.json", "wavs/a.wav"}
    assert not (out / "dropped").exists()


def test_a_damaged_run_is_named_and_a_failed_export_can_be_repeated(tmp_path, capsys):
    run, out = make_run(tmp_path / "run", [GOOD], [OTHER]), tmp_path / "out"
    part = run / "sentences/part-00001-00000.avro"
    whole = part.read_bytes()
    part.write_bytes(whole[:-20])
    assert status(run, out, "--keep_repeats") == 3 and str(part) in capsys.readouterr().err
    part.write_bytes((make_run(tmp_path / "empty", [], []) / "sentences" / part.name).read_bytes())
    assert status(run, out) == 3 and "holds 1 sentences" in capsys.readouterr().err
    assert not (out / "export.json").exists()
    part.unlink()
    assert status(run, out) == 2 and "1 of its 2 files" in capsys.readouterr().err
    part.write_bytes(whole)
    assert export(run, out)["kept"]["sentences"] == 2


def test_cloud_storage_gives_what_the_disk_does(bucket, tmp_path):  # noqa: F811
    run = make_run(tmp_path / "run", *MIXED)
    for name, data in jobs.contents(run).items():
        bucket.put(f"run/{name}", data)
    flags = "--format=parquet", "--phonemes", "--hours=1", "--direct_num_workers=1"
    env = bucket.environment(tmp_path)
    command("--input=gs://corpus/run", "--output=gs://corpus/out", *flags, env=env)
    export(run, tmp_path / "out", *flags)
    remote, local = bucket.contents("out/"), jobs.contents(tmp_path / "out")
    assert remote.pop("export.json") and local.pop("export.json")
    # The page names the run that it was made from.
    local["export.html"] = local["export.html"].replace(bytes(run), b"gs://corpus/run")
    assert remote == local


def test_dataflow_accepts_the_job(bucket, tmp_path):  # noqa: F811
    for name, data in jobs.contents(make_run(tmp_path / "run", [GOOD])).items():
        bucket.put(f"run/{name}", data)
    said = command(
        *("--input=gs://corpus/run", "--output=gs://corpus/out", "--hours=1"),
        *("--runner=DataflowRunner", "--dry_run=true", "--project=test", "--region=europe-west1"),
        *("--temp_location=gs://corpus/tmp", "--sdk_container_image=registry.example/wilddiacs:1"),
        env=bucket.environment(tmp_path),
    )
    assert said == "The job is valid. This was a dry run.\n"
    assert all(method == "GET" for method, _ in bucket.requests)
