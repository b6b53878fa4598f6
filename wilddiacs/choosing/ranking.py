"""Re-ranks a word's analyses by the writer's marks, after appendix C of Elgamal et al. (2024)."""

import functools
import operator
import re
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from wilddiacs.arabic import abbreviations, context, forms, hints, marks, scheme, script
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.arabic.wellformed import Next, surroundings
from wilddiacs.engines.analysis import Analysis, Candidate, Origin, rank, ranking_tuple

_MARK_ON_ALIF = re.compile(f"(?<=[ا{script.WASLA}])[{script.MARKS}]+|{script.DAGGER_ALIF}")
_BARE_BY_SCHEME = re.compile(f"([ويىل])(?![{script.MARKS}])")
_SCORE = operator.attrgetter("score")


class Edits(NamedTuple):
    """What it takes to turn the written word into an analysis."""

    substitutions: int
    deletions: int
    insertions: int


def rank_by_hints(
    word: str, candidates: Sequence[Candidate], before_alif: bool = False
) -> list[Candidate]:
    """Best first: those that change the fewest of the writer's marks, then by score."""

    def reranking_tuple(candidate: Candidate) -> tuple[float | str, ...]:
        score, pos_lemma, lemma, form = ranking_tuple(candidate)
        changed, dropped, added = count_edits(word, form, before_alif)
        return changed + dropped, score, changed, dropped, pos_lemma, lemma, added, form

    return sorted(candidates, key=reranking_tuple)


def rerank(sentence: Sentence, candidates: Sequence[Sequence[Candidate]]) -> list[Candidate]:
    """The best candidate of each Arabic word."""
    parts, is_marked = sentence.parts, hints.has_marks(sentence.text)
    places = sentence.word_places
    if len(places) != len(candidates):
        raise ValueError(f"the engine tagged {len(candidates)} of {len(places)} words")
    if is_marked and _is_complete(parts, places):
        return list(map(_as_written, sentence.words, candidates))
    return [
        options[0]
        if len(options) == 1
        else _best(parts[i], options, is_marked and surroundings(parts, i)[1] == Next.ALIF)
        for i, options in zip(places, candidates, strict=True)
    ]


def trust_the_writer(sentence: Sentence, chosen: list[Candidate]) -> list[Candidate]:
    """A word that its writer gave whole is certain, whatever the engine thinks of it."""
    if not hints.has_marks(sentence.text):
        return chosen
    trusted, words = chosen.copy(), sentence.words
    for n in compress(range(len(words)), map(script.ANY_MARK.search, words)):
        if _is_given_whole(words[n], chosen[n].analysis.form):
            trusted[n] = chosen[n]._replace(probability=1.0)
    return trusted


@functools.lru_cache(maxsize=1 << 14)
def _is_given_whole(word: str, form: str) -> bool:
    return hints.is_given_whole(hints.read_hints(word), forms.from_form(form)[1])


@functools.lru_cache(maxsize=1 << 14)
def count_edits(word: str, form: str, before_alif: bool = False) -> Edits:
    """Levenshtein edits, with marks that the scheme merely writes otherwise counted as kept."""
    written = _MARK_ON_ALIF.sub("", marks.spell(*hints.read_hints(word)))
    # Before an alif wasla the writer may have given the sukun, or the vowel that replaces it.
    next_waslas = ("", script.FATHA_MARK, script.KASRA_MARK) if before_alif else ("",)
    counts = []
    for variant in {context.add_helping_vowel(form, wasla) for wasla in next_waslas}:
        variant = context.wasla_to_alif(_MARK_ON_ALIF.sub("", variant))
        if script.SUKUN_MARK in written:
            variant = _BARE_BY_SCHEME.sub(f"\\1{script.SUKUN_MARK}", variant)
        kinds = [operation.tag for operation in Levenshtein.editops(written, variant)]
        counts.append(Edits(*map(kinds.count, ("replace", "delete", "insert"))))
    return min(counts, key=lambda edits: (edits.substitutions + edits.deletions, edits))


def _best(word: str, options: Sequence[Candidate], before_alif: bool) -> Candidate:
    *_, second, first = sorted(options, key=_SCORE)
    # The engine's favourite wins if it keeps the writer's marks, so the rest need no edit count.
    if first.score > second.score:
        form = first.analysis.form
        if forms.bare(form) == word or not any(count_edits(word, form, before_alif)[:2]):
            return first
    return rank_by_hints(word, options, before_alif)[0]


def _is_complete(parts: list[str], places: list[int]) -> bool:
    return all(
        hints.read_hints(parts[i]).is_complete() or abbreviations.find(parts, [i // 2])
        for i in places
    )


def _as_written(word: str, options: Sequence[Candidate]) -> Candidate:
    """In a sentence with nothing left to mark, no shadda is missing either: keep each word.

    This is what makes a second pass change nothing.
    """
    letters, codes = hints.read_hints(word)
    for reading in dict.fromkeys((codes, scheme.unmark_wasla(letters, codes))):
        form = forms.to_form(letters, reading)
        if exact := [option for option in options if option.analysis.form == form]:
            return rank(exact)[0]
    return rank_by_hints(word, options, True)[0]._replace(analysis=Analysis(form, Origin.WRITER))
