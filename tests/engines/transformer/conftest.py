"""A tiny BERT with random weights, and a model trained on it by the real command."""

import json

import numpy as np
import pytest
from safetensors.numpy import save_file
from tokenizers import Tokenizer, models, pre_tokenizers, processors

from training.transformer import __main__ as command
from wilddiacs.arabic import script

WIDTH, LAYERS = 32, 3
# The default model reads كتب as a verb in both, so only the adapter can learn the difference.
LESSONS = "هنا كُتُبٌ .\nهناك كُتِبَ .\n"


@pytest.fixture(scope="package")
def tiny_encoder(tmp_path_factory):
    folder, rng = tmp_path_factory.mktemp("tiny-bert"), np.random.default_rng(0)
    pieces = ["[UNK]", "[CLS]", "[SEP]", *script.LETTERS, *(f"##{c}" for c in script.LETTERS)]
    tokenizer = Tokenizer(models.WordPiece({p: i for i, p in enumerate(pieces)}, unk_token="[UNK]"))
    tokenizer.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
    tokenizer.post_processor = processors.BertProcessing(("[SEP]", 2), ("[CLS]", 1))
    tokenizer.save(str(folder / "tokenizer.json"))
    config = {"model_type": "bert", "hidden_act": "gelu", "num_attention_heads": 2}
    (folder / "config.json").write_text(json.dumps(config | {"layer_norm_eps": 1e-12}))

    sizes = {"word": len(pieces), "position": 512, "token_type": 2}
    tensors = {
        f"embeddings.{name}_embeddings.weight": rng.normal(size=(size, WIDTH))
        for name, size in sizes.items()
    }
    norms = ["embeddings"]
    for layer in (f"encoder.layer.{number}" for number in range(LAYERS)):
        norms += [f"{layer}.attention.output", f"{layer}.output"]
        attention = [f"attention.self.{part}" for part in ("query", "key", "value")]
        for name in *attention, "attention.output.dense", "intermediate.dense", "output.dense":
            tensors[f"{layer}.{name}.weight"] = rng.normal(0, 0.15, (WIDTH, WIDTH))
            tensors[f"{layer}.{name}.bias"] = rng.normal(0, 0.1, WIDTH)
    for name in norms:
        tensors[f"{name}.LayerNorm.gamma"] = rng.normal(1, 0.1, WIDTH)
        tensors[f"{name}.LayerNorm.beta"] = rng.normal(0, 0.1, WIDTH)
    tensors = {f"bert.{name}": array.astype(np.float32) for name, array in tensors.items()}
    save_file(tensors, folder / "model.safetensors")
    return folder


@pytest.fixture(scope="package")
def train(tiny_encoder, tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    (data / "full").mkdir()
    (data / "full/lessons.txt").write_text(LESSONS, "utf-8")
    (data / "written.txt").touch()
    flags = f"--data={data}", f"--labels={data}", f"--encoder={tiny_encoder}", f"--layers={LAYERS}"
    return lambda output, *more: command.main([*flags, f"--output={output}", *more])


@pytest.fixture(scope="package")
def tiny_model(train, tmp_path_factory):
    path = tmp_path_factory.mktemp("trained") / "tiny.model"
    assert train(path, "--passes", "lessons=90") == 0
    return path
