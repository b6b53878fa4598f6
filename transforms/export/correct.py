"""Applies a linguist's corrections to the rows of a sentence, and accounts for every line."""

import functools
import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from transforms.errors import JobError
from transforms.store import storage
from wilddiacs.arabic import tokens
from wilddiacs.review import checking, corrections
from wilddiacs.review.checking import Ruling
from wilddiacs.review.corrections import Correction, CorrectionsError, Problem, Verdict
from wilddiacs.speech.reasons import Reason
from wilddiacs.speech.rows import Row, Span, split_id


class CorrectionsFile(NamedTuple):
    """Stands in the job's graph for a file, which each worker reads for itself."""

    path: str
    digest: str

    @classmethod
    def open(cls, path: str) -> "CorrectionsFile":
        """Refuses a file that is no table of corrections."""
        path = storage.absolute(path)
        opened = cls(path, hashlib.sha256(storage.read(path)).hexdigest())
        opened.read()
        return opened

    def read(self) -> tuple[list[Correction], list[Problem]]:
        content = storage.read(self.path)
        if hashlib.sha256(content).hexdigest() != self.digest:
            raise JobError(f"--corrections {storage.printable(self.path)} changed during the job")
        try:
            return corrections.parse(storage.printable(self.path), content)
        except CorrectionsError as error:
            raise JobError(f"--corrections {error}") from None


class Outcome(NamedTuple):
    """What became of the corrections that have one id."""

    id: str
    verdict: Verdict | None
    problems: list[Problem]


class Corrector:
    def __init__(self, files: tuple[CorrectionsFile, ...]) -> None:
        self._by_sentence = _by_sentence(files)
        self.outcomes: list[Outcome] = []

    def rows(
        self, sentence_id: str, cut: Callable[[list[Span | None]], list[Row]]
    ) -> list[tuple[Row, bool]]:
        """Each row, and whether a person ruled on it. `cut` gives the rows around pinned spans.

        A corrected piece is pinned, since another model or other options may cut elsewhere.
        """
        given = self._by_sentence.get(sentence_id)
        if not given:
            return [(row, False) for row in cut([])]
        rulings: dict[Span | None, Ruling] = {}
        # Of two pieces that overlap, one that was read comes before a draft.
        for span, own in sorted(given.items(), key=lambda item: _are_drafts(item[1])):
            ruling, problems = _settle(span, own, cut([span]))
            rival = next((given[s][0] for s in rulings if _overlap(s, span)), None)
            if ruling and rival:
                reason = f"its row overlaps {rival.id}, in {rival.file}, line {rival.line}"
                ruling, problems = None, [correction.refused(reason) for correction in own]
            if ruling:
                rulings[span] = ruling
            self.outcomes.append(Outcome(own[0].id, ruling.verdict if ruling else None, problems))
        return [_ruled(row, rulings.get(row.span)) for row in cut(list(rulings))]


@functools.lru_cache(maxsize=1)
def _by_sentence(
    files: tuple[CorrectionsFile, ...],
) -> dict[str, dict[Span | None, list[Correction]]]:
    found: dict[str, dict[Span | None, list[Correction]]] = defaultdict(dict)
    for file in files:
        for correction in file.read()[0]:
            if correction.verdict != Verdict.TODO:
                sentence_id, span = split_id(correction.id)
                found[sentence_id].setdefault(span, []).append(correction)
    return dict(found)


def _are_drafts(own: list[Correction]) -> bool:
    return all(correction.verdict == Verdict.DRAFT for correction in own)


def _settle(
    span: Span | None, own: list[Correction], rows: list[Row]
) -> tuple[Ruling | None, list[Problem]]:
    if row := next((row for row in rows if row.span == span), None):
        return checking.settle(own, row.spoken, row.written)
    return None, list(map(_unknown, own))


def _unknown(correction: Correction) -> Problem:
    return correction.refused(f"no row has the id {correction.id}")


def _overlap(one: Span | None, other: Span | None) -> bool:
    return one is None or other is None or (one[0] < other[1] and other[0] < one[1])


def _ruled(row: Row, ruling: Ruling | None) -> tuple[Row, bool]:
    if ruling is None:
        return row, False
    if ruling.verdict == Verdict.STRUCK:
        return row._replace(reason=Reason.STRUCK), True
    if ruling.verdict == Verdict.DRAFT:
        return row._replace(spoken=ruling.spoken), False
    sure = [1.0] * len(tokens.WORD.findall(ruling.spoken))
    return row._replace(spoken=ruling.spoken, word_confidences=sure, reason=None), True


def summarize(files: Sequence[CorrectionsFile], outcomes: Iterable[Outcome]) -> dict[str, Any]:
    """For `export.json`: the rows by verdict, and each line that was not applied."""
    by_id = {outcome.id: outcome for outcome in outcomes}
    counts = Counter(outcome.verdict for outcome in by_id.values())
    problems = [problem for outcome in by_id.values() for problem in outcome.problems]
    for file in files:
        given, unread = file.read()
        counts[Verdict.TODO] += sum(correction.verdict == Verdict.TODO for correction in given)
        unknown = (c for c in given if c.id not in by_id and c.verdict != Verdict.TODO)
        problems += [*unread, *map(_unknown, unknown)]
    return {
        **{verdict.value: counts[verdict] for verdict in Verdict},
        "refused": [problem._asdict() for problem in sorted(problems)],
    }


def report(summary: dict[str, Any]) -> Iterator[str]:
    """The command's lines about what `summarize` gave."""
    counts = {
        "corrected or approved": summary[Verdict.APPROVED],
        "struck": summary[Verdict.STRUCK],
        "with only a name fixed": summary[Verdict.DRAFT],
        "still todo": summary[Verdict.TODO],
    }
    told = ", ".join(f"{count:,} {name}" for name, count in counts.items() if count)
    yield f"Rows in the corrections: {told or 'none applied'}."
    if refused := len(summary["refused"]):
        yield f"Lines that could not be applied: {refused:,}. They are named above."
