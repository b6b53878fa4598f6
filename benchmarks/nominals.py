"""Accuracy on nominals and on all words, of two engines side by side.

A nominal is a word whose answer shows a case. Its ending is the marks from the letter that bears
the case to the end of the word. A table of WikiNewsMaxDiacs is scored strictly.

PADT writes no sukun, helping vowel or fatha before dagger alif, and writes clitics apart. So its
words are joined again, ours are edited each on its own, and the two are compared leniently, as in
`wilddiacs.evaluation`. A word that PADT left bare is only context.
"""

import argparse
import lzma
import re
import sys
import time
from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from benchmarks.tables import Command, load, read_reference, table
from wilddiacs.arabic import analysis_edits, hints, marks, script, tokens
from wilddiacs.arabic.context import Context
from wilddiacs.choosing import stages
from wilddiacs.engines import DEFAULT_ENGINE, Engine
from wilddiacs.engines.syntax.morphology import ANY_CASE, Morphology
from wilddiacs.evaluation import scores
from wilddiacs.evaluation.references import EvaluationError, Item, Reference, split_lines

_PROCLITICS = frozenset("وفبلكس")
_LI_BEFORE_ARTICLE = re.compile(
    f"^((?:[وف]{script.FATHA_MARK})?ل{script.KASRA_MARK})ا{script.FATHA_MARK}(?:ل(?=ل)|(?=ل))"
)
_INNER_WASLA = re.compile(f"(?<=.)ا[{script.SHORT_VOWELS}]")
_MEASURES = "Nominals", "Their endings", "All words"


class Outcome(NamedTuple):
    """Whether each word is right, for each of the measures, and each word's probability."""

    nominals: list[bool]
    endings: list[bool]
    words: list[bool]
    confidences: list[float]


def read_treebank(path: Path) -> Reference:
    content = path.read_bytes()
    try:
        content = lzma.decompress(content) if path.suffix == ".xz" else content
    except lzma.LZMAError as error:
        raise EvaluationError(f"{path}: {error}") from None
    text = "\n".join(split_lines(str(path), content))
    lines: list[str] = []
    items = []
    for block in text.strip().split("\n\n"):
        rows = [line.split("\t") for line in block.split("\n") if not line.startswith("#")]
        if any(len(row) < 5 for row in rows):
            raise EvaluationError(f"{path}: sentence {len(lines) + 1} is not CoNLL-U")
        words = _join_clitics([(row[1], row[4]) for row in rows])
        bare = list(map(script.strip_marks, words))
        starts = accumulate((len(word) + 1 for word in bare), initial=0)
        items += [
            Item(len(lines), start, start + len(letters), (word,))
            for start, letters, word in zip(starts, bare, words, strict=False)
            if hints.has_marks(word) and tokens.WORD.fullmatch(word)
        ]
        lines.append(" ".join(bare))
    return Reference(lines, items)


def _join_clitics(rows: Sequence[tuple[str, str]]) -> list[str]:
    """From each token's form and positional tag to the words of the text."""
    words: list[str] = []
    is_open = False
    for i, (form, tag) in enumerate(rows):
        if tag.startswith("U") and i and rows[i - 1] == (form, tag):
            continue  # A word with no analysis stands whole in the row of each of its parts.
        if words and tag.startswith("SP") and tag[8] != "1":
            host = words[-1].replace("ة", "ت").replace("ى", "ا")
            words[-1] = (
                host.rstrip(script.SHORT_VOWELS) if form[0] == script.KASRA_MARK else host
            ) + form
        elif is_open and tokens.is_word(form):
            joined = _INNER_WASLA.sub("ا", _LI_BEFORE_ARTICLE.sub(r"\1", words[-1] + form))
            words[-1] = joined if hints.has_marks(form) else script.strip_marks(joined)
        else:
            words.append(form)
        is_open = tag[0] in "CPF" and script.strip_marks(form) in _PROCLITICS
    return list(map(analysis_edits.fatha_before_dagger_alif, words))


def judge(
    reference: Reference,
    engine: Engine,
    morphology: Morphology,
    lenient: bool,
) -> Outcome:
    context = Context.SOLO if lenient else Context.FULL
    sentences = list(map(tokens.tokenize, reference.lines))
    results = []
    for result in stages.diacritize(sentences, engine, stages.EditOptions(context)):
        if isinstance(result, stages.Failure):
            raise EvaluationError(result.reason)
        results.append(result)
    output = [result.text for result in results]
    ends = [[match.end() for match in tokens.WORD.finditer(line)] for line in reference.lines]
    outcome = Outcome([], [], [], [])
    for item, word in zip(reference.items, scores.find_words(reference, output), strict=True):
        if not tokens.WORD.fullmatch(item.answers[0]):
            continue
        verdict = scores.judge_item(reference, item, word)
        is_right = verdict.lenient if lenient else verdict.kind is None
        outcome.words.append(is_right)
        place = bisect(ends[item.line], item.start)
        outcome.confidences.append((results[item.line].word_confidences or [])[place])
        reading = morphology.read(tokens.plain_form(item.answers[0]))
        if reading.cases not in (0, ANY_CASE):
            ending = _ending(word, reading.pronoun)
            outcome.nominals.append(is_right)
            outcome.endings.append(
                is_right or any(_ending(one, reading.pronoun) == ending for one in item.answers)
            )
    return outcome


def _ending(word: str, pronoun: int) -> list[int]:
    letters, codes = hints.read_hints(word)
    size = pronoun + 1 + (not pronoun and letters.endswith(("ا", "ى")))
    vowels = (code & marks.VOWEL for code in codes[-size:])
    return [vowel for vowel in vowels if vowel not in (marks.BARE, marks.SUKUN)]


def _report(args: argparse.Namespace) -> Iterator[str]:
    references = [
        read_treebank(path) if _is_treebank(path) else read_reference(path)
        for path in args.references
    ]
    engines = {
        DEFAULT_ENGINE: load(DEFAULT_ENGINE, args.model),
        args.engine: load(args.engine, args.model if args.engine == "syntax" else None),
    }
    morphology, rows, seconds = Morphology(), [], dict.fromkeys(engines, 0.0)
    for path, reference in zip(args.references, references, strict=True):
        outcomes = []
        for name, engine in engines.items():
            start = time.process_time()
            outcomes.append(judge(reference, engine, morphology, _is_treebank(path)))
            seconds[name] += time.process_time() - start
        before, after = outcomes
        rows += [
            [path.name, measure, *_compare(old, new)]
            for measure, old, new in zip(_MEASURES, before[:3], after[:3], strict=True)
        ]
        means = (_percent(outcome.confidences) for outcome in outcomes)
        rows.append([path.name, "Mean confidence", f"{len(before.words):,}", *means, "", ""])
    yield from table(["Set", "Measure", "Words", *engines, "Mended", "Spoiled"], rows, 2)
    yield "CPU seconds, from cold: " + ", ".join(
        f"{name} {spent:.1f}" for name, spent in seconds.items()
    )


def _is_treebank(path: Path) -> bool:
    return ".conllu" in path.suffixes


def _compare(before: list[bool], after: list[bool]) -> list[str]:
    changes = [new for old, new in zip(before, after, strict=True) if old != new]
    percents = map(_percent, (before, after))
    return [f"{len(before):,}", *percents, str(changes.count(True)), str(changes.count(False))]


def _percent(values: Sequence[float]) -> str:
    return f"{100 * sum(values) / max(len(values), 1):.2f}"


def main(argv: list[str] | None = None) -> int:
    command = Command("benchmarks.nominals", __doc__)
    command.add_argument(
        "references", type=Path, nargs="+", metavar="FILE", help="a table, or PADT's CoNLL-U"
    )
    command.add_argument(
        "--engine",
        choices=("syntax", "transformer"),
        default="syntax",
        help="the engine to set beside neural",
    )
    return command.run(_report, argv)


if __name__ == "__main__":
    sys.exit(main())
