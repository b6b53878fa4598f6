import pytest

from wilddiacs.arabic import tokens
from wilddiacs.choosing import ranking
from wilddiacs.engines.analysis import Analysis, Candidate, Origin


def candidate(form, m=0.0, p=0.0, lemma=0.0):
    return Candidate(Analysis(form, Origin.ANALYZER, p, lemma), m, 0.5)


def forms(candidates):
    return [option.analysis.form for option in candidates]


def test_ranking_is_by_m_then_p_then_l_then_w():
    ordered = [
        candidate("كُتِبَ", 2, -9, -9),
        candidate("كُتُبٌ", 1, -1, -9),
        candidate("كُتُبٍ", 1, -2, -1),
        candidate("كَتَبَ", 1, -2, -2),
        candidate("كُتُبُ", 1, -2, -2),
    ]
    assert ranking.rank(ordered[::-1]) == ordered


@pytest.mark.parametrize(
    ("word", "form", "edits"),
    [
        ("كتب", "كَتَبَ", (0, 0, 3)),
        ("كُتب", "كَتَبَ", (1, 0, 2)),
        ("كَتَّبَ", "كَتَبَ", (0, 1, 0)),
        ("كتاباً", "كِتَابًا", (0, 0, 2)),
    ],
)
def test_edits_are_counted_by_kind(word, form, edits):
    assert ranking.count_edits(word, form) == edits


@pytest.mark.parametrize(
    ("word", "form"),
    [("فِيْ", "فِي"), ("اِسْم", "ٱِسْمٌ"), ("مِنَ", "مِن%n"), ("مِنْ", "مِن%n"), ("كتبتِ", "كَتَبَتْ")],
)
def test_what_the_scheme_writes_otherwise_is_no_edit(word, form):
    assert ranking.count_edits(word, form, before_alif=True)[:2] == (0, 0)


def test_a_hint_outranks_the_tagger():
    options = [candidate("كَتَبَ", 9), candidate("كُتُبٌ", 1), candidate("كُتِبَ", 2)]
    assert forms(ranking.rank_by_hints("كُتب", options)) == ["كُتِبَ", "كُتُبٌ", "كَتَبَ"]
    assert ranking.rank_by_hints("كتب", options) == ranking.rank(options)


def test_a_deletion_is_preferred_to_a_substitution():
    options = [candidate("عَلَّمُ", p=5), candidate("عَلَمَ")]
    assert forms(ranking.rank_by_hints("عَلَّمَ", options)) == ["عَلَمَ", "عَلَّمُ"]


def test_of_equals_the_fewest_insertions_win():
    options = [candidate("دَرَّسَ"), candidate("دَرْسٌ")]
    assert forms(ranking.rank_by_hints("درس", options)) == ["دَرْسٌ", "دَرَّسَ"]


def test_a_helping_vowel_is_a_hint_only_away_from_wasla():
    verb = [candidate("كَتَبَتْ", 2), candidate("كَتَبْتِ", 1)]
    for text, other, expected in ("كتبتِ البنت", "ٱَلْبِنْتُ", "كَتَبَتْ"), ("كتبتِ درسا", "دَرْسًا", "كَتَبْتِ"):
        assert (
            forms(ranking.rerank(tokens.tokenize(text), [verb, [candidate(other)]]))[0] == expected
        )


def test_a_fully_marked_sentence_keeps_its_exact_reading():
    options = [candidate("عَلَّمَ", 9), candidate("عَلَمَ", 1)]
    assert forms(ranking.rerank(tokens.tokenize("عَلَمَ"), [options])) == ["عَلَمَ"]


def test_a_count_mismatch_is_an_error():
    with pytest.raises(ValueError, match="tagged 1 of 2 words"):
        ranking.rerank(tokens.tokenize("كتب الدرس"), [[candidate("كَتَبَ")]])
