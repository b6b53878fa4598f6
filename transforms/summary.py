"""What is known of a batch, a part or a whole job. Summaries add up, and keep as JSON.

To gather something more, give `Summary` a field with a default, and a line in `add`.
"""

import json
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Self

from transforms.store.receipts import FILES
from wilddiacs.corpora import Skipped
from wilddiacs.report.findings import Findings
from wilddiacs.report.statistics import Counts

COUNTS = (
    "files",
    "files_incomplete",
    "lines",
    "lines_blank",
    "lines_filtered",
    "lines_rejected",
    "lines_written",
    "wild_lines",
    "sentences",
    "sentences_failed",
    "sentences_well_formed",
    "words",
    "unknown_words",
    "rejects",
)
SURVEY_COUNTS = (
    "files",
    "files_incomplete",
    "lines",
    "lines_blank",
    "lines_rejected",
    "wild_lines",
    "rejects",
)
_EXAMPLES = 5


@dataclass
class Tally:
    """The figures of one source, or of all: `COUNTS`, and those of its marks before and after."""

    counts: Counter[str] = field(default_factory=Counter)
    input: Counts = field(default_factory=Counts)
    output: Counts = field(default_factory=Counts)

    def add(self, other: "Tally") -> None:
        self.counts.update(other.counts)
        self.input += other.input
        self.output += other.output


@dataclass
class Summary:
    """Only `sources` and `genres` grow with a job. Adding in the order of parts is repeatable."""

    sources: dict[str, Tally] = field(default_factory=dict)
    genres: dict[str, Tally] = field(default_factory=dict)
    """Their `counts` stay empty."""
    findings: Findings = field(default_factory=Findings)
    skipped: Counter[str] = field(default_factory=Counter)
    """By reason."""
    skipped_examples: dict[str, list[str]] = field(default_factory=dict)
    reject_examples: list[dict[str, Any]] = field(default_factory=list)
    transcripts: list[str] = field(default_factory=list)
    """The sources that have something to write back."""

    def tally(self, source: str) -> Tally:
        if source not in self.sources:
            self.sources[source] = Tally()
        return self.sources[source]

    def skip(self, skipped: Skipped) -> None:
        self.skipped[skipped.reason] += 1
        _extend(self.skipped_examples.setdefault(skipped.reason, []), [skipped.name])

    def note_reject(self, source: str, line: int | None, reason: str) -> None:
        _extend(self.reject_examples, [{"source": source, "line": line, "reason": reason}])

    def add(self, other: "Summary") -> None:
        for source, tally in other.sources.items():
            self.tally(source).add(tally)
        for genre, tally in other.genres.items():
            self.genres.setdefault(genre, Tally()).add(tally)
        self.findings.add(other.findings)
        self.skipped.update(other.skipped)
        for reason, names in other.skipped_examples.items():
            _extend(self.skipped_examples.setdefault(reason, []), names)
        _extend(self.reject_examples, other.reject_examples)
        self.transcripts = list(dict.fromkeys(self.transcripts + other.transcripts))

    def to_json(self) -> bytes:
        fields = vars(self) | {
            "sources": _dump(self.sources),
            "genres": _dump(self.genres),
            "findings": self.findings.to_dict(),
        }
        return json.dumps(fields).encode()

    @classmethod
    def from_json(cls, data: bytes) -> Self:
        """From a receipt. One of release 0.1.0 does not say which sources are transcripts."""
        fields = json.loads(data)
        fields.pop(FILES, None)
        fields.setdefault("transcripts", list(fields["sources"]))
        fields["sources"], fields["genres"] = _load(fields["sources"]), _load(fields["genres"])
        fields["findings"] = Findings.from_dict(fields["findings"])
        fields["skipped"] = Counter(fields["skipped"])
        return cls(**fields)


def _dump(tallies: dict[str, Tally]) -> dict[str, Any]:
    return {
        name: [tally.counts, tally.input.to_dict(), tally.output.to_dict()]
        for name, tally in tallies.items()
    }


def _load(tallies: dict[str, Any]) -> dict[str, Tally]:
    return {
        name: Tally(Counter(counts), Counts.from_dict(before), Counts.from_dict(after))
        for name, (counts, before, after) in tallies.items()
    }


def _extend(examples: list[Any], more: list[Any]) -> None:
    examples += more[: _EXAMPLES - len(examples)]
