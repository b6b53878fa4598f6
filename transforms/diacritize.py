"""`Diacritize`: the job's steps as one transform, for the strings of any pipeline."""

# Beam would store a field of type `X | None` as a pickle, so the rows below say `Optional[X]`.
# ruff: noqa: UP045

import hashlib
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Optional

import apache_beam as beam
from apache_beam.coders.typecoders import registry
from apache_beam.pvalue import PCollection, TaggedOutput
from apache_beam.typehints import TypeCheckError, no_annotations, typehints

from transforms import records
from transforms.batch import Batch, Passage
from transforms.detect import detect
from transforms.edit import edit
from transforms.read import BATCH_CHARACTERS
from transforms.rerank import rerank
from transforms.store.schemas import Record
from transforms.tag import EngineSpec, find_engine, tag
from wilddiacs.arabic.context import Context
from wilddiacs.arabic.tokens import LINE_BREAK
from wilddiacs.choosing.engine_options import EngineOptions
from wilddiacs.choosing.stages import EditOptions
from wilddiacs.corpora import Line
from wilddiacs.engines import DEFAULT_ENGINE

Element = str | tuple[Any, str]
"""A text, or a key and a text."""

_ELEMENT_OVERHEAD = 20


class RunnerUpRow(NamedTuple):
    diacritized: str
    confidence: float


class WordRow(NamedTuple):
    start: int
    end: int
    diacritized: str
    confidence: float
    origin: str
    unknown: bool
    runners_up: Sequence[RunnerUpRow]
    lemma: Optional[str]
    part_of_speech: Optional[str]
    features: Mapping[str, str]


class SentenceRow(NamedTuple):
    """The fields of the job's Avro sentence. `doc_id` is the element's key."""

    id: str
    source: str
    doc_id: str
    line: int
    sentence: int
    text: str
    diacritized: str
    has_wild_diacritics: bool
    well_formed: bool
    confidence: float
    words: int
    unknown_words: int
    genre: Optional[str]
    date: Optional[str]
    title: Optional[str]
    respelled_words: int
    word_details: Optional[Sequence[WordRow]]
    word_confidences: Optional[Sequence[float]]


class RejectRow(NamedTuple):
    """The fields of the job's Avro reject."""

    source: str
    doc_id: str
    line: Optional[int]
    sentence: Optional[int]
    reason: str
    text: Optional[str]
    incomplete: bool


registry.register_coder(SentenceRow, beam.coders.RowCoder)
registry.register_coder(RejectRow, beam.coders.RowCoder)


class Result(NamedTuple):
    sentences: PCollection[SentenceRow]
    rejects: PCollection[RejectRow]


class Diacritize(beam.PTransform[PCollection[Element], Result]):
    """From strings, or pairs of a key and a string, to `.sentences` and `.rejects`.

    The options are the job's. The model is checked here, and each worker process loads it once.
    """

    def __init__(
        self,
        *,
        engine: str = DEFAULT_ENGINE,
        model: str | os.PathLike[str] | None = None,
        lexicon: str | os.PathLike[str] | None = None,
        encoder: str | os.PathLike[str] | None = None,
        context: Context | str = Context.FULL,
        restore_spelling: bool = False,
        word_details: bool = False,
        only_wild: bool = False,
    ) -> None:
        super().__init__()
        paths = (None if path is None else os.fspath(path) for path in (model, lexicon, encoder))
        self._options = EditOptions(Context(context), restore_spelling, word_details)
        self._engine = find_engine(EngineOptions(engine, *paths))
        self._only_wild = only_wild

    # Beam would refuse a whole collection for one `None`, so `_check_type` does the checking.
    @no_annotations  # type: ignore[untyped-decorator]
    def expand(self, elements: PCollection[Element]) -> Result:
        _check_type(elements.element_type)
        read = elements | "Lines" >> beam.FlatMap(_lines).with_outputs("rejects", main="lines")
        batches = read.lines | beam.BatchElements(
            BATCH_CHARACTERS, BATCH_CHARACTERS, element_size_fn=_size
        )
        work = _DiacritizeFn(self._engine, self._options, self._only_wild)
        done = batches | "Sentences" >> beam.ParDo(work).with_outputs("rejects", main="sentences")
        done.sentences.element_type = SentenceRow
        read.rejects.element_type = done.rejects.element_type = RejectRow
        return Result(done.sentences, (read.rejects, done.rejects) | "Rejects" >> beam.Flatten())


def _check_type(element_type: Any) -> None:
    kinds = getattr(element_type, "union_types", [element_type or Any])
    accepted = typehints.Union[str, typehints.Tuple[Any, Any]]
    if not any(kind is object or typehints.is_consistent_with(kind, accepted) for kind in kinds):
        raise TypeCheckError(
            f"Diacritize takes strings, or pairs of a key and a string, not {element_type}"
        )


def _lines(element: Any) -> Iterator[Any]:
    is_keyed = isinstance(element, tuple) and len(element) == 2
    key, text = (_printable(element[0]), element[1]) if is_keyed else (None, element)
    if not isinstance(text, str):
        reason = f"expected a string, not {type(text).__name__}"
        yield TaggedOutput(
            "rejects", RejectRow("", key or "", None, None, reason, repr(text), False)
        )
        return
    # An element has no place in a file, so only its content can name it.
    name = hashlib.sha256(ascii((key, text)).encode()).hexdigest()[:20]
    doc_id = name if key is None else key
    for number, line in enumerate(LINE_BREAK.split(text)[::2], 1):
        if (readable := _printable(line)) == line:
            yield Passage("", f"{name}-{number}", Line(doc_id, number, line))
        else:
            reason = "not valid Unicode"
            yield TaggedOutput(
                "rejects", RejectRow("", doc_id, number, None, reason, readable, False)
            )


def _printable(value: object) -> str:
    """As a string that can be stored, with U+FFFD for bad bytes and lone surrogates."""
    content = value if isinstance(value, bytes) else str(value).encode(errors="surrogatepass")
    return content.decode(errors="replace")


def _size(passage: Passage) -> int:
    return len(passage.line.text) + _ELEMENT_OVERHEAD


class _DiacritizeFn(beam.DoFn):
    def __init__(self, engine: EngineSpec, options: EditOptions, only_wild: bool) -> None:
        self._engine, self._options, self._only_wild = engine, options, only_wild

    def process(self, passages: Any) -> Iterator[Any]:
        batch = detect(Batch("", 0, passages=list(passages)), self._only_wild)
        done = edit(rerank(tag(batch, self._engine)), *self._options)
        for unit, result in done.units:
            yield _sentence(records.sentence_record(unit, result))
        for rejected in done.rejects:
            yield TaggedOutput("rejects", RejectRow(**records.reject_record(rejected)))


def _sentence(record: Record) -> SentenceRow:
    if (words := record["word_details"]) is not None:
        record["word_details"] = [
            WordRow(**word | {"runners_up": [RunnerUpRow(**other) for other in word["runners_up"]]})
            for word in words
        ]
    return SentenceRow(**record)
