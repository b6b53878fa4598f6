"""Readers for corpora as they are distributed. `docs/inputs.md` is the manual.

    for name, paths in group_pieces(p for p in listing if clutter_reason(p) is None):
        for item in read(name, lambda: open_pieces(paths, open_path), ReadOptions()):
            ...  # a Line, a Reject or a Skipped

`read_blocks` is `read` for workers that share one input; `decode_lines` reads a pipe.
"""

from wilddiacs.corpora.containers.pieces import Input, group_pieces, open_pieces
from wilddiacs.corpora.decoding.lines import DecodedLine, decode_lines
from wilddiacs.corpora.names import clutter_reason
from wilddiacs.corpora.options import FORMATS, ReadOptions
from wilddiacs.corpora.reader import read, read_blocks
from wilddiacs.corpora.records import Block, Item, Line, Reject, Skipped

__all__ = [
    "FORMATS",
    "Block",
    "DecodedLine",
    "Input",
    "Item",
    "Line",
    "ReadOptions",
    "Reject",
    "Skipped",
    "clutter_reason",
    "decode_lines",
    "group_pieces",
    "open_pieces",
    "read",
    "read_blocks",
]
