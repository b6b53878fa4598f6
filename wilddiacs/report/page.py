"""Fills in `page.html`. It shows no machine name or time, so a job always gives the same page."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple
from urllib.parse import quote

from wilddiacs import __version__
from wilddiacs.arabic import script
from wilddiacs.report import columns, layers, paper
from wilddiacs.report.excerpts import clip
from wilddiacs.report.findings import Findings
from wilddiacs.report.hint_uses import Use
from wilddiacs.report.statistics import ROWS, Counts
from wilddiacs.speech.screening import Filters

_UNKNOWN_WORDS = 200
_THRESHOLDS = 0, 70, 80, 85, 90, 95, 98
_LOWEST_BAR = 60
_MARK_ROWS = [row for row in ROWS if "g" <= row.letter <= "o"]
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
_USES = {
    Use.LEXICAL: ("Which word it is", "علّم"),
    Use.CASE_AND_STATE: ("Case and state", "كتابًا"),
    Use.PERSON_AND_MOOD: ("Person, gender, number, mood, aspect", "كتبتُ"),
    Use.PASSIVE: ("Passive voice", "كُتب"),
    Use.CONTEXT: ("Joining to a neighbour", "عنِ الحب"),
    Use.ERROR: ("Error", "الكتابٌ"),
}


@dataclass(frozen=True)
class Report:
    """`run` is the content of `run.json`. A survey has no `output`."""

    run: Mapping[str, Any]
    input: Counts
    output: Counts | None
    sources: columns.Sources
    genres: Mapping[str, Counts]
    findings: Findings


class _Level(NamedTuple):
    """The sentences at some confidence, or from it up."""

    percent: int
    sentences: int
    milliseconds: int


def render(report: Report) -> str:
    # Imported late: only the one worker that finishes a job needs it.
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("wilddiacs.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        figure=_figure, many=_many, percent=_percent, speech=_speech, clip=clip
    )
    findings, before = report.findings, report.input.table()
    unknown = findings.commonest_unknown(_UNKNOWN_WORDS)
    page = environment.get_template("page.html").render(
        version=__version__,
        run=report.run,
        counts=report.run["counts"],
        findings=findings,
        name=report.sources.name,
        title=sorted(report.sources.counts),
        before=before,
        after=None if report.output is None else report.output.table(),
        by_source=columns.largest(report.sources.counts, report.input),
        by_genre=columns.largest(report.genres, report.input),
        nearest=nearest_genre(before),
        rows=ROWS,
        mark_rows=list(zip(_MARK_ROWS, script.MARKS, strict=True)),
        uses=_USES,
        paper=paper,
        pieces=layers.pieces,
        bars=_bars(findings),
        levels=[_between(findings, percent, 100) for percent in _THRESHOLDS],
        default_threshold=round(100 * Filters.min_confidence),
        unknown=unknown,
        lexicon=(lexicon := _lexicon(unknown)),
        lexicon_url=f"data:text/plain;charset=utf-8,{quote(lexicon)}",
    )
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", page) + "\n"


def nearest_genre(table: Mapping[str, float | None]) -> str | None:
    """Of the paper's genres that people wrote, by how many words are marked and with what."""
    share = table["percent_marked_words"]
    if not share:
        return None

    def distance(genre: str) -> float:
        theirs = paper.TABLE_1[genre]
        mix = sum(abs((table[row.name] or 0) - (theirs[row.name] or 0)) for row in _MARK_ROWS)
        return abs(math.log(share / (theirs["percent_marked_words"] or 1))) + mix / 100

    return min((genre for genre in paper.WILD_GENRES if genre != "ChatGPT"), key=distance)


def _between(findings: Findings, low: int, high: int) -> _Level:
    keys = list(map(str, range(low, high + 1)))
    sentences = sum(findings.sentences[key] for key in keys)
    return _Level(low, sentences, sum(findings.milliseconds[key] for key in keys))


def _bars(findings: Findings) -> list[_Level]:
    """One for each percent. The first also has all below it, and the last the certain."""
    middle = [_between(findings, percent, percent) for percent in range(_LOWEST_BAR + 1, 99)]
    first = _between(findings, 0, _LOWEST_BAR)._replace(percent=_LOWEST_BAR)
    return [first, *middle, _between(findings, 99, 100)]


def _lexicon(unknown: list[tuple[str, int]]) -> str:
    lines = [f"{word}  # {count}" for word, count in unknown]
    return "\n".join(["# Add the marks. A word that has none is ignored.", *lines, ""])


def _figure(value: float | None) -> str:
    if value is None:
        return "\N{EN DASH}"
    text = f"{value:,}" if isinstance(value, int) else f"{value:,.1f}"
    return text.replace("-", "\N{MINUS SIGN}")


def _many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _percent(part: float, whole: float) -> float:
    return round(100 * part / whole, 2) if whole else 0.0


def _speech(milliseconds: int) -> str:
    seconds = milliseconds / 1000
    if seconds >= 3600:
        return f"{seconds / 3600:,.1f} h"
    return f"{seconds / 60:.1f} min" if seconds >= 60 else f"{seconds:.0f} s"
