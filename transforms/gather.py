"""Takes from a batch what the report shows. It runs on every sentence, so it does little."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping
from heapq import nsmallest
from itertools import chain

from transforms.batch import Batch, Passage, Unit
from wilddiacs.arabic.hints import has_marks, has_wild_diacritics
from wilddiacs.arabic.tokens import split_sentences
from wilddiacs.choosing.editing import Diacritized
from wilddiacs.report.excerpts import clip, lot
from wilddiacs.report.findings import SAMPLES, Findings, RejectExample, Sample
from wilddiacs.speech.duration import seconds

# Shares, as an export compares them. Scaling a confidence would round: 100 * 0.57 is under 57.
_PERCENTS = [percent / 100 for percent in range(1, 101)]
_READABLE_WORDS = range(5, 17)
_READABLE_CHARACTERS = range(25, 400)
_AFTER_THE_READABLE = 1 << 32
_EXCERPT = 200
_LONGEST_WORD = 30

Written = tuple[Unit, Diacritized]


def gather(batch: Batch[Diacritized], findings: Findings) -> None:
    """Adds the confidences, unknown words and sample sentences of a diacritized batch."""
    spoken = [pair for pair in batch.units if pair[1].words]
    levels = defaultdict(list)
    for _, result in spoken:
        levels[bisect_right(_PERCENTS, result.confidence)].append(result.text)
    for percent, texts in levels.items():
        findings.sentences[str(percent)] += len(texts)
        findings.milliseconds[str(percent)] += sum([round(1000 * seconds(text)) for text in texts])
    unknown = chain.from_iterable([result.unknown for _, result in spoken])
    findings.unknown.update([word for word in unknown if len(word) <= _LONGEST_WORD])

    # In reverse, so that the first copy of a repeated sentence is the one kept.
    kinds: dict[str, dict[tuple[int, str], Written]] = {kind: {} for kind in SAMPLES}
    for pair in reversed(spoken):
        unit, result = pair
        text = unit.sentence.text.strip()
        late = _AFTER_THE_READABLE * (result.words not in _READABLE_WORDS)
        kinds["hinted" if unit.is_wild else "bare"][late + lot(text), text] = pair
        kinds["doubtful"][late + int(result.confidence * 1e9), text] = pair
    for kind, ordered in kinds.items():
        findings.add_samples(kind, _first(ordered, SAMPLES[kind]))


def _first(ordered: Mapping[tuple[int, str], Written], count: int) -> Iterator[Sample]:
    for order, text in nsmallest(count, ordered):
        unit, result = ordered[order, text]
        yield _sample(order, unit.passage, text, result.text, result.confidence)


def gather_lines(batch: Batch[Diacritized], findings: Findings) -> None:
    """For a survey: adds the first marked sentence of a few lines as samples."""
    ordered = {
        (_AFTER_THE_READABLE * (len(text) not in _READABLE_CHARACTERS) + lot(text), text): passage
        for passage in reversed(batch.passages)
        if has_marks(text := passage.line.text) and has_wild_diacritics(text)
    }
    samples = []
    for order, line in nsmallest(SAMPLES["hinted"], ordered):
        text = next(filter(has_wild_diacritics, split_sentences(line)))
        samples.append(_sample(order, ordered[order, line], text, text, None))
    findings.add_samples("hinted", samples)


def _sample(
    order: int, passage: Passage, text: str, diacritized: str, confidence: float | None
) -> Sample:
    text, diacritized = clip(text, _EXCERPT), clip(diacritized, _EXCERPT)
    return Sample(order, text, passage.source, passage.line.number, diacritized, confidence)


def gather_rejects(batch: Batch[Diacritized], findings: Findings) -> None:
    findings.add_rejects(
        RejectExample(
            source,
            reject.line or 0,
            *(clip(text or "", _EXCERPT) for text in (reject.reason, reject.doc_id, reject.text)),
        )
        for source, reject, _ in batch.rejects
    )
