"""A sentence's way from text to marked text: split, tag, choose, edit.

The library and the filter go through it in one call. The job has a Beam step for each stage.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from wilddiacs.arabic import tokens
from wilddiacs.arabic.context import Context
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.choosing import details, editing, notable, ranking, rules, separating, spelling
from wilddiacs.choosing.editing import Diacritized
from wilddiacs.engines import Engine
from wilddiacs.engines.analysis import Candidate

_Result = TypeVar("_Result")
_LONGEST_REASON = 500

Candidates = list[Sequence[Candidate]]
"""The candidates of each Arabic word of a sentence."""


class Tagged(NamedTuple):
    sentence: Sentence
    """With a token for each of the words that its writer wrote as one."""
    candidates: Candidates
    notable: Sequence[int]
    """The places of the only tokens that a rule may be about."""


class Ranked(NamedTuple):
    sentence: Sentence
    chosen: list[Candidate]
    """One for each Arabic word."""
    candidates: Candidates


class Failure(NamedTuple):
    """Stands for a sentence that raised an error, so that the others are not lost with it."""

    reason: str


class EditOptions(NamedTuple):
    context: Context = Context.FULL
    restore_spelling: bool = False
    word_details: bool = False


def diacritize(
    sentences: Sequence[Sentence], engine: Engine, options: EditOptions
) -> list[Diacritized | Failure]:
    """All the stages after `split`."""
    results: list[Diacritized | Failure] = []
    for tagged in tag(sentences, engine):
        ranked = tagged if isinstance(tagged, Failure) else choose(tagged)
        results.append(ranked if isinstance(ranked, Failure) else edit(ranked, options))
    return results


def split(line: str) -> list[Sentence]:
    return list(map(tokens.tokenize, tokens.split_sentences(line)))


def tag(sentences: Sequence[Sentence], engine: Engine) -> Sequence[Tagged | Failure]:
    """Asks the engine about all the sentences at once, and one by one if that fails."""
    tagged = _attempt("tagging", _tag, sentences, engine)
    if not isinstance(tagged, Failure):
        return tagged
    if len(sentences) == 1:
        return [tagged]
    return [tag([sentence], engine)[0] for sentence in sentences]


def choose(tagged: Tagged) -> Ranked | Failure:
    """Picks each word's analysis: by the writer's marks, then by the rules, then by its score."""
    return _attempt("ranking", _choose, *tagged)


def edit(ranked: Ranked, options: EditOptions) -> Diacritized | Failure:
    """Writes the chosen analyses into the sentence."""
    return _attempt("editing", _edit, ranked, options)


def _tag(sentences: Sequence[Sentence], engine: Engine) -> list[Tagged]:
    separated, places = list(sentences), notable.find(sentences)
    for i, (sentence, among) in enumerate(zip(sentences, places, strict=True)):
        if among and (parted := separating.separate(sentence, among)) is not sentence:
            separated[i], (places[i],) = parted, notable.find([parted])
    tagged = engine.tag(separated) if sentences else []
    if len(tagged) != len(sentences):
        raise ValueError(f"{len(tagged)} results for {len(sentences)} sentences")
    return list(map(Tagged, separated, tagged, places))


def _choose(sentence: Sentence, candidates: Candidates, among: Sequence[int]) -> Ranked:
    chosen = ranking.rerank(sentence, candidates)
    if among:
        chosen = rules.apply(sentence, chosen, candidates, among)
    return Ranked(sentence, ranking.trust_the_writer(sentence, chosen), candidates)


def _edit(ranked: Ranked, options: EditOptions) -> Diacritized:
    sentence, chosen, candidates = ranked
    write = spelling.edit if options.restore_spelling else editing.edit
    result = write(sentence, chosen, options.context)
    if options.word_details:
        return result._replace(details=details.describe(sentence, result.text, chosen, candidates))
    return result


def _attempt(stage: str, work: Callable[..., _Result], *arguments: object) -> _Result | Failure:
    try:
        return work(*arguments)
    except MemoryError:  # The machine is at fault, so a runner should try the sentence again.
        raise
    except Exception as error:
        return Failure(f"{stage} failed: {error!r}"[:_LONGEST_REASON])
