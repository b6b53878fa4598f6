"""The words that speech is spelled with, as tab-separated files. Each opens with its own key."""

import functools
from importlib import resources

from wilddiacs.arabic import marks, script, tokens


@functools.cache
def rows(name: str) -> list[list[str]]:
    """The rows of `name`.tsv, less its comments. A linguist may type a shadda after its vowel."""
    text = resources.files(__name__).joinpath(f"{name}.tsv").read_text("utf-8")
    lines = tokens.WORD.sub(lambda word: marks.spell(*marks.parse(word[0])), text).splitlines()
    return [line.split("\t") for line in lines if line and not line.startswith("#")]


@functools.lru_cache(maxsize=1 << 16)
def key(written: str) -> str:
    """What a token is looked up by: no marks, and one spelling of hamza, ya and ta marbuta."""
    letters = script.strip_marks(written)
    return letters if letters == "إ" else script.fold(letters)  # د.إ is not د.أ.


def spellings(name: str) -> dict[str, list[str]]:
    """For a table whose first column lists spellings between bars: the other columns by each."""
    return {written: rest for first, *rest in rows(name) for written in first.split("|")}


def by_key(name: str) -> dict[str, list[str]]:
    """`spellings`, for a table of single words."""
    return {key(written): rest for written, rest in spellings(name).items()}


def words(role: str) -> frozenset[str]:
    """The keys of the words that `roles.tsv` gives a role."""
    return frozenset(key(w) for name, line in rows("roles") if name == role for w in line.split())
