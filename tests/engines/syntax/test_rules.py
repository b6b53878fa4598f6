import pytest

from wilddiacs.engines.syntax import rules
from wilddiacs.engines.syntax.parser import Relation, parse


@pytest.mark.parametrize(
    ("rule", "right", "wrong"),
    [
        (rules.genitive_after_proclitic, "بِالْقَلَمِ", "بِالْقَلَمُ"),
        (rules.diptote_has_no_tanwin, "مَدَارِسُ", "مَدَارِسٌ"),
        (rules.definite_has_no_tanwin, "الْكِتَابُ", "الْكِتَابٌ"),
        (rules.feminine_plural_has_no_fatha, "الشَّرِكَاتِ", "الشَّرِكَاتَ"),
        (rules.no_genitive_after_verb, "وَصَلَ الْوَزِيرُ", "وَصَلَ الْوَزِيرِ"),
        (rules.genitive_after_construct, "وَزِيرُ الْعَدْلِ", "وَزِيرُ الْعَدْلُ"),
        (rules.construct_needs_second_term, "وَزِيرُ الْعَدْلِ", "وَزِيرُ فِي"),
        (rules.adjective_follows_neighbour, "الْحُكُومَةُ الْجَدِيدَةُ", "الْحُكُومَةُ الْجَدِيدَةِ"),
    ],
)
def test_morphology_rules(read, rule, right, wrong):
    assert rule(*read(right)[1:]) is True
    assert rule(*read(wrong)[1:]) is False


@pytest.mark.parametrize(
    ("before", "right", "wrong", "head", "relation"),
    [
        ("فِي", "الْبَيْتِ", "الْبَيْتُ", 1, Relation.PREPOSITION),
        ("فِي هَذَا", "الْبَيْتِ", "الْبَيْتَ", 1, Relation.PREPOSITION),
        ("إِلَى", "مَدَارِسَ", "مَدَارِسُ", 1, Relation.PREPOSITION),
        ("بَابُ", "الْبَيْتِ", "الْبَيْتُ", 1, Relation.IDAFA),
        ("وَصَلَتْ 25", "طَائِرَةً", "طَائِرَةٌ", 2, Relation.TAMYIZ),
        ("إِنَّ", "الْعِلْمَ", "الْعِلْمُ", 1, Relation.INNA_SUBJECT),
        ("إِنَّ الْعِلْمَ فِي الصِّغَرِ", "نُورٌ", "نُورٍ", 1, Relation.INNA_PREDICATE),
        ("لَكِنَّهُ", "بَعِيدٌ", "بَعِيدًا", 1, Relation.INNA_PREDICATE),
        ("كَانَ", "الْبَحْرُ", "الْبَحْرَ", 1, Relation.KANA_SUBJECT),
        ("كَانَ الْبَحْرُ", "هَادِئًا", "هَادِئٌ", 1, Relation.KANA_PREDICATE),
        ("", "الْعِلْمُ", "الْعِلْمَ", 0, Relation.TOPIC),
        ("الْعِلْمُ", "نُورٌ", "نُورٍ", 0, Relation.PREDICATE),
        ("كَتَبَ", "الْوَلَدُ", "الْوَلَدَ", 1, Relation.SUBJECT),
        ("كَتَبَتْ", "كِتَابًا", "كِتَابٌ", 1, Relation.SUBJECT),
        ("كَتَبُوا", "الدَّرْسَ", "الدَّرْسُ", 1, Relation.OBJECT),
        ("كَتَبَ الْوَلَدُ", "الدَّرْسَ", "الدَّرْسُ", 2, Relation.SECOND_ARGUMENT),
        ("وَصَلَ", "الْيَوْمَ", "الْيَوْمُ", 1, Relation.ADVERBIAL),
        ("سَيَّارَةُ الْوَزِيرِ", "الْجَدِيدَةُ", "الْجَدِيدَةِ", 1, Relation.ADJECTIVE),
        ("سَيَّارَةُ الْوَزِيرِ", "الْجَدِيدِ", "الْجَدِيدُ", 2, Relation.ADJECTIVE),
        ("فِي الْأَسْوَاقِ", "الْكَبِيرَةِ", "الْكَبِيرَةُ", 2, Relation.ADJECTIVE),
        ("بَابُ الْبَيْتِ", "الْجَدِيدُ", "الْجَدِيدَ", 1, Relation.AMBIGUOUS_ADJECTIVE),
        ("الْمَدِينَةُ", "كُلُّهَا", "كُلِّهَا", 1, Relation.ADJECTIVE),
        ("وَزِيرُ النَّقْلِ", "وَالطَّاقَةِ", "وَالطَّاقَةُ", 2, Relation.CONJUNCT),
        ("وَزِيرُ النَّقْلِ", "وَوَزِيرُ", "وَوَزِيرِ", 1, Relation.CONJUNCT),
        ("الْقَمْحُ أَوْ", "الشَّعِيرُ", "الشَّعِيرِ", 1, Relation.CONJUNCT),
        ("وَزِيرُ النَّقْلِ", "مُحَمَّدٌ", "مُحَمَّدٍ", 1, Relation.APPOSITION),
    ],
)
def test_syntax_rules(read, before, right, wrong, head, relation):
    def votes(last):
        words = read(f"{before} {last}")
        assert (head, len(words) - 1, relation) in parse(words)
        return {rule(relation, words[head], words[-1]) for rule in rules.SYNTAX_RULES} - {None}

    assert votes(right) == {True}
    assert votes(wrong) == {False}


def test_a_word_that_shows_no_case_gets_no_vote(read):
    assert rules.government(Relation.PREPOSITION, *read("فِي لَنْدَنْ")[1:]) is None
