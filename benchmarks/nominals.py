"""Accuracy on nominals and on all words, without and with the second pass over case and state.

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
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from benchmarks.ablation import read_reference, table
from training.dataset import Dataset
from training.syntax import examples
from training.syntax.classifier import BEAM, SecondPass
from training.syntax.morphology import ANY_CASE, Morphology
from wilddiacs import analysis_edits, editing, hints, marks, ranking, script, tokens
from wilddiacs.analysis import Candidate
from wilddiacs.arguments import OneLineParser
from wilddiacs.context import Context
from wilddiacs.engines import EngineError
from wilddiacs.engines.neural.engine import NeuralEngine
from wilddiacs.engines.neural.model import Model, packaged
from wilddiacs.evaluation import scores
from wilddiacs.evaluation.references import EvaluationError, Item, Reference, split_lines

_PROCLITICS = frozenset("وفبلكس")
_LI_BEFORE_ARTICLE = re.compile(
    f"^((?:[وف]{script.FATHA})?ل{script.KASRA})ا{script.FATHA}(?:ل(?=ل)|(?=ل))"
)
_INNER_WASLA = re.compile(f"(?<=.)ا[{script.SHORT_VOWELS}]")
_MEASURES = "Nominals", "Their endings", "All words"


class Outcome(NamedTuple):
    """Whether each word is right, for each of the measures."""

    nominals: list[bool]
    endings: list[bool]
    words: list[bool]


def read_treebank(path: Path) -> Reference:
    content = path.read_bytes()
    text = "\n".join(
        split_lines(str(path), lzma.decompress(content) if path.suffix == ".xz" else content)
    )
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
                host.rstrip(script.SHORT_VOWELS) if form[0] == script.KASRA else host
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
    candidates: Sequence[Sequence[Sequence[Candidate]]],
    morphology: Morphology,
    lenient: bool,
) -> Outcome:
    context = Context.SOLO if lenient else Context.FULL
    output = [
        editing.edit(sentence, ranking.rerank(sentence, words), context).text
        for sentence, words in zip(map(tokens.tokenize, reference.lines), candidates, strict=True)
    ]
    outcome = Outcome([], [], [])
    for item, word in zip(reference.items, scores.find_words(reference, output), strict=True):
        if not tokens.WORD.fullmatch(item.answers[0]):
            continue
        verdict = scores.judge_item(reference, item, word)
        is_right = verdict.lenient if lenient else verdict.kind is None
        outcome.words.append(is_right)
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
    model = Model.from_bytes(args.model.read_bytes() if args.model else packaged())
    references = [
        read_treebank(path) if _is_treebank(path) else read_reference(path)
        for path in args.references
    ]
    known = examples.held_out(Dataset.load(args.dataset)) if args.dataset else []
    for path in args.vowelled:
        known += examples.from_vowelled(split_lines(str(path), path.read_bytes()))
    second_pass = SecondPass.fit(NeuralEngine(model, BEAM), known)
    engine, morphology, rows = NeuralEngine(model, BEAM), Morphology(), []
    tagging = rescoring = 0.0
    for path, reference in zip(args.references, references, strict=True):
        sentences = list(map(tokens.tokenize, reference.lines))
        start = time.process_time()
        tagged = engine.tag(sentences)
        middle = time.process_time()
        rescored = list(map(second_pass.rescore, sentences, tagged))
        tagging, rescoring = tagging + middle - start, rescoring + time.process_time() - middle
        before = judge(reference, tagged, morphology, _is_treebank(path))
        after = judge(reference, rescored, morphology, _is_treebank(path))
        rows += [
            [path.name, measure, *_compare(old, new)]
            for measure, old, new in zip(_MEASURES, before, after, strict=True)
        ]
    yield from table(["Set", "Measure", "Words", "Without", "With", "Mended", "Spoiled"], rows, 2)
    yield f"The pass takes {rescoring / tagging:.2f} times the CPU time of tagging, both from cold."


def _is_treebank(path: Path) -> bool:
    return ".conllu" in path.suffixes


def _compare(before: list[bool], after: list[bool]) -> list[str]:
    changes = [new for old, new in zip(before, after, strict=True) if old != new]
    percents = (f"{100 * sum(right) / max(len(right), 1):.2f}" for right in (before, after))
    return [f"{len(before):,}", *percents, str(changes.count(True)), str(changes.count(False))]


def main(argv: list[str] | None = None) -> int:
    parser = OneLineParser("benchmarks.nominals", __doc__)
    add = parser.add_argument
    add("references", type=Path, nargs="+", metavar="FILE", help="a table, or PADT's CoNLL-U")
    add("--model", type=Path, metavar="FILE", help="in place of the packaged model")
    add("--dataset", type=Path, metavar="FILE", help="fit on this training run's held-out text")
    add(
        "--vowelled",
        type=Path,
        nargs="+",
        default=[],
        metavar="FILE",
        help="fit on vowelled text that the model has not seen",
    )
    args = parser.parse_args(argv)
    if not (args.dataset or args.vowelled):
        parser.error("give --dataset or --vowelled, to fit the pass on")
    try:
        print(*_report(args), sep="\n")
    except (EngineError, EvaluationError, OSError, lzma.LZMAError) as error:
        parser.error(str(error))
    return 0


if __name__ == "__main__":
    sys.exit(main())
