"""What is gathered for the page, without a model."""

import json
from collections import Counter

import pytest

from transforms.batch import Batch, Passage, Rejected, Unit
from transforms.gather import gather, gather_rejects
from wilddiacs.arabic import script
from wilddiacs.arabic.tokens import tokenize
from wilddiacs.choosing.editing import Diacritized
from wilddiacs.corpora import Line, Reject
from wilddiacs.report import columns, hint_study, paper
from wilddiacs.report.excerpts import clip
from wilddiacs.report.findings import REJECTS, Findings
from wilddiacs.report.layers import Piece, pieces
from wilddiacs.report.page import nearest_genre
from wilddiacs.report.statistics import Counts
from wilddiacs.speech.duration import seconds


def written(number, confidence, unknown=()):
    """Sentences repeat, and so do line numbers, as in a file of many documents."""
    text = f"كتب الولد {number % 40}"
    passage = Passage("source", str(number), Line("doc", 7 - number % 7, text))
    result = Diacritized(f"كَتَبَ الْوَلَدُ {number % 40}", True, confidence, 2, list(unknown))
    return Unit(passage, 0, tokenize(text), number % 2 == 0), result


def gathered(units, size):
    total = Findings()
    for start in range(0, len(units), size):
        chunk, findings = units[start : start + size], Findings()
        rejects = [Rejected(f"file {r.confidence}", Reject("d", 1, r.text)) for _, r in chunk]
        batch = Batch("part", 0, units=chunk, rejects=rejects)
        gather(batch, findings)
        gather_rejects(batch, findings)
        total.add(findings)
    return total


def test_findings_do_not_depend_on_batches_and_survive_json():
    units = [written(n, n % 40 / 40, [f"كلمة{n % 9}"]) for n in range(300)]
    whole = gathered(units, 300)
    assert json.dumps(gathered(units, 7).to_dict()) == json.dumps(whole.to_dict())
    assert Findings.from_dict(json.loads(json.dumps(whole.to_dict()))) == whole
    assert [sample.confidence for sample in whole.samples["doubtful"]] == [0, 1 / 40, 2 / 40]
    assert len({sample.text for sample in whole.samples["hinted"]}) == 6
    assert len(whole.rejects) == REJECTS


def test_a_sentence_on_a_threshold_counts_as_above_it():
    findings = gathered([written(0, c) for c in (0.57, 0.8999, 0.9, 1.0)], 4)
    assert findings.sentences == {"57": 1, "89": 1, "90": 1, "100": 1}
    assert findings.milliseconds["90"] == round(1000 * seconds("كَتَبَ الْوَلَدُ"))


def test_rare_unknown_words_are_forgotten():
    findings = Findings(unknown=Counter({str(n): 1 for n in range(100_000)} | {"لندن": 2}))
    findings.forget_rare_words()
    assert len(findings.unknown) == 20_000
    assert len(findings.to_dict()["unknown"]) == 1000
    assert findings.commonest_unknown(1) == [("لندن", 2)]


def test_a_text_is_clipped_alike_with_its_marks_and_without():
    text = "كَتَبَ الْوَلَدُ " * 50
    assert script.strip_marks(clip(text, 25)) == clip(script.strip_marks(text), 25)
    assert clip(text, 12) == "كَتَبَ الْوَلَدُ…"
    assert len(clip("ب" + script.FATHA_MARK * 10_000, 25)) == 4


@pytest.mark.parametrize(
    ("word", "reading", "writers"),
    [
        ("كتب", "كَتَبَ", ""),
        ("كُتب", "كُتِبَ", "كُتب"),
        ("كتاباً", "كِتَابًا", "كتابًا"),
        ("كـُتب", "كُـتِبَ", "كُـتب"),
        ("فِيْ", "فِي", "فِي"),
        ("\N{ARABIC LIGATURE LAM WITH ALEF ISOLATED FORM}مُ", "ﻻَمُ", "ﻻمُ"),
    ],
)
def test_the_writers_marks_are_found_where_we_put_them(word, reading, writers):
    assert list(pieces(word, reading)) == [Piece(reading, writers, "", script.strip_marks(reading))]


def test_our_shadda_is_drawn_again_over_the_writers_vowel():
    doubled = f"ل{script.SHADDA_MARK}"
    (piece,) = pieces("علَم", f"عَ{doubled}{script.FATHA_MARK}مَ")
    assert (piece.writers, piece.our_shaddas) == (f"ع{doubled}{script.FATHA_MARK}م", f"ع{doubled}م")


def test_changed_readings_are_counted_by_kind():
    findings = Findings()
    sentence = tokenize("كُتب الدرس في بيتٍ كبيرٍ")
    hinted, unhinted = "كُتِبَ الدَرْسُ فِي بَيْتٍ كَبِيرٍ", "كَتَبَ الدَرْسَ فِي بَيْتِ كَبِيرٍ"
    hint_study.compare(sentence, hinted, unhinted, findings)
    figures = hint_study.figures(findings.hints)
    assert +Counter(figures.pop("uses")) == {"passive": 1, "case_and_state": 2}
    assert figures == {
        "sentences": 1,
        "marked_words": 3,
        "changed_words": 2,
        "changed_stems": 1,
        "changed_neighbours": 1,
    }
    assert {change.unhinted for change in findings.changes} == {"كَتَبَ", "بَيْتِ"}


def test_the_sample_is_all_of_a_small_corpus_and_little_of_a_large_one():
    shares = [hint_study.sample_share(size) for size in (0, 50_000, 10**6, 10**8, 10**11)]
    assert shares == [1, 1, 0.05, 0.005, 0.0001]
    assert 900 < sum(hint_study.is_sampled(f"a-0-{n}-0", 0.05) for n in range(20_000)) < 1100


def test_files_are_added_up_under_the_folders_that_tell_them_apart():
    sources = columns.Sources({"/c/news/1": 5, "/c/news/a/2": 5, "/c/notes.txt": 1})
    for source in ("/c/news/1", "/c/news/a/2", "/c/notes.txt"):
        sources.add(source, Counts.of(["كتب"]))
    assert sources.counts == {"news/": Counts.of(["كتب"] * 2), "notes.txt": Counts.of(["كتب"])}


def test_columns_beyond_the_largest_are_one():
    groups = {str(n): Counts.of(["كُتب"] * n) for n in range(12)}
    *named, rest = columns.largest(groups, Counts.of(["كُتب"] * 66))
    assert [column.name for column in named] == list(map(str, range(11, 3, -1)))
    assert rest == (None, Counts.of(["كُتب"] * 6))


@pytest.mark.parametrize("genre", ["Children", "Poetry", "Novels", "UN", "News"])
def test_the_papers_columns_add_up_and_are_nearest_to_themselves(genre):
    table = paper.TABLE_1[genre]
    assert sum(list(table.values())[6:15]) == pytest.approx(100, abs=0.25)
    assert nearest_genre(table) == genre
