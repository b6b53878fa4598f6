from benchmarks import calibration
from benchmarks.calibration import Judged
from wilddiacs.engines import load_engine
from wilddiacs.evaluation import references


def test_an_error_counts_against_its_own_sentence():
    # The second sentence's answer has a preposition with a nominative after it.
    text = "ذَهَبَ إِلَى الْمَدْرَسَةِ. جَلَسَ فِي الْبَيْتُ مَعَهُ.\n"
    judged = calibration.judge(references.parse("gold.txt", text.encode()), load_engine())
    assert [(sentence.words, sentence.errors) for sentence in judged] == [(3, 0), (4, 1)]


def test_shares_are_of_words_and_take_the_surest_sentences_first():
    sentences = [Judged(0.6, 20, 8), Judged(1.0, 10, 0), Judged(0.8, 10, 1)]
    assert list(calibration.rows(sentences)) == [
        ["25%", "100.0", "100.0"],
        ["50%", "90.0", "95.0"],
        ["100%", "75.0", "77.5"],
    ]


def test_the_command_prints_a_table(tmp_path, capsys):
    (path := tmp_path / "gold.txt").write_text("ذَهَبَ إِلَى الْمَدْرَسَةِ.\n", "utf-8")
    assert calibration.main([str(path)]) == 0
    assert capsys.readouterr().out.count(" | 100.0 |\n") == 3
