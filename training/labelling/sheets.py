"""Sheets of questions, and the answers to them. `brief.md` explains both to the labeller."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from training.labelling.options import ENDINGS, Option, options, romanize
from wilddiacs.arabic import hints, marks, scheme, script, tokens
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines.analysis import Candidate

_QUESTIONS = 999
_OPTIONS = 5
_UNLIKELY = 0.002
_HAMZAS = str.maketrans("أإى", "ااي")
_PRONOUN = re.compile("(?<=.{3}[َُِ])(?:هَا|ه[ُِ]مْ|ه[ُِ]مَا|(?<=َ)هُ)$")
_ANSWER = re.compile(r"(\d+)(?:(?:\.\d)?(\?)|=(\S+)|(?:\.(\d))?([aui]n?|o)?)")


class Asked(NamedTuple):
    line: str
    """The digest of the sentence's line."""
    first_word: int
    """How many Arabic words of the line come before the sentence."""
    sentence: Sentence
    candidates: Mapping[int, Sequence[Candidate]]
    """For the words that are asked about, by their place in the sentence."""


class Label(NamedTuple):
    line: str
    place: int
    word: str


def write(sentences: Iterable[Asked], folder: Path, name: str) -> int:
    """Write `NAME-001.txt` and so on, each with its key in JSON. Returns how many."""
    folder.mkdir(parents=True, exist_ok=True)
    number = 0
    for number, page in enumerate(_pages(sentences), 1):
        key: list[object] = []
        text = "".join(_ask(asked, key) + "\n" for asked in page)
        (folder / f"{name}-{number:03}.txt").write_text(text, "utf-8")
        (folder / f"{name}-{number:03}.json").write_text(json.dumps(key), "utf-8")
    return number


def _pages(sentences: Iterable[Asked]) -> Iterator[list[Asked]]:
    page: list[Asked] = []
    for asked in sentences:
        if page and sum(len(one.candidates) for one in [*page, asked]) > _QUESTIONS:
            yield page
            page = []
        page.append(asked)
    if page:
        yield page


def _ask(asked: Asked, key: list[object]) -> str:
    parts = list(asked.sentence.parts)
    words = [i for i in range(1, len(parts), 2) if tokens.is_word(parts[i])]
    for place, candidates in sorted(asked.candidates.items()):
        letters = hints.read_hints(parts[words[place]]).letters
        best, *others = options(letters, candidates)
        shown = [best, *(one for one in others if one.probability > _UNLIKELY)][:_OPTIONS]
        stored = [(option.codes.hex(), option.slot) for option in shown]
        key.append((asked.line, asked.first_word + place, letters, stored))
        if len(shown) > 1:
            choices = "".join(f" {n}:{romanize(letters, one)}" for n, one in enumerate(shown, 1))
        else:
            # Even a stem that the model is sure of is shown, or its faults would become labels.
            choices = " " + romanize(letters, best)
        parts[words[place]] += f"[{len(key)}{choices}]"
    return " ".join("".join(parts).split())


def read_answers(path: Path, tally: Counter[str]) -> list[Label]:
    """The labels of an `.answers` file beside its key. `tally` counts what became of each."""
    key = json.loads(path.with_suffix(".json").read_text("utf-8"))
    found = list(map(_ANSWER.fullmatch, path.read_text("utf-8").split()))
    answers = {int(answer[1]): answer for answer in found if answer}
    tally["not understood"] += found.count(None)
    labels = []
    for number, (line, place, letters, stored) in enumerate(key, 1):
        if number not in answers or answers[number][2]:
            tally["skipped" if number in answers else "not answered"] += 1
            continue
        shown = [Option(bytes.fromhex(codes), slot, True, 0) for codes, slot in stored]
        written, choice, ending = answers[number].group(3, 4, 5)
        codes = _written(letters, written) if written else _picked(letters, shown, choice, ending)
        if codes is None or not _is_possible(letters, codes):
            tally["impossible"] += 1
        else:
            tally["written out" if written else "picked"] += 1
            labels.append(Label(line, place, marks.spell(letters, codes)))
    return labels


def _written(letters: str, word: str) -> bytes | None:
    given = hints.read_hints(word)
    if given.letters.translate(_HAMZAS) != letters.translate(_HAMZAS) or not any(given.codes):
        return None
    codes = bytes(code & ~marks.DAGGER for code in given.codes)
    return scheme.unmark_wasla(letters, scheme.settle_sukuns(letters, codes))


def _picked(
    letters: str, shown: list[Option], choice: str | None, ending: str | None
) -> bytes | None:
    if not 1 <= int(choice or 1) <= len(shown):
        return None
    option = shown[int(choice or 1) - 1]
    if ending == "an" and letters[-1] in "اى" and len(letters) > 1:
        return option._replace(slot=len(letters) - 2).ending_in(letters, marks.FATHATAN)
    if ending in ("a", "u", "i") and (
        pronoun := _PRONOUN.search(marks.spell(letters, option.codes))
    ):
        # The labeller means the ending before the pronoun, even where no blank was shown.
        slot = len(script.strip_marks(pronoun.string[: pronoun.start()])) - 1
        if letters[-1] != "ه" or ending == "a":
            return option._replace(slot=slot).ending_in(letters, ENDINGS[ending])
    if ending and letters[-1] in "اآى" and option.slot < 0:
        return option.codes
    return option.ending_in(letters, ENDINGS[ending]) if ending else option.codes


def _is_possible(letters: str, codes: bytes) -> bool:
    possible = scheme.possible_classes(letters)
    return all(
        code == marks.BARE or classes >> code & 1
        for classes, code in zip(possible, codes, strict=True)
    )


def lines_of(key: Path) -> set[str]:
    """The digests of the lines that a sheet asks about."""
    return {question[0] for question in json.loads(key.read_text("utf-8"))}
