"""What diacritizing may change, with the real models and on text made to be awkward."""

import re

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from wilddiacs import diacritize, engines
from wilddiacs.arabic import hints, marks, script, tokens
from wilddiacs.arabic.context import Context
from wilddiacs.arabic.marks import DAGGER, SHADDA, SUKUN, VOWEL
from wilddiacs.arabic.script import MARKS, TATWEEL, strip_marks
from wilddiacs.choosing import notable, rules, stages
from wilddiacs.choosing.separating import separate
from wilddiacs.report.statistics import Counts, Tallied

WORDS = "كتب في من الشمس والقمر بالاسم هذا كتابا على الى عليهم لم يكن استخدم رموا لندن و الله عمرو"
WORDS += " عبدالله فوالله ماشاء لله خالق إحدى عشرة سنة د كم إلخ"
ODDITIES = [
    *"ٱیکپﻻﻛﺘﷺ٣ a1.،«🌙\t\n\r",
    TATWEEL,
    "\N{ARABIC HAMZA ABOVE}",
    "\N{ARABIC SMALL WAW}",
    "\N{RIGHT-TO-LEFT MARK}",
    "\N{ZERO WIDTH NON-JOINER}",
    "\N{COMBINING LOW LINE}",
    "\N{LINE SEPARATOR}",
]


def words_of(text):
    return separate(tokens.tokenize(text)).words


@st.composite
def marked(draw, letters):
    cluster = st.just("") | st.just("") | st.text(MARKS, max_size=2)
    return "".join(letter + draw(cluster) for letter in draw(letters))


BARE = st.sampled_from(WORDS.split()) | st.text(script.LETTERS, min_size=1, max_size=7)
PLAIN = st.lists(BARE | marked(BARE) | st.sampled_from("،.3"), max_size=8).map(" ".join)
AWKWARD = st.lists(
    PLAIN | st.sampled_from([*ODDITIES, *MARKS]) | st.text(max_size=2), max_size=8
).map("".join)
CLUSTER = re.compile(
    f"{script.SHADDA_MARK}?[{script.TANWIN}{script.SHORT_VOWELS}{script.SUKUN_MARK}]?{script.DAGGER_ALIF}?"
)


@settings(max_examples=300)
@given(AWKWARD)
def test_only_the_nine_marks_change_and_each_cluster_is_canonical(each_engine, text):
    result = diacritize(text, engine=each_engine)
    assert strip_marks(result) == strip_marks(text)
    for word in tokens.tokenize(result).words:
        assert all(map(CLUSTER.fullmatch, re.findall(f"[{MARKS}]+", word)))
        assert not re.search(f"{TATWEEL}[{MARKS}]", word)


@settings(max_examples=300)
@given(PLAIN)
def test_the_writers_marks_survive(each_engine, text):
    result = diacritize(text, engine=each_engine)
    for before, after in zip(words_of(text), words_of(result), strict=True):
        letters, given_codes = hints.read_hints(before)
        last = len(letters.removesuffix("ا")) - 1
        for i, (hint, code) in enumerate(zip(given_codes, marks.parse(after)[1], strict=True)):
            bare_by_scheme = letters[i] == "ا" or (hint == SUKUN and letters[i] in "ويىل")
            helped = hint & VOWEL == SUKUN and i == last
            assert code & (SHADDA | DAGGER) | hint & (SHADDA | DAGGER) == code & (SHADDA | DAGGER)
            assert hint & VOWEL in (0, code & VOWEL) or bare_by_scheme or helped


@settings(max_examples=300)
@given(PLAIN)
def test_a_second_pass_changes_nothing(each_engine, text):
    once = diacritize(text, engine=each_engine)
    assert diacritize(once, engine=each_engine) == once


@settings(max_examples=4, phases=[Phase.generate])
@given(st.lists(PLAIN, min_size=30, max_size=60), st.randoms(use_true_random=False))
def test_a_word_does_not_depend_on_its_batch(each_engine, lines, random):
    sentences = list(map(tokens.tokenize, lines))
    together = each_engine.tag(sentences)
    other = engines.load_engine(each_engine.identity.split()[0])
    for index in random.sample(range(len(lines)), len(lines)):
        assert other.tag([sentences[index]]) == [together[index]]


@settings(max_examples=300)
@given(AWKWARD, st.sampled_from(Context), st.booleans())
def test_editing_tallies_what_the_statistics_would_count(each_engine, text, context, respell):
    options = stages.EditOptions(context, respell)
    (result,) = stages.diacritize([tokens.tokenize(text)], each_engine, options)
    assert result.words == len(tokens.tokenize(text).words)
    if result.tally:
        assert Counts.of([result.text], [Tallied(result.text, result.tally)]) == Counts.of(
            [result.text]
        )


def test_an_ordinary_sentence_is_tallied(each_engine):
    sentence = tokens.tokenize("وصل د. سمير إلى المدرسة في 3 ساعات")
    (result,) = stages.diacritize([sentence], each_engine, stages.EditOptions())
    assert result.tally[:2] == (7, 6)


@settings(max_examples=300)
@given(AWKWARD)
def test_looking_at_the_notable_tokens_alone_misses_nothing(each_engine, text):
    sentence = tokens.tokenize(text)
    assert separate(sentence, *notable.find([sentence])) == separate(sentence)
    ((parted, candidates, among),) = stages.tag([sentence], each_engine)
    chosen, every = [options[0] for options in candidates], range(len(parted.tokens))
    assert rules.apply(parted, chosen, candidates, among) == rules.apply(
        parted, chosen, candidates, every
    )
