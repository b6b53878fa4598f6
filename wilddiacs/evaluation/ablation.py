"""Table 3 of Elgamal et al. (2024): three ways to choose an analysis, in three contexts."""

import enum
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from wilddiacs.arabic import script, tokens
from wilddiacs.arabic.context import Context
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.choosing import editing, ranking, stages
from wilddiacs.engines import Engine
from wilddiacs.engines.analysis import Candidate, rank
from wilddiacs.evaluation import scores
from wilddiacs.evaluation.references import Item, Reference
from wilddiacs.evaluation.scores import Scores


class Algorithm(enum.StrEnum):
    ORACLE = "Oracle"
    """The candidate closest to the answer."""
    CT = "CT"
    """The tagger's choice. It is given the text without the writer's marks."""
    RERANKED = "CT++"
    """The choice after re-ranking by those marks: what the product does."""


class Ablation(NamedTuple):
    scores: dict[tuple[Algorithm, Context], Scores]
    unknown: list[bool]
    """For each item, whether the engine could only guess at it."""


class _Place(NamedTuple):
    """An item's first Arabic word, by its sentence and its index among the sentence's parts."""

    sentence: str
    part: int


class _Tagged(NamedTuple):
    sentence: Sentence
    candidates: dict[int, Sequence[Candidate]]
    chosen: dict[int, Candidate]

    def write(self, part: int, candidate: Candidate, context: Context) -> str:
        """A word's edits depend only on the tokens on either side of it."""
        start, end = max(0, part - 3), part + 4
        parts = self.sentence.parts[start:end]
        chosen = [
            candidate if i == part else self.chosen[i]
            for i in range(start, end)
            if i in self.chosen
        ]
        text = editing.edit(Sentence("".join(parts), parts), chosen, context).text
        return tokens.tokenize(text).parts[part - start]


def ablate(engine: Engine, reference: Reference) -> Ablation:
    """For Oracle to mean anything, the engine must return all its candidates."""
    places = [_locate(reference, item) for item in reference.items]
    texts = list(dict.fromkeys(place.sentence for place in places if place))
    hinted = _tag(engine, texts, Algorithm.RERANKED)
    bare = _tag(engine, texts, Algorithm.CT)

    shipped = _as_shipped(engine, texts)

    def write(item: Item, place: _Place | None, algorithm: Algorithm, context: Context) -> str:
        written = reference.written(item)
        if not place:
            return written
        tagged = (bare if algorithm == Algorithm.CT else hinted)[place.sentence]
        first = (
            tagged.write(place.part, tagged.chosen[place.part], context)
            if algorithm == Algorithm.CT
            else shipped[place.sentence, context][place.part]
        )
        options = tagged.candidates[place.part] if algorithm == Algorithm.ORACLE else ()
        words = chain([first], (tagged.write(place.part, option, context) for option in options))
        best, fewest = written, len(written) + 1
        for word in words:
            verdict = scores.judge_item(reference, item, token := tokens.WORD.sub(word, written, 1))
            if (errors := verdict.stem_errors + verdict.ending_errors) < fewest:
                best, fewest = token, errors
            if not fewest:
                break
        return best

    pairs = list(zip(reference.items, places, strict=True))
    return Ablation(
        {
            (algorithm, context): scores.score(
                reference, [write(*pair, algorithm, context) for pair in pairs]
            )
            for algorithm in Algorithm
            for context in Context
        },
        [bool(p and hinted[p.sentence].chosen[p.part].analysis.unknown) for p in places],
    )


def _locate(reference: Reference, item: Item) -> _Place | None:
    line = reference.lines[item.line]
    if not (word := tokens.WORD.search(line, item.start, item.end)):
        return None
    sentences = tokens.split_sentences(line)
    starts = list(accumulate(map(len, sentences), initial=0))
    index = bisect_right(starts, word.start()) - 1
    ends = accumulate(map(len, tokens.tokenize(sentences[index]).parts))
    return _Place(sentences[index], bisect_right(list(ends), word.start() - starts[index]))


def _as_shipped(engine: Engine, texts: list[str]) -> dict[tuple[str, Context], list[str]]:
    """The parts of each sentence as the product writes it, its rules included."""
    shipped = {}
    for text, tagged in zip(
        texts, stages.tag(list(map(tokens.tokenize, texts)), engine), strict=True
    ):
        ranked = tagged if isinstance(tagged, stages.Failure) else stages.choose(tagged)
        for context in Context:
            options = stages.EditOptions(context)
            result = ranked if isinstance(ranked, stages.Failure) else stages.edit(ranked, options)
            marked = text if isinstance(result, stages.Failure) else result.text
            shipped[text, context] = tokens.tokenize(marked).parts
    return shipped


def _tag(engine: Engine, texts: list[str], algorithm: Algorithm) -> dict[str, _Tagged]:
    sentences = list(map(tokens.tokenize, texts))
    if algorithm == Algorithm.CT:
        stripped = (list(map(script.strip_marks, sentence.parts)) for sentence in sentences)
        sentences = [Sentence("".join(parts), parts) for parts in stripped]
    tagged = {}
    for text, sentence, candidates in zip(texts, sentences, engine.tag(sentences), strict=True):
        if algorithm == Algorithm.CT:
            chosen = [rank(options)[0] for options in candidates]
        else:
            chosen = ranking.rerank(sentence, candidates)
        words = [2 * i + 1 for i, token in enumerate(sentence.tokens) if tokens.is_word(token)]
        tagged[text] = _Tagged(
            sentence,
            dict(zip(words, candidates, strict=True)),
            dict(zip(words, chosen, strict=True)),
        )
    return tagged
