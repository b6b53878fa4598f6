"""From the chosen analyses to the diacritized sentence.

This replaces only a word's marks, letter by letter. Letters change only in `spelling`, on request.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from wilddiacs.arabic import (
    analysis_edits,
    context,
    forms,
    hints,
    joined,
    marks,
    pronouns,
    script,
    tokens,
    wellformed,
)
from wilddiacs.arabic.context import Context
from wilddiacs.arabic.memo import Memo
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.arabic.wellformed import Next, WordTally
from wilddiacs.choosing.details import WordDetail
from wilddiacs.engines.analysis import Analysis, Candidate, Origin

_ARABIC = re.compile(f"[{script.MARKS}{''.join(script.PLAIN_LETTERS)}]")
_DEPENDS_ON_NEIGHBOURS = (
    script.SUKUN_MARK,
    script.SUKUN_MARK + "ا",
    analysis_edits.MIN_FLAG,
    analysis_edits.PLURAL_FLAG,
    pronouns.DISAGREEING,
)
_UNUSUAL = "", "", "", Next.OTHER, False


class Diacritized(NamedTuple):
    text: str
    well_formed: bool
    confidence: float
    """The expected share of its Arabic words that are right; 1 if it has none."""
    words: int
    unknown: list[str]
    """The plain letters of each word that the engine could only guess at."""
    respelled: int = 0
    details: list[WordDetail] | None = None
    word_confidences: list[float] | None = None
    """The chance that each Arabic word is right."""
    tally: WordTally | None = None
    """What the statistics would count in `text`, unless it is odd enough to need reading again."""


def edit(
    sentence: Sentence, chosen: Sequence[Candidate], setting: Context = Context.FULL
) -> Diacritized:
    parts, remaining, letters = sentence.parts.copy(), list(chosen), script.PLAIN_LETTERS
    unknown, chances = [], []
    next_wasla, following, in_sentence = "", Next.PAUSE, setting == Context.FULL
    unedited, is_leant_on = setting == Context.NONE, False
    unmarked, broken, is_countable = 0, 0, not (unedited or _ARABIC.search("".join(parts[::2])))
    # From the end, since a word's ending depends on how the next one starts.
    for i in range(len(parts) - 2, 0, -2):
        word = parts[i]
        if word[0] not in letters:
            next_wasla, following = "", wellformed.as_next(word)
            continue
        analysis, _, probability = remaining.pop()
        if analysis.unknown:
            unknown.append(hints.read_hints(word).letters)
        # Most words are bare, stand apart, and are written the same whatever follows them.
        bare, text, wasla, start, is_alif = _USUAL[analysis.form]
        if (
            bare == word
            and (in_sentence and parts[i - 1] and not is_leant_on)
            and (not is_alif or (i > 1 and parts[i - 2][0] in letters))
        ):
            parts[i], next_wasla, following = text, wasla, start
            chances.append(probability)
            continue
        if analysis.origin == Origin.ABBREVIATION:
            next_wasla, following = "", Next.OTHER
            chances.append(probability)
            unmarked += 1
            is_countable = is_countable and wellformed.as_next(word) == following
            continue
        form, before = analysis.form, parts[i - 2] if i > 1 else "."
        if form.endswith(pronouns.DISAGREEING) and _is_unlisted(analysis):
            word, form = pronouns.agree(before, word, form)
        opens = tokens.is_pause(before)
        # Words that are written as one are joined in every setting.
        leans = not parts[i - 1] and joined.is_joined(parts, i)
        keeps_vowel = opens or not (in_sentence or leans)
        next_wasla = next_wasla if in_sentence or is_leant_on else ""
        parts[i], next_wasla, following, sound, is_plain = _WRITTEN[
            word, form, keeps_vowel, next_wasla, opens, following
        ]
        if unedited and not is_leant_on:
            parts[i] = _unedited(word, form)
        broken += not sound
        is_countable = is_countable and is_plain and not leans
        chances.append(probability * chances.pop() if is_leant_on else probability)
        is_leant_on = leans
    text, marked = "".join(parts), len(chances) - unmarked
    well_formed = not (wellformed.check(text) if unedited else broken)
    confidence = sum(chances) / len(chances) if chances else 1.0
    return Diacritized(
        text,
        well_formed,
        confidence,
        len(chances),
        unknown[::-1][: len(chances)],
        word_confidences=chances[::-1],
        tally=WordTally(len(chances), marked, marked - broken) if is_countable else None,
    )


def _is_unlisted(analysis: Analysis) -> bool:
    """The engine knows the word, and not this reading of it."""
    return analysis.origin == Origin.NETWORK and not analysis.unknown


def _usual(form: str) -> tuple[str, str, str, Next, bool]:
    """For a form that is well-formed inside a context, and ends the same before anything.

    Gives the bare word, the marked word, its wasla's vowel, how it starts, and whether with alif.
    """
    if form.endswith(_DEPENDS_ON_NEIGHBOURS):
        return _UNUSUAL
    text, bare = context.wasla_to_alif(context.elide_wasla(form)), forms.bare(form)
    shape = wellformed.shape_of(text)
    if shape.broken_alone or (shape.opens_with_alif and shape.opens_with_vowel) or text == bare:
        return _UNUSUAL
    return bare, text, context.wasla_vowel(form), wellformed.as_next(text), shape.opens_with_alif


def _write(key: tuple[str, str, bool, str, bool, Next]) -> tuple[str, str, Next, bool, bool]:
    """The marked word, its wasla's vowel, how it starts, and whether it is well-formed and plain.

    A plain word has plain letters, and marks in canonical clusters.
    """
    word, form, keeps_vowel, next_wasla, opens, following = key
    if hints.has_marks(word):
        form = _with_hints(word, form)
    edited = context.edit(form, keeps_vowel, next_wasla)
    sound = wellformed.SHAPES[edited].broken_rule(opens, following) is None
    text = tokens.remark(word, edited)
    is_plain = text == edited and hints.has_marks(text) and wellformed.has_canonical_clusters(text)
    return text, context.wasla_vowel(form), wellformed.as_next(edited), sound, is_plain


_USUAL = Memo(_usual, 1 << 17)
_WRITTEN = Memo(_write, 1 << 15)


def _unedited(word: str, form: str) -> str:
    """With no contextual edit, a flagged ending and an opening wasla are left bare."""
    form = _with_hints(word, form)
    written = hints.read_hints(word).codes
    if not written[-1]:
        form = form.removesuffix(analysis_edits.MIN_FLAG).removesuffix(analysis_edits.PLURAL_FLAG)
    return tokens.remark(word, context.edit(form, opens_context=bool(written[0]), next_wasla=""))


def _with_hints(word: str, form: str) -> str:
    letters, codes = forms.from_form(form)
    kept = hints.keep_hints(hints.read_hints(word), codes)
    if kept == codes:
        return form
    return analysis_edits.apply(analysis_edits.FLAG_EDITS, marks.spell(letters, kept))
