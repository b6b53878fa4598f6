"""Hands an unpacked text to its format's reader."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice

from wilddiacs.corpora import names
from wilddiacs.corpora.decoding.encoding import codec_name
from wilddiacs.corpora.decoding.lines import BLOCK_BYTES, Span, spans, unbroken_spans
from wilddiacs.corpora.formats import (
    detect,
    gigaword,
    json_array,
    jsonl,
    kaldi,
    manifest,
    nemo,
    plain,
    subtitles,
    table,
    table_layout,
    tei,
    text_field,
    webpage,
    wikiextractor,
)
from wilddiacs.corpora.formats.cells import PIPE, TAB
from wilddiacs.corpora.options import ReadOptions
from wilddiacs.corpora.records import Block, Skipped, block_of
from wilddiacs.corpora.stream import Stream, Unreadable

_READERS: dict[str, Callable[[str, Iterable[Span]], Iterator[Block]]] = {
    "text": plain.blocks,
    "gigaword": gigaword.blocks,
    "wikiextractor": wikiextractor.blocks,
    "tei": partial(tei.blocks, kind="tei"),
    "opus": partial(tei.blocks, kind="opus"),
    "html": webpage.blocks,
    "subtitles": subtitles.blocks,
    "kaldi": partial(manifest.blocks, fields=kaldi.fields),
}
_SEPARATORS = {"csv": ",;\t|", "tsv": TAB, "ljspeech": PIPE, "piper": PIPE, "pipes": PIPE}


def blocks(name: str, stream: Stream, options: ReadOptions) -> Iterator[Block]:
    """Raises `Unreadable` if no reader knows the text, or the user has to name its field."""
    codec, asked = codec_name(options.encoding), options.text_field
    kind = options.format
    # Before any line is read, since a whole array may be on one.
    head = b"".join(span.data for span in spans([stream.peek(detect.SAMPLE_BYTES)], codec))
    if kind == "json" or (kind == "auto" and detect.is_json_array(name, head)):
        return json_array.blocks(name, unbroken_spans(stream.chunks(BLOCK_BYTES), codec), asked)
    rest = spans(stream.chunks(BLOCK_BYTES), codec)
    # Two, since a last line with no terminator is a span of its own.
    opening = list(islice(rest, 2))
    sample = b"".join(span.data for span in opening)
    text = chain(opening, rest)
    if kind == "auto":
        kind = detect.format_of(name, sample, asked)
    if kind in _READERS:
        return _READERS[kind](name, text)
    if kind in ("jsonl", "nemo"):
        return _json_lines(name, text, sample, options)
    if kind in _SEPARATORS:
        layout = table_layout.measure(sample, _SEPARATORS[kind], asked)
        return table.blocks(name, text, table_layout.with_columns(layout, kind, asked, name))
    if kind == "mediawiki":
        raise Unreadable(names.WIKIPEDIA_DUMP)
    if fault := opening[-1].fault if opening else f"the {kind} file is empty":
        raise Unreadable(fault)
    if detect.may_hold_arabic(sample):
        raise Unreadable(f"{kind} of no known kind; --format chooses a reader")
    return iter([block_of(Skipped(name, f"{kind} of no known kind, with no Arabic at its start"))])


def _json_lines(
    name: str, text: Iterable[Span], opening: bytes, options: ReadOptions
) -> Iterator[Block]:
    """Records that name recordings are a transcript."""
    sample, asked = jsonl.sample_of(opening.splitlines()), options.text_field
    is_nemo = nemo.CLIP_KEY in sample
    clip = nemo.CLIP_KEY if is_nemo or options.format == "nemo" else text_field.clip_column(sample)
    as_corpus = options.format == "auto" and is_nemo and asked != ReadOptions.text_field
    if not clip or as_corpus or options.format == "jsonl":
        return jsonl.blocks(name, text, text_field.choose(sample, asked) or [asked])
    others = {key: values for key, values in sample.items() if key != clip}
    named = [key for key in others if text_field.is_text_name(key)]
    chosen = (
        named if named and asked == ReadOptions.text_field else text_field.choose(others, asked)
    )
    if chosen and all("." in key for key in chosen):  # Only a record's own fields are rewritten.
        return jsonl.blocks(name, text, chosen)
    keys = text_field.with_twins(others, [key for key in chosen if key in others])
    fields, normalized = partial(nemo.fields, clip, keys), partial(nemo.normalized, clip, keys)
    return manifest.blocks(name, text, fields, normalized=normalized)
