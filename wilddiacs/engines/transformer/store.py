"""The converted encoder on this machine's disk. The first process to want it makes it."""

import os
import shutil
from pathlib import Path

import numpy as np
from filelock import FileLock

from wilddiacs.engines import EngineError
from wilddiacs.engines.transformer import encoder
from wilddiacs.engines.transformer.model import TransformerModel, row_scales

FORMAT_VERSION = 1
GRAPH, PIECES, PIECE_SCALES = "graph.onnx", "pieces.npy", "piece_scales.npy"
CACHE_VARIABLE = "WILDDIACS_CACHE"

_ROWS_AT_ONCE = 10_000


def cache_folder() -> Path:
    shared = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get(CACHE_VARIABLE) or shared / "wilddiacs")


def converted(model: TransformerModel, source: Path | None, in_int8: bool) -> Path:
    """The folder of the graph, the pieces' vectors and the tokenizer. It is whole or absent."""
    kind = "int8" if in_int8 else "float32"
    folder = cache_folder() / f"transformer-{FORMAT_VERSION}-{model.digest}-{kind}"
    if folder.exists():
        return folder
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.with_suffix(".lock")):
            if not folder.exists():
                source = encoder.find(model.about["encoder"], source)
                encoder.check(source, model.about["encoder"], model.about["encoder_digests"])
                (partial := folder.with_suffix(".partial")).mkdir(exist_ok=True)
                _write(model, source, partial, in_int8)
                partial.rename(folder)
    except OSError as error:
        raise EngineError(
            f"cannot keep the converted encoder in {folder.parent} ({error.strerror}): "
            f"set {CACHE_VARIABLE} to a folder with 300 MB free"
        ) from error
    return folder


def _write(model: TransformerModel, source: Path, folder: Path, in_int8: bool) -> None:
    from wilddiacs.engines.transformer.conversion import convert

    weights = encoder.Weights(source)
    steps, scales = [], []
    for part in weights.pieces(_ROWS_AT_ONCE):
        scales.append(row_scales(part, 127))
        steps.append((part / scales[-1]).round().astype(np.int8))
    np.save(folder / PIECES, np.concatenate(steps))
    np.save(folder / PIECE_SCALES, np.concatenate(scales))
    del steps
    (folder / GRAPH).write_bytes(convert(model, weights, encoder.read_shape(source), in_int8))
    shutil.copyfile(source / encoder.TOKENIZER, folder / encoder.TOKENIZER)
