"""What an engine says about a word."""

import enum
from collections.abc import Iterable
from typing import NamedTuple


class Origin(enum.StrEnum):
    LEXICON = "lexicon"
    ANALYZER = "analyzer"
    NETWORK = "network"
    WRITER = "writer"
    USER = "user"
    TAGGER = "tagger"
    GUESS = "guess"
    RULE = "rule"
    ABBREVIATION = "abbreviation"


class Analysis(NamedTuple):
    """One reading of a word, out of context."""

    form: str
    """The word with its marks, before any contextual edit: see `arabic.analysis_edits`."""
    origin: Origin
    pos_lemma_logprob: float = 0.0
    """The first tie-break: how common its lemma is with this part of speech, as a logarithm."""
    lemma_logprob: float = 0.0
    """The second tie-break: how common its lemma is, as a logarithm."""
    unknown: bool = False
    """Whether the engine has no entry for the word at all, and so guesses."""
    lemma: str = ""
    """Like the two fields after it, empty unless the engine knows morphology."""
    part_of_speech: str = ""
    features: tuple[tuple[str, str], ...] = ()
    """Names and values as CAMeL Tools has them, such as `("cas", "g")`."""


class Candidate(NamedTuple):
    """An analysis, weighed in its sentence."""

    analysis: Analysis
    score: float
    """How well it agrees with the tagger. Higher is better."""
    probability: float
    """The chance that it is right."""


def rank(candidates: Iterable[Candidate]) -> list[Candidate]:
    """Best first, by the engine's judgement alone. The writer's marks play no part."""
    return sorted(candidates, key=ranking_tuple)


def ranking_tuple(candidate: Candidate) -> tuple[float, float, float, str]:
    """Sorts by the score, then the two tie-breaks, then the spelling."""
    analysis = candidate.analysis
    return -candidate.score, -analysis.pos_lemma_logprob, -analysis.lemma_logprob, analysis.form
