"""Hands an unpacked text to its format's reader."""

from collections.abc import Iterator
from itertools import chain, islice

from wilddiacs.corpora.decoding.encoding import codec_name
from wilddiacs.corpora.decoding.lines import BLOCK_BYTES, spans
from wilddiacs.corpora.formats import columns, detect, gigaword, jsonl, manifest, nemo, plain, tei
from wilddiacs.corpora.options import ReadOptions
from wilddiacs.corpora.records import Block, Reject, Skipped, block_of
from wilddiacs.corpora.stream import Stream


def blocks(name: str, stream: Stream, options: ReadOptions) -> Iterator[Block]:
    rest = spans(stream.chunks(BLOCK_BYTES), codec_name(options.encoding))
    # Two, since a last line with no terminator is a span of its own.
    opening = list(islice(rest, 2))
    sample = b"".join(span.data for span in opening)
    text = chain(opening, rest)
    kind = detect.format_of(name, sample) if options.format == "auto" else options.format
    if options.format == "auto" and options.text_field == ReadOptions.text_field:
        kind = detect.manifest_kind(name, sample, kind) or kind
    if kind in ("ljspeech", "piper", "table"):
        return manifest.blocks(name, text, columns.layout(sample, kind).fields)
    if kind == "nemo":
        return manifest.blocks(name, text, nemo.fields)
    if kind == "text":
        return plain.blocks(name, text)
    if kind == "jsonl":
        return jsonl.blocks(name, text, options.text_field)
    if kind == "gigaword":
        return gigaword.blocks(name, text)
    if kind == "tei":
        return tei.blocks(name, text)
    fault = opening[-1].fault if opening else f"the {kind} file is empty"
    if fault or detect.may_hold_arabic(sample):
        reason = fault or f"{kind} of no known kind; --format chooses a reader"
        return iter([block_of(Reject(name, None, reason))])
    return iter([block_of(Skipped(name, f"{kind} of no known kind, with no Arabic at its start"))])
