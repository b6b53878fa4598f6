"""Where to cut a sentence, so that the most words are left in pieces that can be said in one go."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

from wilddiacs.engines.syntax.morphology import Kind, State
from wilddiacs.speech import duration, grammar, tables
from wilddiacs.speech.declension import Case
from wilddiacs.speech.line import Line, Token, at
from wilddiacs.speech.numbers.numerals import SPELLED_VALUES
from wilddiacs.speech.punctuation import CLOSER_OF, CLOSERS, ENDS, PAUSES
from wilddiacs.speech.reasons import Reason

# What an edge of a piece costs, in words. A piece is kept only if it is worth its edges.
_AT_END, _AT_SEMICOLON, _AT_COMMA_AND_CONJUNCTION, _AT_COMMA, _AT_ASIDE = 0.0, 0.2, 0.3, 1.0, 1.5
_BEFORE_CLAUSE, _BEFORE_NOUN = 2.5, 4.0
_FEWEST_WORDS = 3
_EASY_SECONDS = 8.0
"""A piece costs the square of its length in these, so that pieces come out even."""

_DANGLING, _CONJUNCTIONS = tables.words("dangling"), tables.words("conjunction")
_PAIR_WORDS = 8


def cut(line: Line, least: float, most: float, syllables_per_second: float) -> list[int]:
    """The places to cut a sentence that is too long, or has a word that cannot be said.

    Each stretch between them either lasts from `least` to `most` seconds and has no fault, or
    is left over. The words' confidence plays no part.
    """
    costs = {0: 0.0, **dict(_places(line)), len(line): 0.0}
    places = list(costs)
    words = [0, *accumulate(token.is_word for token in line)]
    faults = [0, *accumulate(token.fault is not None for token in line)]
    seconds = [0.0, *accumulate(duration.of_token(t.text, syllables_per_second) for t in line)]
    most -= 1 / syllables_per_second  # An opening wasla gains a vowel.
    # For each place: the best worth up to it, where the last stretch starts, and if it is kept.
    best = [(0.0, 0, False)]
    for j, end in enumerate(places[1:], 1):
        options = [(best[j - 1][0], j - 1, False)]
        for i in range(j - 1, -1, -1):
            start = places[i]
            length = seconds[end] - seconds[start]
            if length > most or faults[end] > faults[start]:
                break
            size = words[end] - words[start]
            if length >= least + duration.PAUSE_SECONDS and size >= _FEWEST_WORDS:
                worth = size - costs[start] - costs[end] - (length / _EASY_SECONDS) ** 2
                options.append((best[i][0] + worth, i, True))
        best.append(max(options))
    cuts, j = [], len(places) - 1
    while j:
        _, i, is_kept = best[j]
        if i and (is_kept or best[i][2]):
            cuts.append(places[i])
        j = i
    return cuts[::-1]


def cut_finely(line: Line) -> list[int]:
    """The places between clauses, at which a doubtful one can be parted from the rest."""
    cuts, start = [], 0
    for place, cost in _places(line):
        sizes = (sum(t.is_word for t in side) for side in (line[start:place], line[place:]))
        if cost != _AT_ASIDE and cost <= _BEFORE_CLAUSE and min(sizes) > _FEWEST_WORDS:
            cuts.append(start := place)
    return cuts


def _places(line: Line) -> Iterator[tuple[int, float]]:
    """Each token that a piece can open with, and the cost of cutting before it."""
    last_word = at(line, -1)
    for i, (last, token) in enumerate(pairwise(line), 1):
        last_word = last if last.is_word or last.fault else last_word
        if token.text in PAUSES or token.text in CLOSERS or last.text in CLOSER_OF:
            continue
        if last.fault == Reason.BYLINE and token.fault != Reason.BYLINE:
            yield i, _AT_END
        elif token.place > last.place and (cost := _cost(line, i, last_word)) is not None:
            yield i, cost


def _cost(line: Line, index: int, last_word: Token) -> float | None:
    token, last = line[index], line[index - 1]
    mark = line[index - 2] if last.text in CLOSERS and at(line, index - 2).text in PAUSES else last
    if not last_word.fault and last_word.key.removeprefix("و") in _DANGLING | {""}:
        return None
    if mark.text in ENDS:
        return _AT_END if token.spaced or not last_word.fault else None
    if mark.text in ("؛", ":"):
        return _AT_SEMICOLON if token.spaced or not last_word.fault else None
    before_clause = _conjunction_cost(line, index)
    if mark.text == "،":
        return _AT_COMMA if before_clause != _BEFORE_CLAUSE else _AT_COMMA_AND_CONJUNCTION
    if not last_word.fault and grammar.is_construct(last_word):
        return None  # Inside an idafa: مُدِيرُ وَمُعَلِّمُو الْمَدْرَسَةِ.
    if (mark.text == "—" and token.spaced) or last.text == ")" or token.text == "(":
        return _AT_ASIDE
    return before_clause


def _conjunction_cost(line: Line, index: int) -> float | None:
    """None unless a conjunction opens a clause here, or a phrase that can stand apart."""
    token = line[index]
    reading = grammar.read(token)
    if token.key.lstrip("و") in _CONJUNCTIONS:
        if token.key not in ("او", "حتي", "حين"):
            return _BEFORE_CLAUSE
        is_clause = grammar.read(at(line, index + 1)).kind in (*grammar.VERBS, Kind.INNA)
        return _BEFORE_CLAUSE if is_clause and line[index - 1].key not in ("في", "الي") else None
    if not reading.conjunction or token.case or grammar.among(token, SPELLED_VALUES):
        return None
    if reading.kind in grammar.VERBS or (reading.state == State.NONE and token.key != "وبين"):
        return _BEFORE_CLAUSE
    if any(word.key.endswith("بين") for word in line[max(0, index - _PAIR_WORDS) : index]):
        return None
    # A genitive is likely the second term of an idafa: وِزَارَةُ التَّرْبِيَةِ وَالتَّعْلِيمِ.
    if reading.cases & Case.GENITIVE and not reading.preposition:
        return None
    return _BEFORE_NOUN
