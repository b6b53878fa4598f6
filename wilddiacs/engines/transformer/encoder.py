"""The pretrained encoder's files: where they are, and what is in them."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
from safetensors import SafetensorError, safe_open

from wilddiacs.engines import EngineError
from wilddiacs.engines.arrays import Array

DEFAULT_ENCODER = "FacebookAI/xlm-roberta-base"
CONFIG, TOKENIZER, WEIGHTS = FILES = "config.json", "tokenizer.json", "model.safetensors"
MATRICES = "attention", "merge", "expand", "contract"
"""The products of a layer, in order. The first is query, key and value side by side."""

_KINDS = "bert", "roberta", "xlm-roberta", "electra"
_NAMES = {
    "attention": [f"attention.self.{part}" for part in ("query", "key", "value")],
    "merge": ["attention.output.dense"],
    "merge_norm": ["attention.output.LayerNorm"],
    "expand": ["intermediate.dense"],
    "contract": ["output.dense"],
    "contract_norm": ["output.LayerNorm"],
}


class Shape(NamedTuple):
    heads: int
    epsilon: float
    first_position: int
    """RoBERTa counts positions from after its padding token."""


def find(name: str, folder: Path | None) -> Path:
    """`folder` if given, else the Hugging Face cache's copy, fetched if need be."""
    if folder is not None:
        if missing := [file for file in FILES if not (folder / file).is_file()]:
            raise EngineError(f"{folder} lacks {', '.join(missing)} of the encoder {name}")
        return folder
    from huggingface_hub import hf_hub_download, try_to_load_from_cache

    try:
        paths = [
            cached
            if isinstance(cached := try_to_load_from_cache(name, file), str)
            else hf_hub_download(name, file)
            for file in FILES
        ]
    except Exception as error:  # The hub's errors and its HTTP client's share no base class.
        raise EngineError(
            f"cannot fetch the encoder {name} ({type(error).__name__}): connect to "
            f"huggingface.co, or copy its {', '.join(FILES)} to a folder and pass --encoder FOLDER"
        ) from error
    return Path(paths[-1]).parent


def digests(folder: Path) -> dict[str, str]:
    found = {}
    for name in FILES:
        with (folder / name).open("rb") as file:
            found[name] = hashlib.file_digest(file, "sha256").hexdigest()
    return found


def check(folder: Path, name: str, expected: Mapping[str, str]) -> None:
    for file, digest in digests(folder).items():
        if digest != expected[file]:
            raise EngineError(
                f"{folder / file} is not the file of {name} that the model was trained on "
                f"(its SHA-256 should start {expected[file][:12]}): fetch it again"
            )


def read_shape(folder: Path) -> Shape:
    config = json.loads((folder / CONFIG).read_text("utf-8"))
    if (kind := config.get("model_type")) not in _KINDS or config["hidden_act"] != "gelu":
        raise EngineError(f"{folder / CONFIG}: the encoder must be one of {', '.join(_KINDS)}")
    first = config["pad_token_id"] + 1 if "roberta" in kind else 0
    return Shape(config["num_attention_heads"], config["layer_norm_eps"], first)


class Weights:
    """Reads one tensor at a time, under this project's names."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / WEIGHTS
        try:
            with safe_open(self._path, "numpy") as file:
                self._keys: list[str] = file.keys()
        except SafetensorError as error:
            raise EngineError(f"{self._path}: {error}") from error

    def _key(self, name: str) -> str:
        # Early BERTs call a norm's weights gamma and beta.
        old = name.replace("Norm.weight", "Norm.gamma").replace("Norm.bias", "Norm.beta")
        key = next((key for key in self._keys if key.endswith((name, old))), None)
        if key is None:
            raise EngineError(f"{self._path} has no tensor named {name}")
        return key

    def _read(self, name: str) -> Array:
        with safe_open(self._path, "numpy") as file:
            return np.asarray(file.get_tensor(self._key(name)), np.float32)

    def pieces(self, rows: int) -> Iterator[Array]:
        """The pieces' vectors, so many at a time: together they are most of the encoder."""
        key, start = self._key("embeddings.word_embeddings.weight"), 0
        while True:
            with safe_open(self._path, "numpy") as file:
                table = file.get_slice(key)
                if start >= (size := table.get_shape()[0]):
                    return
                yield np.asarray(table[start : (start := min(start + rows, size))], np.float32)

    def positions(self, shape: Shape) -> Array:
        """With the one segment's vector added."""
        table = self._read("embeddings.position_embeddings.weight")[shape.first_position :]
        segment: Array = self._read("embeddings.token_type_embeddings.weight")[0]
        return np.add(table, segment)

    def first_norm(self) -> tuple[Array, Array]:
        return self._read("embeddings.LayerNorm.weight"), self._read("embeddings.LayerNorm.bias")

    def of_layer(self, layer: int, part: str) -> tuple[Array, Array]:
        """The weight and bias of one of `MATRICES`, or of the norm after it."""
        weight, bias = (
            np.concatenate([self._read(f"layer.{layer}.{name}.{kind}") for name in _NAMES[part]])
            for kind in ("weight", "bias")
        )
        return weight, bias
