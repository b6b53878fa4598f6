"""Whether a correction fits its row, and what the row says once its corrections are applied."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from wilddiacs.arabic import script, tokens
from wilddiacs.review import alignment, spelling
from wilddiacs.review.corrections import Correction, Problem, Verdict
from wilddiacs.review.spelling import Refused
from wilddiacs.speech import joining, punctuation, respelling
from wilddiacs.speech.line import Line, Token
from wilddiacs.speech.pausal import pausal_form
from wilddiacs.speech.spoken import Speaker

_SAYABLE = punctuation.PAUSES | punctuation.CLOSERS | punctuation.CLOSER_OF.keys()
_ALIF_SEATS = re.compile("[أإآ]")
_VOWELLED_ALIF = re.compile(f"ا[{script.SHORT_VOWELS}].")
# An opening hamza with kasra is written below its alif: إِنَّ، وَالْإِسْلَامُ.
_HIGH_HAMZA = re.compile(f"^([وفبكلا{script.MARKS}]*)أ(?={script.KASRA_MARK}.)")
_STRAY_MARK = re.compile(f"[{script.MARKS}]")


class Ruling(NamedTuple):
    verdict: Verdict
    spoken: str


def settle(
    corrections: Sequence[Correction], spoken: str | None = None, written: str = ""
) -> tuple[Ruling | None, list[Problem]]:
    """All the corrections of one row. If the good ones disagree, none of them is applied.

    With no row to compare with, only their marks are checked.
    """
    rulings, problems = {}, []
    for correction in corrections:
        try:
            rulings[correction] = _rule(correction, spoken, written)
        except Refused as reason:
            problems.append(correction.refused(str(reason)))
    read = {c: ruling for c, ruling in rulings.items() if ruling.verdict != Verdict.DRAFT}
    rulings = read or rulings
    if len(set(rulings.values())) <= 1:
        return next(iter(rulings.values()), None), problems
    for correction, ruling in rulings.items():
        other = next(c for c, theirs in rulings.items() if theirs != ruling)
        problems.append(
            correction.refused(f"it disagrees with {other.file}, line {other.line}, on {other.id}")
        )
    return None, problems


def _rule(correction: Correction, spoken: str | None, written: str) -> Ruling:
    if correction.verdict == Verdict.STRUCK:
        return Ruling(Verdict.STRUCK, "")
    if spoken is None:
        return Ruling(correction.verdict, tokens.WORD.sub(_marked_or_bare, correction.text))
    text = checked(correction.text, spoken, written)
    if correction.verdict == Verdict.DRAFT:
        text = _only_changes(correction.proposed, text, spoken)
    return Ruling(correction.verdict, text)


def _marked_or_bare(word: re.Match[str]) -> str:
    return spelling.in_scheme(word[0]) if script.ANY_MARK.search(word[0]) else word[0]


def checked(text: str, spoken: str, written: str) -> str:
    """The corrected text as spoken text. Only what was spelled out may have other letters."""
    if _STRAY_MARK.search(tokens.WORD.sub("", text)):
        raise Refused("it has impossible marks: one stands on no letter")
    old = [token for token in tokens.tokenize(spoken).tokens if not tokens.is_pause(token)]
    originals = alignment.as_written(old, written)
    line = _line(text)
    places = [i for i, token in enumerate(line) if token.is_word]
    new = [line[i].text for i in places]
    if len(new) == len(old):
        # The text may have been copied from a manifest of pausal forms.
        new = list(map(_with_ending, new, old, originals))
    for are_same, theirs, own in alignment.compare(old, new):
        if are_same:
            for i, j in zip(theirs, own, strict=True):
                new[j] = same_word(new[j], old[i], originals[i])
            continue
        # Words can be added only beside those that were spelled out.
        near = originals[max(theirs.start - 1, 0) : theirs.stop + 1]
        is_spelled = None in near and not any(originals[i] for i in theirs)
        words = [new[j] for j in own]
        if not (is_spelled and (words or near.count(None) > len(theirs))):
            raise Refused(_other_letters(words, [old[i] for i in theirs]))
        new[own.start : own.stop] = map(spelling.in_scheme, words)
    for i, word in zip(places, new, strict=True):
        line[i] = line[i]._replace(text=word)
    return punctuation.text_of(joining.join(punctuation.mend(line)))


def _line(text: str) -> Line:
    """Digits are spelled out, so that a correction may be made in the diacritized sentence."""
    if any(token[0].isdecimal() for token in tokens.tokenize(text).tokens):
        text = Speaker().text(tokens.WORD.sub(lambda word: spelling.ordered(word[0]), text))
    parts = tokens.tokenize(text).parts
    line = [
        Token(spelling.ordered(token) if tokens.is_word(token) else token, place, bool(gap))
        for place, (gap, token) in enumerate(zip(parts[::2], parts[1::2], strict=False))
    ]
    line = punctuation.plain_pauses(punctuation.plain_quotes(line))
    if odd := [token.text for token in line if not token.is_word and token.text not in _SAYABLE]:
        raise Refused(f"its letters differ from the row's: {odd[0]!r} cannot be said")
    if not any(token.is_word for token in line):
        raise Refused("its letters differ from the row's: it has no Arabic word")
    return line


def _with_ending(word: str, full: str, original: str | None) -> str:
    """Undoes a pause only where it changed letters. A plain sukun may be the linguist's choice."""
    has_own_letters = alignment.letters(word) in map(alignment.letters, (full, original or full))
    return full if not has_own_letters and word == pausal_form(full) else word


def same_word(word: str, old: str, original: str | None) -> str:
    """Hamza, ya and ta marbuta are spelled by the reading, so another reading may change them."""
    if word == old:
        return word
    if _VOWELLED_ALIF.search(word):
        word = respelling.as_said(word, True)
    word = spelling.in_scheme(_HIGH_HAMZA.sub(r"\1إ", word))
    if original and _unseated(word) not in (_unseated(old), _unseated(original)):
        implied = respelling.as_said(tokens.remark(original, word), False)
        if _unseated(word) != _unseated(implied):
            raise Refused(_other_letters([word], [old]))
    return word


def _unseated(word: str) -> str:
    return _ALIF_SEATS.sub("ا", alignment.letters(word))


def _other_letters(words: list[str], old: list[str]) -> str:
    found, wanted = (" ".join(side[:4]) + " …" * (len(side) > 4) for side in (words, old))
    return (
        f"its letters differ from the row's: it has {found or 'nothing'} "
        f"where the row has {wanted or 'nothing'}"
    )


def _only_changes(proposed: str, text: str, spoken: str) -> str:
    """The words of a draft that nobody touched are left to the model, which may be newer."""
    before, after = tokens.tokenize(proposed).words, tokens.tokenize(text).words
    line = _line(spoken)
    places = [i for i, token in enumerate(line) if token.is_word]
    for are_same, theirs, own in alignment.compare([line[i].text for i in places], after):
        for i, j in zip(theirs, own, strict=True) if are_same else ():
            if len(before) != len(after) or after[j] != spelling.ordered(before[j]):
                line[places[i]] = line[places[i]]._replace(text=after[j])
    return punctuation.text_of(joining.join(line))
