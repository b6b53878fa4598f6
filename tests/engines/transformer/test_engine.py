"""The packaged adapter, on the real encoder."""

import operator
import subprocess
import sys

import fastavro

from tests.releases.freeze import LABELLED
from wilddiacs import diacritize
from wilddiacs.arabic import script, tokens
from wilddiacs.engines.transformer.model import packaged
from wilddiacs.pronunciations import with_pronunciations


def test_the_package_holds_ten_megabytes_of_it_at_most():
    assert len(packaged()) <= 10_000_000


def test_it_gets_most_words_of_bare_text_right(transformer):
    labelled = LABELLED.read_text("utf-8")
    right = tokens.tokenize(labelled).words
    found = tokens.tokenize(diacritize(script.strip_marks(labelled), engine=transformer)).words
    assert sum(map(operator.eq, found, right)) / len(right) >= 0.965


def test_a_long_sentence_of_long_tokens_is_marked_to_its_end(transformer):
    text = "وصل القطار إلى المحطة " * 50 + "qzxjkvwq ضظغثذضظغثذ " * 70 + "ثم عاد إلى البيت"
    result = diacritize(text, engine=transformer)
    assert script.strip_marks(result) == text
    assert result.endswith("عَادَ إِلَى الْبَيْتِ")


def test_a_users_pronunciation_wins_and_gets_its_case(transformer):
    engine = with_pronunciations(transformer, "مِنْطَقَة\n".encode())
    assert diacritize("وصل إلى المنطقة", engine=engine).endswith("الْمِنْطَقَةِ")
    engine = with_pronunciations(transformer, "مَنْطِقَة\n".encode())
    assert diacritize("وصل إلى المنطقة", engine=engine).endswith("الْمَنْطِقَةِ")


def test_an_unknown_name_has_more_than_one_ending_to_choose_from(transformer):
    ((_, name, _),) = transformer.tag([tokens.tokenize("قال زمبروق اليوم")])
    assert len(name) > 1
    assert 0 < sum(option.probability for option in name) <= 1


def test_the_job_gives_what_the_library_does(transformer, tmp_path):
    (text := tmp_path / "news.txt").write_text(line := "كُتب التقرير في جنيف أمس.", "utf-8")
    flags = "--engine=transformer", f"--input={text}", f"--output={tmp_path / 'out'}"
    command = sys.executable, "-m", "pipelines.diacritize", "--direct_num_workers=1"
    subprocess.run([*command, *flags], check=True, capture_output=True)
    (part,) = tmp_path.glob("out/sentences/*.avro")
    with part.open("rb") as file:
        (sentence,) = fastavro.reader(file)
    assert sentence["diacritized"] == diacritize(line, engine=transformer)
    assert 0.5 < sentence["confidence"] <= 1


def test_the_encoder_reads_only_a_sentence_with_a_doubt(transformer, monkeypatch):
    read, real = [], transformer._read
    monkeypatch.setattr(transformer, "_read", lambda window: read.append(window) or real(window))
    sure, doubtful = tokens.tokenize("في هذه المدينة"), tokens.tokenize("كتب علم")
    tagged = transformer.tag([sure, doubtful])
    assert [window.tokens for window in read] == [doubtful.tokens]
    assert all(0.8 < max(option.probability for option in word) <= 1 for word in tagged[0])
