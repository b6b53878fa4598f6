"""From the chosen analyses to the diacritized sentence.

This replaces only a word's marks, letter by letter. Letters change only in `spelling`, on request.
"""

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
from wilddiacs.arabic.wellformed import Next
from wilddiacs.choosing.details import WordDetail
from wilddiacs.engines.analysis import Analysis, Candidate, Origin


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


def edit(
    sentence: Sentence, chosen: Sequence[Candidate], setting: Context = Context.FULL
) -> Diacritized:
    parts, remaining = sentence.parts.copy(), list(chosen)
    unknown, chances, well_formed = [], [], True
    next_wasla, following, in_sentence = "", Next.PAUSE, setting == Context.FULL
    unedited, is_leant_on = setting == Context.NONE, False
    # From the end, since a word's ending depends on how the next one starts.
    for i in range(len(parts) - 2, 0, -2):
        word = parts[i]
        if word[0] not in script.PLAIN_LETTERS:
            next_wasla, following = "", wellformed.as_next(word)
            continue
        analysis, _, probability = remaining.pop()
        if analysis.origin == Origin.ABBREVIATION:
            next_wasla, following = "", Next.OTHER
            chances.append(probability)
            continue
        form, before = analysis.form, parts[i - 2] if i > 1 else "."
        if form.endswith(pronouns.DISAGREEING) and _is_unlisted(analysis):
            word, form = pronouns.agree(before, word, form)
        opens = tokens.is_pause(before)
        # Words that are written as one are joined in every setting.
        leans = not parts[i - 1] and joined.is_joined(parts, i)
        keeps_vowel = opens or not (in_sentence or leans)
        next_wasla = next_wasla if in_sentence or is_leant_on else ""
        parts[i], next_wasla, sound, following = _WRITTEN[
            word, form, keeps_vowel, next_wasla, opens, following
        ]
        if unedited and not is_leant_on:
            parts[i] = _unedited(word, form)
        well_formed = well_formed and sound
        chances.append(probability * chances.pop() if is_leant_on else probability)
        is_leant_on = leans
        if analysis.unknown:
            unknown.append(hints.read_hints(word).letters)
    text = "".join(parts)
    if unedited:
        well_formed = not wellformed.check(text)
    confidence = sum(chances) / len(chances) if chances else 1.0
    return Diacritized(
        text,
        well_formed,
        confidence,
        len(chances),
        unknown[::-1][: len(chances)],
        word_confidences=chances[::-1],
    )


def _is_unlisted(analysis: Analysis) -> bool:
    """The engine knows the word, and not this reading of it."""
    return analysis.origin == Origin.NETWORK and not analysis.unknown


def _write(key: tuple[str, str, bool, str, bool, Next]) -> tuple[str, str, bool, Next]:
    """The marked word, its wasla's vowel, whether it is well-formed, and how it starts."""
    word, form, keeps_vowel, next_wasla, opens, following = key
    if hints.has_marks(word):
        form = _with_hints(word, form)
    edited = context.edit(form, keeps_vowel, next_wasla)
    sound = wellformed.SHAPES[edited].broken_rule(opens, following) is None
    return tokens.remark(word, edited), context.wasla_vowel(form), sound, wellformed.as_next(edited)


_WRITTEN = Memo(_write, 1 << 17)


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
