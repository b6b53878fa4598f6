import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks import ablation as ablation_command
from benchmarks import comparison
from pipelines import evaluate
from wilddiacs import diacritize
from wilddiacs.arabic import script
from wilddiacs.arabic.context import Context
from wilddiacs.diacritizer import diacritize_lines
from wilddiacs.engines import load_engine
from wilddiacs.engines.analysis import Analysis, Candidate, Origin
from wilddiacs.evaluation import references, scores
from wilddiacs.evaluation.ablation import Algorithm, ablate

SHARED = Path(__file__).parents[3] / "shared" / "eval"
TEXT = "ذَهَبَتِ الْبِنْتُ إِلَى الْمَدْرَسَةِ. هُمُ الَّذِينَ كَتَبُوا الدَّرْسَ، ثُمَّ نَامُوا.\n\nقَرَأَ 3 كُتُبٍ.\n"
WILD = (
    "genre\tcontext_after\tword\tcontext_before\tmax_gold\n"
    "A\tالدرس من البيت\tكُتب\t\tكُتِبَ\n"
    "A\tمن البيت\tالدرس\tكُتب\tالدَّرْسُ\n"
    "B\tالبيت\tمن\tكُتب الدرس\tمِنَ\n"
    "B\t\tالبيت\tكُتب الدرس من\tالْبَيْتِ\n"
)


@pytest.fixture
def gold(tmp_path):
    (path := tmp_path / "gold.txt").write_text(TEXT, encoding="utf-8")
    return str(path)


def run(capsys, *arguments):
    status = evaluate.main(list(map(str, arguments)))
    return status, *capsys.readouterr()


def test_an_engine_and_its_saved_output_score_alike(gold, tmp_path, capsys):
    _, given, _ = run(capsys, "--reference", gold, "--print_input")
    assert given == script.strip_marks(TEXT)
    (output := tmp_path / "out.txt").write_text(diacritize(given), encoding="utf-8")
    direct, saved = (
        json.loads(run(capsys, "--reference", gold, "--json", *more)[1])
        for more in ([], ["--predictions", output])
    )
    assert direct["measures"] == saved["measures"]
    assert direct["measures"]["strict"]["total"] == 12


def test_the_report_and_the_list_of_errors(gold, tmp_path, capsys):
    (output := tmp_path / "out.txt").write_text(TEXT.replace("كُتُبٍ", "كُتُبٌ"), encoding="utf-8")
    errors = tmp_path / "errors.tsv"
    status, out, _ = run(capsys, "--reference", gold, "--predictions", output, "--errors", errors)
    assert status == 0
    assert "Strict word accuracy 91.7" in " ".join(out.split())
    assert errors.read_text("utf-8").splitlines()[1:] == ["ending only\t\t3\tكُتُبٌ\tكُتُبٍ\tقرأ 3 كتب."]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--engine", "farasa"], "invalid choice"),
        (["--engine", "hmm"], "needs --model"),
        (["--model", "GOLD"], "gold.txt: not a whole"),
        (["--predictions", "absent.txt"], "absent.txt"),
        (["--predictions", __file__], "lines for the 3"),
        (["--predictions", "GOLD", "--engine", "neural"], "cannot be used with --engine"),
        (["--errors", "GOLD"], "overwrite an input"),
        (["--errors", "absent/errors.tsv"], "not a file in a local folder"),
    ],
)
def test_a_bad_option_gives_one_line(gold, capsys, arguments, message):
    status, out, err = run(
        capsys, "--reference", gold, *(a.replace("GOLD", gold) for a in arguments)
    )
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_missing_extra_gives_its_remedy(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "google.cloud.storage", None)
    monkeypatch.setattr(evaluate.storage, "read", pytest.fail)
    assert evaluate.main(["--reference=gs://bucket/gold.tsv"]) == 2
    assert 'pip install "apache-beam[gcp]"' in capsys.readouterr().err


class ListEngine:
    """Prefers each word's first reading."""

    identity = "list"

    def __init__(self, readings):
        self._readings = readings

    def tag(self, sentences):
        return [list(map(self._candidates, sentence.words)) for sentence in sentences]

    def _candidates(self, word):
        forms = self._readings[script.strip_marks(word)]
        return [
            Candidate(Analysis(form, Origin.LEXICON, unknown=word == "البيت"), -place, 0.5)
            for place, form in enumerate(forms)
        ]


def test_each_cell_of_the_ablation():
    engine = ListEngine(
        {
            "كتب": ["كَتَبَ", "كُتِبَ"],
            "الدرس": ["ٱَلدَّرْسَ", "ٱَلدَّرْسُ"],
            "من": ["مِن%n"],
            "البيت": ["ٱَلْبَيْتِ"],
        }
    )
    result = ablate(engine, references.parse("wild", WILD.encode()))
    cells = [scored.measures["strict"].percent for scored in result.scores.values()]
    # None, Solo and Full, for Oracle, CT and CT++.
    assert cells == [75, 25, 100, 25, 0, 50, 50, 25, 75]
    assert result.unknown == [False, False, False, True]


@pytest.mark.parametrize("text", [TEXT, WILD])
@pytest.mark.parametrize("context", Context)
def test_reranking_in_the_ablation_is_the_product(text, context):
    engine, reference = load_engine(), references.parse("gold", text.encode())
    output = list(diacritize_lines(reference.lines, engine, context))
    product = scores.score(reference, scores.find_words(reference, output))
    assert ablate(engine, reference).scores[Algorithm.RERANKED, context] == product


def test_the_benchmarks_print_their_tables(gold, tmp_path, capsys):
    (wild := tmp_path / "wild.tsv").write_text(WILD, encoding="utf-8")
    assert ablation_command.main(["--wild2max", str(wild)]) == 0
    table = capsys.readouterr().out
    assert "| Algorithm | Context | A | B | All |" in table
    assert table.count("\n| ") == 11 * table.count("### ")
    assert comparison.main(["--wild2max", str(wild), "--wikinews", gold, "--text", gold]) == 0
    page = capsys.readouterr().out
    assert page.endswith(table)
    assert page.count("\n| neural |") == page.count("\n| syntax |") == 2


@pytest.mark.skipif(not (SHARED / "score.py").exists(), reason="needs ../shared/eval")
@pytest.mark.parametrize("name", ["wild2max-dev.tsv", "wikinewsmax-dev.tsv"])
def test_agreement_with_the_reference_scorer(name, tmp_path, capsys):
    _, given, _ = run(capsys, "--reference", SHARED / name, "--print_input")
    (output := tmp_path / "out.txt").write_text(diacritize(given), encoding="utf-8")
    ours = json.loads(
        run(capsys, "--reference", SHARED / name, "--predictions", output, "--json")[1]
    )
    command = [sys.executable, SHARED / "score.py", SHARED / name, "--run"]
    theirs = json.loads(
        subprocess.check_output([*command, f"cp {shlex.quote(str(output))} {{out}}"])
    )
    rates = ours["measures"] | ours["genres"]
    for measure in theirs.keys() - {"set", "lenient"}:
        assert round(rates[measure.replace(" ", "_")]["percent"], 1) == theirs[measure], measure
    # Its lenient measure fails a few words that its strict one passes, and ours never does.
    assert -0.1 < rates["lenient"]["percent"] - theirs["lenient"] < 1
