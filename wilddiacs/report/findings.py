"""What the page needs beside the counts.

Sums are of whole numbers and examples are the first in a fixed order, so the result does not
depend on how the text was cut into batches.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

SAMPLES = {"hinted": 6, "bare": 3, "doubtful": 3}
"""How many sentences of each kind are kept."""
CHANGES = 8
REJECTS = 20
_REJECTS_OF_A_SOURCE = 3
_UNKNOWN_OF_A_PART = 1000
_UNKNOWN_OF_A_JOB = 20_000


class Sample(NamedTuple):
    """In a survey there is no `confidence`, and `diacritized` is the text itself."""

    order: int
    text: str
    source: str
    line: int
    diacritized: str
    confidence: float | None


class Change(NamedTuple):
    """A word that we would have read otherwise without its hints, and the words around it."""

    order: int
    written: str
    unhinted: str
    hinted: str
    before: str
    after: str


class RejectExample(NamedTuple):
    """`line` is 0 for a whole document or file."""

    source: str
    line: int
    reason: str
    doc_id: str
    text: str


@dataclass
class Findings:
    sentences: Counter[str] = field(default_factory=Counter)
    milliseconds: Counter[str] = field(default_factory=Counter)
    """Both by confidence, in whole percent rounded down."""
    hints: Counter[str] = field(default_factory=Counter)
    """Of the sample that `hint_study` looks at."""
    unknown: Counter[str] = field(default_factory=Counter)
    samples: dict[str, list[Sample]] = field(default_factory=dict)
    changes: list[Change] = field(default_factory=list)
    rejects: list[RejectExample] = field(default_factory=list)

    def add(self, other: "Findings") -> None:
        self.sentences.update(other.sentences)
        self.milliseconds.update(other.milliseconds)
        self.hints.update(other.hints)
        self.unknown.update(other.unknown)
        for kind, samples in other.samples.items():
            self.add_samples(kind, samples)
        self.add_changes(other.changes)
        self.add_rejects(other.rejects)

    def add_samples(self, kind: str, samples: Iterable[Sample]) -> None:
        """A repeated sentence is kept once, as it was first added."""
        distinct: dict[tuple[int, str], Sample] = {}
        for sample in (*self.samples.get(kind, ()), *samples):
            distinct.setdefault((sample.order, sample.text), sample)
        if distinct:
            self.samples[kind] = sorted(distinct.values())[: SAMPLES[kind]]

    def add_changes(self, changes: Iterable[Change]) -> None:
        merged = sorted([*self.changes, *changes])
        self.changes = _first(merged, [change.written for change in merged], 1, CHANGES)

    def add_rejects(self, rejects: Iterable[RejectExample]) -> None:
        merged = sorted([*self.rejects, *rejects], key=lambda reject: (reject.line > 0, reject))
        sources = [reject.source for reject in merged]
        self.rejects = _first(merged, sources, _REJECTS_OF_A_SOURCE, REJECTS)

    def commonest_unknown(self, count: int) -> list[tuple[str, int]]:
        return sorted(self.unknown.items(), key=lambda pair: (-pair[1], pair[0]))[:count]

    def forget_rare_words(self) -> None:
        """Keeps a sum of parts small. On batches it would make the result depend on their size."""
        if len(self.unknown) > 2 * _UNKNOWN_OF_A_JOB:
            self.unknown = Counter(dict(self.commonest_unknown(_UNKNOWN_OF_A_JOB)))

    def to_dict(self) -> dict[str, Any]:
        """Of one part. Its rarer unknown words are left out."""
        fields = vars(self) | {"unknown": dict(self.commonest_unknown(_UNKNOWN_OF_A_PART))}
        return {
            name: dict(sorted(value.items())) if isinstance(value, dict) else value
            for name, value in fields.items()
        }

    @classmethod
    def from_dict(cls, fields: dict[str, Any]) -> Self:
        return cls(
            sentences=Counter(fields["sentences"]),
            milliseconds=Counter(fields["milliseconds"]),
            hints=Counter(fields["hints"]),
            unknown=Counter(fields["unknown"]),
            samples={kind: [Sample(*s) for s in kept] for kind, kept in fields["samples"].items()},
            changes=[Change(*change) for change in fields["changes"]],
            rejects=[RejectExample(*reject) for reject in fields["rejects"]],
        )


def _first(items: list[Any], groups: list[str], of_a_group: int, in_all: int) -> list[Any]:
    seen: Counter[str] = Counter()
    kept = []
    for item, group in zip(items, groups, strict=True):
        seen[group] += 1
        if seen[group] <= of_a_group:
            kept.append(item)
    return kept[:in_all]
