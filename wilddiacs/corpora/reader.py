"""Reads one input, whole or in blocks."""

import posixpath
from collections.abc import Callable, Iterator
from typing import IO

from wilddiacs.corpora.options import ReadOptions
from wilddiacs.corpora.records import Block, Item, printable


def read(name: str, open_binary: Callable[[], IO[bytes]], options: ReadOptions) -> Iterator[Item]:
    """Streams one input's lines, rejects and skipped members, the same on every call.

    `open_binary` gives the bytes as stored, seekable; the stream is closed afterwards. Bad content
    never raises, but an error of the stream itself does. `name` helps to tell the format and to
    name documents; whether it is clutter is the caller's question, for `clutter_reason`.
    """
    for block in read_blocks(name, open_binary, options):
        yield from block.parse()


def read_blocks(
    name: str, open_binary: Callable[[], IO[bytes]], options: ReadOptions
) -> Iterator[Block]:
    """`read`, in blocks that cost only decompression and a count of line ends to pass over.

    The blocks depend on nothing but the name, bytes and options, and each item is in exactly
    one. So n workers can share an input: each streams all of it, and worker k parses the blocks
    whose index is k modulo n. An archive of small documents gives small blocks; to even the
    shares, deal by `(sum of the earlier blocks' sizes) // share_bytes` in place of the index.
    An empty file has no block. EPUB and Word files are the exception to cheapness: their
    blocks are parsed before they are yielded.
    """
    # Late, since the filter wants only `decode_lines` from this package.
    from wilddiacs.corpora.layers import unwrap_input

    with open_binary() as file:
        yield from unwrap_input(printable(posixpath.basename(name)), file, options)
