"""`export --corrections`."""

import json

import pyarrow.parquet as pq

from tests.transforms.export.runs import SENTENCES, dropped, export, make_run, status
from wilddiacs.arabic import script

WRONG, RIGHT = "كَتَبَ الدَّرْسُ فِي الْمَدْرَسَةَ.", "كُتِبَ الدَّرْسُ فِي الْمَدْرَسَةِ."
DOUBTFUL = {"word_confidences": [0.5] * 4}
LONG = "، ثُمَّ ".join(sentence.rstrip(".") for sentence in SENTENCES[::40]) + "."


def table(path, *rows, header="id\ttext"):
    path.write_text("".join(f"{line}\n" for line in [header, *map("\t".join, rows)]), "utf-8")
    return f"--corrections={path}"


def rows(output):
    return {row["id"]: row for row in pq.read_table(output / "rows.parquet").to_pylist()}


def test_a_corrected_row_is_sure_and_said_anew_and_a_struck_one_is_dropped(tmp_path):
    one, two = SENTENCES[:2]
    run = make_run(tmp_path / "run", [WRONG, (WRONG, DOUBTFUL), one, one, "نَعَمْ.", two])
    flag = table(tmp_path / "a.tsv", ("0-1", RIGHT), ("0-3", ""), ("0-4", "نَعَمْ."))
    summary = export(run, tmp_path / "out", flag, "--pausal", "--phonemes")
    kept = rows(tmp_path / "out")
    assert {name: row["reviewed"] for name, row in kept.items()} == {
        "0-1": True,
        "0-4": True,
        "0-5": False,
    }
    row = kept["0-1"]
    assert (row["full_text"], row["confidence"]) == (RIGHT, 1)
    assert row["text"].endswith("الْمَدْرَسَهْ.")
    assert row["ipa"].startswith("kutiba")
    # A copy that nobody read does not take the place of one that was corrected or struck.
    assert dropped(tmp_path / "out") == {"repeat": ["0-0", "0-2"], "struck": ["0-3"]}
    assert summary["corrections"] == {
        "approved": 2,
        "struck": 1,
        "draft": 0,
        "todo": 0,
        "refused": [],
    }


def test_each_bad_line_is_named_and_the_good_ones_apply(tmp_path, capsys):
    run = make_run(tmp_path / "run", [WRONG, *SENTENCES[:4]])
    a, b, c, d = SENTENCES[:4]
    first = table(
        tmp_path / "a.tsv",
        ("0-0", a),
        ("9-9", a),
        ("0-1", a.replace("كَ", "كٌ")),
        ("0-2", b),
        ("0-3", c),
        ("0-4_500-600", d),
    )
    second = table(tmp_path / "b.tsv", ("0-0", RIGHT), ("0-2", ""), ("0-3", c))
    assert status(run, tmp_path / "out", first, second) == 1
    said = capsys.readouterr().err.replace(f"{tmp_path}/", "")
    for named in (
        "a.tsv, line 2: its letters differ",
        "a.tsv, line 3: no row has the id 9-9",
        "a.tsv, line 4: كٌتَبَ has impossible",
        "a.tsv, line 5: it disagrees with b.tsv, line 3",
        "b.tsv, line 3: it disagrees with a.tsv, line 5",
        "a.tsv, line 7: no row has the id",
    ):
        assert named in said
    kept = rows(tmp_path / "out")
    assert [row["text"] for row in kept.values()] == [RIGHT, a, b, c, d]
    assert [name for name, row in kept.items() if row["reviewed"]] == ["0-0", "0-3"]
    summary = json.loads((tmp_path / "out/export.json").read_text())
    assert len(summary["corrections"]["refused"]) == 6


def test_a_file_that_is_no_table_stops_the_export_before_it_starts(tmp_path, capsys):
    run = make_run(tmp_path / "run", [WRONG])
    assert status(run, tmp_path / "out", table(tmp_path / "a.tsv", header="row\tsentence")) == 2
    assert "a.tsv: no line names the columns id and text" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_approved_rows_stay_in_a_script_and_struck_ones_are_replaced(tmp_path):
    run = make_run(tmp_path / "run", SENTENCES[:60])
    before = export(run, tmp_path / "one", "--hours=0.005")
    struck, *picked = rows(tmp_path / "one")
    unpicked = dropped(tmp_path / "one")["not_picked"][0]
    approved = [(name, SENTENCES[int(name[2:])]) for name in (*picked[:3], unpicked)]
    flag = table(tmp_path / "a.tsv", (struck, ""), *approved)
    after = export(run, tmp_path / "two", "--hours=0.005", flag)
    kept = rows(tmp_path / "two")
    assert struck not in kept
    assert {name for name, _ in approved} < kept.keys()
    assert abs(after["kept"]["seconds"] - before["kept"]["seconds"]) < 2


def test_corrections_outlive_another_model_and_other_cuts(tmp_path):
    def run_of(name, *texts):
        return make_run(tmp_path / name, [(t, {"text": script.strip_marks(t)}) for t in texts])

    export(run_of("old", LONG, WRONG), tmp_path / "one", "--max_seconds=4")
    _, (piece, row), *_ = rows(tmp_path / "one").items()
    assert piece.startswith("0-0_")
    fixed = row["text"].replace("ثُمَّ", "ثَمَّ")
    draft = WRONG.replace("كَتَبَ", "كُتِبَ")
    flag = table(
        tmp_path / "a.tsv",
        (piece, fixed, "ok", ""),
        ("0-1", draft, "draft", WRONG),
        header="id\ttext\tverdict\tproposed",
    )
    newer = run_of("new", LONG.replace("ُ ", "َ "), WRONG.replace("ةَ", "ةِ"))
    export(newer, tmp_path / "two", "--max_seconds=30", flag)
    kept = rows(tmp_path / "two")
    assert kept[piece]["text"] == fixed != row["text"]
    # A draft changes only its own word, and the newer model's other word stands.
    assert (kept["0-1"]["text"], kept["0-1"]["reviewed"]) == (RIGHT, False)
