"""The readings that grammar settles, whatever the engine. They yield to the writer and the user."""

from collections.abc import Sequence

from wilddiacs.arabic import abbreviations, scheme, script, tokens
from wilddiacs.arabic.memo import Memo
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.choosing.rules import divine_name, names, numerals
from wilddiacs.choosing.rules.reading import Reading, Rule
from wilddiacs.engines.analysis import Analysis, Candidate, Origin

SUSPECT = f".*لله|(?:{numerals.TEN.pattern}|{scheme.IBN}|{names.FIRST_WORD.pattern})$"
"""Matches the folded letters of any word that has a rule."""


def apply(
    sentence: Sentence,
    chosen: list[Candidate],
    candidates: Sequence[Sequence[Candidate]],
    among: Sequence[int],
) -> list[Candidate]:
    """`chosen`, with those that a rule settles replaced. `among` has the tokens to look at."""
    triggered = [(i, rule) for i in among if (rule := _RULES[sentence.parts[2 * i + 1]])]
    unmarked = abbreviations.find(sentence.parts, among)
    if not (unmarked or triggered):
        return chosen
    reading = Reading(sentence, chosen, candidates)
    for index, rule in triggered:
        rule(reading, index)
    for index in (place // 2 for place in unmarked):
        if reading.chosen[index].analysis.origin != Origin.USER:
            analysis = Analysis(reading.letters(index), Origin.ABBREVIATION)
            reading.chosen[index] = Candidate(analysis, 0.0, 1.0)
    return list(reading.chosen.values())


def _rule_for(token: str) -> Rule | None:
    if not tokens.is_word(token):
        return None
    letters = tokens.letters_of(token)
    if divine_name.SPELLING.fullmatch(letters):
        return divine_name.read
    if numerals.TEN.fullmatch(letters):
        return numerals.read
    if letters == scheme.IBN:
        return names.read_ibn
    return names.read if names.FIRST_WORD.fullmatch(script.fold(letters)) else None


_RULES = Memo(_rule_for, 1 << 16)
