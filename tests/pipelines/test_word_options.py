"""--lexicon, --restore_spelling and --word_details, through the real command."""

from tests.pipelines import jobs
from wilddiacs import diacritize, engines
from wilddiacs.arabic import script, tokens
from wilddiacs.choosing.pronunciations import with_pronunciations

TEXT = "🌙 سافر شتاينماير الى ريكيافيك، وكتب تقريرا عن علم"
LEXICON = "شْتَايْنْمَايَرْ\n"


def test_all_three_together(tmp_path):
    (source := tmp_path / "in.txt").write_text(TEXT, "utf-8")
    (lexicon := tmp_path / "names.txt").write_text(LEXICON, "utf-8")
    flags = "--lexicon", lexicon, "--restore_spelling", "--word_details"
    jobs.run(source, tmp_path / "out", *flags)
    (record,) = jobs.records(tmp_path / "out")
    engine = with_pronunciations(engines.load_engine(), LEXICON.encode())
    assert record["text"] == TEXT
    assert record["diacritized"] == diacritize(TEXT, engine=engine, restore_spelling=True)
    assert script.strip_marks(record["diacritized"]) == TEXT.replace("الى", "إلى")
    assert record["respelled_words"] == 1

    words = record["word_details"]
    assert [TEXT[word["start"] : word["end"]] for word in words] == tokens.tokenize(TEXT).words
    assert [word["diacritized"] for word in words] == tokens.tokenize(record["diacritized"]).words
    assert [words[i]["origin"] for i in (0, 1)] == ["lexicon", "user"]
    assert abs(sum(word["confidence"] for word in words) / len(words) - record["confidence"]) < 1e-9
    others = [(word, other) for word in words for other in word["runners_up"]]
    assert others
    assert all(other["confidence"] <= word["confidence"] for word, other in others)

    lexicon.write_text("نِيُو يُورْكْ\n", "utf-8")
    refused = jobs.run(source, tmp_path / "other", *flags, status=2)
    assert "names.txt: line 1" in refused.stderr
