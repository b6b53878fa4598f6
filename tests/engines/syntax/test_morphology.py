import pytest

from wilddiacs.engines.syntax.morphology import (
    ACCUSATIVE,
    ANY_CASE,
    GENITIVE,
    NOMINATIVE,
    Concord,
    Kind,
    State,
    Valency,
)


@pytest.mark.parametrize(
    ("form", "cases", "state"),
    [
        ("كِتَابٌ", NOMINATIVE, State.INDEFINITE),
        ("كِتَابًا", ACCUSATIVE, State.INDEFINITE),
        ("كِتَابِ", GENITIVE, State.CONSTRUCT),
        ("ٱَلْكِتَابَ", ACCUSATIVE, State.DEFINITE),
        ("لِلُّغَةِ", GENITIVE, State.DEFINITE),
        ("كِتَابِهِم%m", GENITIVE, State.POSSESSED),
        ("كِتَابُهُ", NOMINATIVE, State.POSSESSED),
        ("مَدَارِسَ", ACCUSATIVE | GENITIVE, State.HIDDEN),
        ("مَدَارِسِ", GENITIVE, State.CONSTRUCT),
        ("ٱَلْمَدَارِسَ", ACCUSATIVE, State.DEFINITE),
        ("وُزَرَاءَ", ACCUSATIVE | GENITIVE, State.HIDDEN),
        ("مُعَلِّمُونَ", NOMINATIVE, State.INDEFINITE),
        ("مُعَلِّمُو", NOMINATIVE, State.CONSTRUCT),
        ("ٱَلْمُعَلِّمِينَ", ACCUSATIVE | GENITIVE, State.DEFINITE),
        ("دَوْلَتَانِ", NOMINATIVE, State.INDEFINITE),
        ("شَرِكَاتٍ", ACCUSATIVE | GENITIVE, State.INDEFINITE),
        ("مُسْتَوًى", ANY_CASE, State.INDEFINITE),
        ("لَنْدَنْ", ANY_CASE, State.HIDDEN),
        ("ٱَلْكُونْكُورْدِيَّةُ", NOMINATIVE, State.DEFINITE),
    ],
)
def test_case_and_state(read, form, cases, state):
    reading = read(form)[1]
    assert (reading.cases, reading.state) == (cases, state)


@pytest.mark.parametrize(
    ("form", "kind"),
    [
        ("فِي", Kind.PREPOSITION),
        ("وَمِن%n", Kind.PREPOSITION),
        ("ٱَلَّذِي", Kind.RELATIVE),
        ("مَنْ", Kind.RELATIVE),
        ("أَنَّ", Kind.INNA),
        ("وَلَٰكِنَّهُ", Kind.INNA),
        ("أَنْ", Kind.PARTICLE),
        ("كَانَتْ", Kind.KANA),
        ("لَيْسَ", Kind.KANA),
        ("كُتِبَ", Kind.VERB),
        ("وَأَوْضَحَ", Kind.VERB),
        ("أَكْثَرَ", Kind.ELATIVE),
        ("بِهَٰذَا", Kind.DEMONSTRATIVE),
        ("جَدِيدٌ", Kind.ADJECTIVE),
        ("وَزِيرٌ", Kind.PERSON),
        ("أَيِّ", Kind.QUANTIFIER),
        ("عَامَ", Kind.TIME),
        ("Paris", Kind.FOREIGN),
    ],
)
def test_part_of_speech(read, form, kind):
    assert read(form)[1].kind == kind


def test_concord(read):
    assert [word.concord for word in read("قَلَمٌ أَقْلَامٌ دَوْلَةٌ مُعَلِّمَيْنِ مُعَلِّمِينَ")[1:]] == [
        Concord.MASCULINE,
        Concord.BROKEN_PLURAL,
        Concord.FEMININE,
        Concord.DUAL,
        Concord.MASCULINE_PLURAL,
    ]


def test_a_verb_lacks_what_its_affixes_do_not_supply(read):
    assert [word.valency for word in read("كَتَبَ كَتَبُوا كَتَبَهُ كُتِبَ كَتَبُوهُ")[1:]] == [
        Valency.BOTH,
        Valency.OBJECT,
        Valency.SUBJECT,
        Valency.SUBJECT,
        Valency.NOTHING,
    ]


def test_a_number_knows_the_case_of_what_it_counts(read):
    counts = [word.counts for word in read("7 ٢٥ 300 1987 خَمْسَةُ عِشْرُونَ")[1:]]
    assert counts == [GENITIVE, ACCUSATIVE, GENITIVE, 0, GENITIVE, ACCUSATIVE]
