"""A row of a transcript with no columns: a clip's name, a space, and its text."""

import re

from wilddiacs.corpora.decoding.lines import DecodedLine
from wilddiacs.corpora.formats.manifest import Field

# "clip" "text", as the Arabic Speech Corpus has it, and Festival's ( clip "text" ).
_QUOTED = re.compile(r'\s*+"([^"]++)"\s++"(.*)"\s*+')
_FESTIVAL = re.compile(r'\s*+\(\s*+([^\s"]++)\s++"(.*)"\s*+\)\s*+')
_BARE = re.compile(r"\s*+(\S++)\s*+((?:\s*+\S++)*+)\s*+")
# Without a Latin letter it may be the number of a list's item, or a date.
_SURE_NAME = re.compile(r"(?=.*[A-Za-z])(?=.*[0-9])[\w./+-]*\w", re.ASCII)
_POSSIBLE_NAME = re.compile(r".*[A-Za-z0-9_].*")
_KALDI_FILE = re.compile(r"(^|/)(text|[^/]*\.trans\.txt)$", re.IGNORECASE)
_LONGEST_NAME = 300


def fields(row: DecodedLine) -> tuple[str, list[Field]]:
    match = _match(row.text)
    if not _POSSIBLE_NAME.fullmatch(match[1][:_LONGEST_NAME]) and match.re is _BARE:
        raise ValueError("the row does not open with a clip's name")
    return match[1], [Field(match[2], *match.span(2), str)]


def is_transcript(name: str, rows: list[str]) -> bool:
    """Whether most rows open with a name of their own."""
    has_kaldi_name = bool(_KALDI_FILE.search(name))
    pattern = _POSSIBLE_NAME if has_kaldi_name else _SURE_NAME
    names = {
        match[1]
        for match in map(_match, rows)
        if "\t" not in match[2]
        and (match.re is not _BARE or pattern.fullmatch(match[1][:_LONGEST_NAME]))
        and (match.re is _BARE or _POSSIBLE_NAME.fullmatch(match[1][:_LONGEST_NAME]))
    }
    is_telling = len(rows) > 1 or has_kaldi_name or any(map(_QUOTED.fullmatch, rows))
    return is_telling and len(names) > 0.6 * len(rows)


def _match(row: str) -> re.Match[str]:
    """`row` is not blank."""
    match = _QUOTED.fullmatch(row) or _FESTIVAL.fullmatch(row) or _BARE.fullmatch(row)
    assert match is not None
    return match
