"""Have an engine label raw sentences, for `python -m training --taught` to learn from.

A line of the output is a sentence, a tab, and pairs of a word's place and its reading.
"""

import argparse
import logging
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from training import model_labels
from training.command import Command
from training.labelling.choose import opening
from training.model_labels import Example
from training.sources import DataError, find_sources, raw_lines, read_lines, read_sentences
from wilddiacs.arabic import forms, hints, marks, tokens
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.arguments import collect_garbage_seldom
from wilddiacs.choosing.engine_options import EngineOptions
from wilddiacs.engines import Engine, EngineError
from wilddiacs.engines.analysis import Candidate
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.transformer.engine import TransformerEngine
from wilddiacs.engines.transformer.model import TransformerModel

log = logging.getLogger(__name__)

_SENTENCES_AT_ONCE = 2000
_WORDS = range(4, 80)
_LEAST_SURE = 0.5
"""A word that the teacher doubts more than this is left without a label."""
_LABELLED = "labelled"


def read(path: Path) -> Iterator[Example]:
    for number, line in enumerate(read_lines(path), 1):
        text, _, pairs = line.partition("\t")
        yield Example(text, {}, model_labels.read_pairs(pairs.split(), path, number))


def _lines(sentences: Sequence[Sentence], teacher: Engine) -> Iterator[str]:
    for start in range(0, len(sentences), _SENTENCES_AT_ONCE):
        part = sentences[start : start + _SENTENCES_AT_ONCE]
        for sentence, tagged in zip(part, teacher.tag(part), strict=True):
            best = (max(options, key=lambda one: one.probability) for options in tagged)
            pairs = (
                f"{place} {_spell(word, chosen)}"
                for place, (word, chosen) in enumerate(zip(sentence.words, best, strict=True))
                if chosen.probability >= _LEAST_SURE
            )
            yield f"{model_labels.squeeze(sentence.text)}\t{' '.join(pairs)}\n"
        log.info("%d of %d sentences", start + len(part), len(sentences))


def _spell(word: str, chosen: Candidate) -> str:
    return marks.spell(hints.read_hints(word).letters, forms.to_reading(chosen.analysis.form))


def _draw(texts: Iterable[str], words: int, taken: set[str]) -> Iterator[Sentence]:
    """No two with one opening, which also keeps near copies of held-out sentences away."""
    for sentence in map(tokens.tokenize, texts):
        if len(sentence.words) in _WORDS and (start := opening(sentence)) not in taken:
            taken.add(start)
            yield sentence
            if (words := words - len(sentence.words)) <= 0:
                return


def _teacher(args: argparse.Namespace) -> Engine:
    if not args.neural:
        return EngineOptions.from_arguments(args).load()
    if args.engine != "transformer" or not args.model:
        raise EngineError("--neural needs --engine transformer and its --model")
    return TransformerEngine(
        TransformerModel.from_bytes(Path(args.model).read_bytes()),
        NeuralModel.read(args.neural),
        args.encoder and Path(args.encoder),
    )


def _teach(args: argparse.Namespace) -> None:
    collect_garbage_seldom()
    teacher = _teacher(args)
    raw = {one.name: one for one in find_sources(args.data, []) if not one.vowelled}
    labelled = model_labels.read(args.labels, raw_lines(raw.values()))
    earlier = chain(labelled.pop(model_labels.HELD_OUT), *map(read, args.after))
    taken = {opening(tokens.tokenize(example.text)) for example in earlier}
    rng, sentences = np.random.default_rng(args.seed), list[Sentence]()
    for name, words in args.words:
        if name == _LABELLED:
            texts = [example.text for example in chain(*labelled.values())]
        elif name in raw:
            texts = read_sentences(raw[name])
        else:
            raise DataError(f"{args.data / 'wild'} has no source named {name}")
        sentences += _draw((texts[i] for i in rng.permutation(len(texts))), int(words), taken)
    with (partial := args.output.with_suffix(".partial")).open("w", encoding="utf-8") as file:
        file.writelines(_lines([sentences[i] for i in rng.permutation(len(sentences))], teacher))
    partial.replace(args.output)


def main(argv: list[str] | None = None) -> int:
    parser = Command("training.teach", __doc__)
    add = parser.add_argument
    add("--output", type=Path, required=True, help="the file to write")
    parser.add_labels()
    add(
        "--words",
        type=model_labels.portion,
        nargs="+",
        required=True,
        metavar="SOURCE=N",
        help=f"words of each raw source; {_LABELLED}=N takes model-labelled sentences",
    )
    add("--after", type=Path, nargs="*", default=[], help="earlier outputs, not to be repeated")
    add("--neural", type=Path, help="offers the transformer its readings, in place of the packaged")
    add("--seed", type=int, default=0)
    EngineOptions.add_to(parser)
    return parser.run(_teach, argv)


if __name__ == "__main__":
    sys.exit(main())
