"""Accounts for every line of a batch, and takes the statistics of its marks."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from apache_beam.metrics.metric import Metrics
from apache_beam.pvalue import PCollection

from transforms.batch import Batch, BatchStep, each_batch
from transforms.gather import Written, gather, gather_lines, gather_rejects
from transforms.summary import Summary, Tally
from wilddiacs.arabic.hints import has_wild_diacritics
from wilddiacs.arabic.tokens import Sentence, tokenize
from wilddiacs.arabic.wellformed import WordTally
from wilddiacs.choosing.editing import Diacritized
from wilddiacs.report.statistics import Counts, Tallied

_BEAM_COUNTERS = {
    name: Metrics.counter("wilddiacs", name)
    for name in ("lines", "wild_lines", "sentences", "words", "unknown_words", "rejects")
}


class _Text(NamedTuple):
    lines: list[str]
    sentences: list[Sentence | Tallied]


class Count(BatchStep[Diacritized, Diacritized]):
    """Gives batches their `summary`. Straight after `Read`, it counts the input alone."""

    def __init__(self, is_survey: bool = False) -> None:
        super().__init__()
        self._is_survey = is_survey

    def expand(self, batches: PCollection[Batch[Diacritized]]) -> PCollection[Batch[Diacritized]]:
        return each_batch(batches, count, self._is_survey)


def count(batch: Batch[Diacritized], is_survey: bool = False) -> Batch[Diacritized]:
    summary = Summary(transcripts=sorted(batch.transcripts))
    if batch.summary:
        summary.add(batch.summary)
    (gather_lines if is_survey else gather)(batch, summary.findings)
    gather_rejects(batch, summary.findings)
    for source, begins_here in batch.sources.items():
        summary.tally(source).counts["files"] += begins_here
    for skipped in batch.skipped:
        summary.skip(skipped)
    _count_rejects(batch, summary)
    _count_lines(batch, summary, _count_sentences(batch, summary))
    for name, counter in _BEAM_COUNTERS.items():
        counter.inc(sum(tally.counts[name] for tally in summary.sources.values()))
    return replace(batch, summary=summary)


def _count_rejects(batch: Batch[Diacritized], summary: Summary) -> None:
    for source, reject, unit in batch.rejects:
        counts = summary.tally(source).counts
        counts["rejects"] += 1
        summary.note_reject(source, reject.line, reject.reason)
        if reject.incomplete:
            counts["files_incomplete"] = 1
        if unit:
            counts["sentences_failed"] += 1
        elif reject.line is not None:
            counts.update(("lines", "lines_rejected"))


def _count_sentences(batch: Batch[Diacritized], summary: Summary) -> dict[str, list[Written]]:
    """Returns the diacritized sentences of each passage."""
    written, by_source = defaultdict(list), defaultdict(list)
    for pair in batch.units:
        source, key, _ = pair[0].passage
        written[key].append(pair)
        by_source[source].append(pair[1])
    for source, results in by_source.items():
        summary.tally(source).counts.update(
            sentences=len(results),
            sentences_well_formed=sum([result.well_formed for result in results]),
            words=sum([result.words for result in results]),
            unknown_words=sum([len(result.unknown) for result in results]),
        )
    return written


def _count_lines(
    batch: Batch[Diacritized], summary: Summary, written: dict[str, list[Written]]
) -> None:
    failed = {unit.passage.id for _, _, unit in batch.rejects if unit}
    groups: dict[tuple[str, str | None], tuple[_Text, _Text]] = {}
    for source, key, line in batch.passages:
        counts = summary.tally(source).counts
        counts["lines"] += 1
        if not line.text or line.text.isspace():
            counts["lines_blank"] += 1
            continue
        counts["wild_lines"] += has_wild_diacritics(line.text)
        fate = "rejected" if key in failed else "written" if key in written else "filtered"
        counts[f"lines_{fate}"] += 1
        before, after = groups.setdefault((source, line.genre), (_Text([], []), _Text([], [])))
        pairs = written.get(key, [])
        before.lines.append(line.text)
        before.sentences.extend(map(_input, pairs) if fate == "written" else [tokenize(line.text)])
        after.lines.append("".join([result.text for _, result in pairs]))
        after.sentences.extend(map(_output, pairs))
    for (source, genre), (before, after) in groups.items():
        tally = Tally(input=Counts.of(*before), output=Counts.of(*after))
        summary.sources[source].add(tally)
        if genre:
            summary.genres.setdefault(genre, Tally()).add(tally)


def _input(pair: Written) -> Sentence | Tallied:
    unit, result = pair
    return unit.sentence if unit.is_wild else Tallied("", WordTally(result.words, 0, 0))


def _output(pair: Written) -> Sentence | Tallied:
    result = pair[1]
    return Tallied(result.text, result.tally) if result.tally else tokenize(result.text)
