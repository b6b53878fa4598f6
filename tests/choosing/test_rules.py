"""The kinds that a rule settles. Two tiny models show that they do not rest on the engine."""

from pathlib import Path

import pytest

from wilddiacs import diacritize, engines, spoken_text, wellformed
from wilddiacs.arabic import script, tokens
from wilddiacs.choosing import separating, stages
from wilddiacs.choosing.pronunciations import with_pronunciations

TINY = Path(__file__).parents[1] / "releases/0.1.0"


@pytest.fixture(scope="module")
def packaged():
    return engines.load_engine()


@pytest.fixture(scope="module", params=["packaged", "hmm", "neural"])
def engine(request, packaged):
    if request.param == "packaged":
        return packaged
    return engines.load_engine(request.param, (TINY / f"{request.param}.model").read_bytes())


def result_of(text, engine, **options):
    return stages.diacritize([tokens.tokenize(text)], engine, stages.EditOptions(**options))[0]


def assert_reads(right, engine):
    """Only the marked words of `right` are checked."""
    found = diacritize(script.strip_marks(right), engine=engine)
    pairs = zip(tokens.tokenize(found).words, tokens.tokenize(right).words, strict=True)
    assert all(ours == word for ours, word in pairs if script.strip_marks(word) != word), found


@pytest.mark.parametrize(
    "words",
    [
        "عبد الله",
        "وعبد الرحمن",
        "العبد الله",
        "عبد ربه",
        "نصر الله",
        "عز الدين",
        "أبو ظبي",
        "بأبي بكر",
        "أبو الغيط",
        "ما شاء",
        "ما شاء الله",
        "إن شاء الله",
        "الحمد لله",
        "ولا سيما",
        "ما زالت",
        "لا يجوز",
        "يا رب",
        "ولا قوة",
        "المدينة الجديدة",
        "عَبْدُ اللهِ",
        "عبـد اللـه",
        "ف والله",
    ],
)
def test_words_without_their_space_are_parted(words):
    assert separating.separate(tokens.tokenize(words.replace(" ", ""))).words == words.split()


def test_whole_words_are_not():
    words = (
        "والله بالله أبوابها أبويه أبوهما أبوقراط الوالدين عبده المعبد يتخلله ولايتها لاتفاق "
        "مايكروسوفت مايكل ماتت إنشاء يابان جمالها دارت الصالحية مازن لابس "
        "أبالسة كابوسين لابورتا مايْستر"
    )
    assert separating.separate(tokens.tokenize(words)).words == words.split()


@pytest.mark.parametrize(
    "right",
    [
        "قال ذلك لِعَبْدِاللَّٰهِ",
        "محمد بن نَصْرِاللَّٰهِ",
        "فَوَاللَّٰهِ ما رأيت مثل هذا اليوم",
        "وَوَاللَّٰهِ، وَتَاللَّٰهِ، أَفَبِاللَّٰهِ، فَلِلَّٰهِ، فَاللَّٰهُمَّ، يَاللَّٰهُ",
        "وصل اثْنَا عَشَرَ لاعبا وَإِحْدَى عَشْرَةَ لاعبة",
        "مع اثْنَتَيْ عَشْرَةَ طالبة وَبِثَلَاثَةَ عَشَرَ أَلْفَ دينار",
        "في الدورة الثَّانِيَةَ عَشْرَةَ من القرن التَّاسِعَ عَشَرَ",
        "بعد الأيام الْخَمْسَةَ عَشَرَ",
        "وَاللَّٰهِ الْعَظِيمِ لن أعود",
        "الشكر لِلَّٰهِ خَالِقِ الناس",
        "أعوذ بِاللَّٰهِ الْعَلِيِّ الْعَظِيمِ رَبِّ العالمين",
        "نتوكل على اللَّٰهِ تعالى فَاطِرِ السماوات وَرَازِقِ العباد",
    ],
)
def test_every_engine_reads_it_so(right, engine):
    assert_reads(right, engine)


@pytest.mark.parametrize(
    "right",
    [
        "زار عَبْدُاللَّٰهِ أخاه",
        "مَاشَاءَ اللَّٰهُ على هذا البيت",
        "نلتقي غدا إِنْشَاءَ اللَّٰهُ",
        "مر بِعَبْدِالرَّحْمَٰنِ",
        "وصل اثْنَا عَشَرَ لاعبا وَإِحْدَى عَشْرَةَ لَاعِبَةً",
        "هذا لَايَجُوزُ",
        "إن اللَّٰهَ خَالِقُ كل شيء",
        "وصل سِتَّةَ عَشَرَ مِنْهَا وَخَمْسَةَ عَشَرَ بِالْمِائَةِ",
        "كَمْ عمرك؟",
        "قال لِـ«الخليج» إنه دفع 40 وَ 50",
    ],
)
def test_the_packaged_model_reads_it_so(right, packaged):
    assert_reads(right, packaged)
    assert wellformed.check(once := diacritize(script.strip_marks(right))) == []
    assert diacritize(once) == once


def test_a_plain_ten_is_no_teen(packaged):
    assert "عَشْرَةَ" not in diacritize("هو أحد عشرة رجال")


@pytest.mark.parametrize(
    ("text", "bare"),
    [
        ("قال د. سمير، في 5 رجب 1402هـ، إن السعر 40 ر.س", "د هـ ر س"),
        ("حضر أ.د. علي ود. منى", "أ د ود"),
        ("يبعد خمسين كم ويزن 3 كغ إلخ", "كم كغ إلخ"),
        ("نقلت (أ ف ب) الخبر عام 300 ق.م", "أ ف ب ق م"),
        ("ب) انظر ص 15 من ص.ب 7", "ب ص ص ب"),
    ],
)
def test_an_abbreviation_gets_no_marks(text, bare, engine):
    for restore_spelling in False, True:
        result = result_of(text, engine, restore_spelling=restore_spelling)
        words = tokens.tokenize(result.text).words
        assert [word for word in words if script.strip_marks(word) == word] == bare.split()


def test_an_abbreviation_is_neither_a_fault_nor_a_doubt(packaged):
    result = result_of(text := "قَالَ د. سَمِيرٌ إِنَّهَا وَصَلَتْ الخ", packaged)
    assert (result.text, result.well_formed, result.confidence) == (text, True, 1.0)
    assert wellformed.check(text) == []


def test_a_word_that_its_writer_gave_whole_is_certain(engine):
    assert result_of("مَنِ الَّذِي يُعَالِجُ السَّائِمَةَ إِذَا مَرِضَ أَحَدُهَا؟", engine).confidence == 1


def test_in_a_partly_marked_sentence_only_the_whole_words_are(packaged):
    result = result_of("قالَ الكاتِبُ إن كُتب عَلَمٌ", packaged)
    assert [chance == 1 for chance in result.word_confidences] == [True, True, False, False, True]


def test_joined_words_count_as_the_one_that_was_written(packaged):
    result = result_of("زار عبدالله أخاه", packaged, word_details=True)
    assert result.words == len(result.word_confidences) == 3
    assert [(word.start, word.end) for word in result.details] == [(0, 3), (4, 11), (12, 16)]
    assert [word.chosen.probability for word in result.details] == result.word_confidences


@pytest.mark.parametrize("context", ["solo", "none"])
def test_joined_words_stay_joined_in_any_context(context):
    assert diacritize("لعبدالله", context=context) == "لِعَبْدِاللَّٰهِ"


def test_joined_words_are_said_apart():
    assert spoken_text("فوالله لعبدالعزيز") == "فَوَاللَّٰهِ لِعَبْدِ الْعَزِيزِ."


def test_a_fault_names_the_whole_joined_word():
    assert [fault[:2] for fault in wellformed.check("زَارَ عَبْدُالله")] == [("عَبْدُالله", 6)]


def test_the_writer_and_the_user_come_before_a_rule(packaged):
    assert diacritize("دفع خُمس عشرة دنانير").split()[1].startswith("خُم")
    assert diacritize("الشكر لله خالقُ الناس").split()[2] == "خَالِقُ"
    listed = with_pronunciations(packaged, "عَبْدَاللَّهْ\nإِلَخْ".encode())
    assert diacritize("لعبدالله، إلخ", engine=listed) == "لِعَبْدَاللَّٰهْ، إِلَخْ"


def test_ibn_between_names_has_no_vowel_of_its_own(packaged):
    assert_reads("قال عُمَرُ بْنُ الخطاب", packaged)
    result = result_of("روى الحديث عن عمر بن الخطاب", packaged)
    assert result.text.split()[4].startswith("بْن")
    assert result.well_formed
    assert diacritize(result.text, engine=packaged) == result.text


def test_a_writers_ibn_is_kept_either_way(engine):
    for ibn in "بْنُ", "بِنْ":
        assert diacritize(f"قال عمر {ibn} خالد", engine=engine).split()[2] == ibn
