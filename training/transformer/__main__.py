"""One stage of training the transformer engine: from a model file, or from nothing, to another."""

import argparse
import logging
import sys
from pathlib import Path
from typing import Any

import numpy as np
import torch
from tokenizers import Tokenizer

from training import model_labels
from training.command import Command
from training.model_labels import Example
from training.sources import DataError, TextFile, find_sources, raw_lines, read_sentences
from training.transformer import fit, lessons, mix
from training.transformer.network import Chooser
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.transformer import encoder
from wilddiacs.engines.transformer.model import TransformerModel
from wilddiacs.engines.transformer.pieces import Splitter
from wilddiacs.engines.transformer.shortlist import Shortlister

log = logging.getLogger(__name__)

_CALIBRATION_STEPS = 12


def _command() -> Command:
    parser = Command("training.transformer", __doc__)
    add = parser.add_argument
    add("--output", type=Path, required=True, help="the model file to write")
    add("--start", type=Path, help="go on from this model file")
    parser.add_labels()
    add(
        "--passes",
        type=model_labels.portion,
        nargs="+",
        required=True,
        metavar="NAME=N",
        help="how many times to read a file of labels or a vowelled source, as news.tsv=1.5",
    )
    add("--paces", type=float, nargs="+", default=[1, 0], help="the learning rate's course")
    add("--encoder", default=encoder.DEFAULT_ENCODER, help="a BERT on Hugging Face, or a folder")
    add("--layers", type=int, default=8, help="how many of the encoder's layers to use")
    add("--neural", type=Path, help="the model that offers the readings; default: the packaged one")
    add("--seed", type=int, default=0)
    add("--threads", type=int, default=1)
    return parser


def _examples(
    args: argparse.Namespace, rng: np.random.Generator
) -> tuple[list[tuple[list[Example], int]], list[TextFile]]:
    """Lists of examples, each with how often to read it, and the files that they come from."""
    sources = find_sources(args.data, [])
    raw = [source for source in sources if not source.vowelled]
    labelled = model_labels.read(args.labels, raw_lines(raw))
    del labelled[model_labels.HELD_OUT]
    files = {source.name: source for source in sources if source.vowelled}
    files |= {
        file.name: file for file in model_labels.sources(args.labels) if file.name in labelled
    }
    found = []
    for name, passes in args.passes:
        if name not in files:
            raise DataError(f"--passes: {name} is none of {', '.join(files)}")
        examples = labelled.get(name)
        if examples is None:
            examples = list(model_labels.from_vowelled(read_sentences(files[name])))
        once_more = rng.random(len(examples)) < passes % 1
        for extra in 0, 1:
            if times := int(passes) + extra:
                found.append(([examples[i] for i in np.flatnonzero(once_more == extra)], times))
    return found, [*raw, *(files[name] for name, _ in args.passes)]


def _train(args: argparse.Namespace) -> TransformerModel:
    start = args.start and TransformerModel.from_bytes(args.start.read_bytes())
    is_folder = Path(args.encoder).is_dir()
    name = (
        start.about["encoder"] if start else Path(args.encoder).name if is_folder else args.encoder
    )
    folder = encoder.find(name, Path(args.encoder) if is_folder else None)
    about: dict[str, Any] = {"encoder": name, "layers": args.layers, "mix": mix.EVEN, "stages": []}
    if start:
        encoder.check(folder, name, start.about["encoder_digests"])
    about |= start.about if start else {"encoder_digests": encoder.digests(folder)}

    rng = np.random.default_rng([args.seed, len(about["stages"])])
    torch.manual_seed(int(rng.integers(1 << 31)))
    neural = NeuralModel.read(args.neural)
    engine, split = (
        Shortlister(neural),
        Splitter(Tokenizer.from_file(str(folder / encoder.TOKENIZER))),
    )
    portions, files = _examples(args, rng)
    stage = {
        "inputs": {file.name: file.digest() for file in files},
        "neural": neural.digest,
        "passes": dict(args.passes),
        "paces": args.paces,
        "seed": args.seed,
    }
    # Each pass is shuffled on its own, so no sentence comes again before the others have come.
    passes: dict[int, list[lessons.Lesson]] = {}
    most = max(times for _, times in portions)
    for examples, times in portions:
        for lesson in lessons.prepare(examples, engine, split):
            for number in rng.permutation(most)[:times].tolist():
                passes.setdefault(number, []).append(lesson)
    steps = [step for one in passes.values() for step in lessons.steps(one, rng)]
    if not steps:
        raise DataError("--passes gives no labelled sentence to learn from")
    stage["tokens"] = sum(len(lesson.weights) for step in steps for lesson in step)
    log.info("%d tokens in %d steps", stage["tokens"], len(steps))

    chooser = Chooser(folder, about["layers"])
    samples = list(map(lessons.batch, steps[:_CALIBRATION_STEPS]))
    if start:
        chooser.load_state_dict({key: torch.tensor(array) for key, array in start.arrays.items()})
    else:
        chooser.standardize(samples)
    fit.fit(chooser, steps, args.paces)
    with torch.no_grad():
        for sample in samples:
            chooser(sample)
    arrays = {key: tensor.numpy() for key, tensor in chooser.state_dict().items()}
    return TransformerModel(about | {"stages": [*about["stages"], stage]}, arrays)


def _write(args: argparse.Namespace) -> None:
    torch.set_num_threads(args.threads)
    torch.set_flush_denormal(True)
    args.output.parent.mkdir(parents=True, exist_ok=True)
    args.output.write_bytes(_train(args).to_bytes())


def main(argv: list[str] | None = None) -> int:
    return _command().run(_write, argv)


if __name__ == "__main__":
    sys.exit(main())
