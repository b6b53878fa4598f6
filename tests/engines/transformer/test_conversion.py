"""Training with another encoder, converting it, and keeping the result on the machine."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
import torch
from tokenizers import Tokenizer

from training.transformer import lessons
from training.transformer.network import Chooser
from wilddiacs import diacritize, engines
from wilddiacs.arabic import tokens
from wilddiacs.engines import EngineError
from wilddiacs.engines.neural.model import packaged
from wilddiacs.engines.transformer import features, store
from wilddiacs.engines.transformer.model import TransformerModel
from wilddiacs.engines.transformer.pieces import Splitter


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv(store.CACHE_VARIABLE, str(tmp_path / "cache"))
    return tmp_path / "cache"


def load(model, encoder):
    return engines.load_engine("transformer", model.read_bytes(), encoder=encoder)


def test_the_adapter_learns_what_the_context_says(tiny_model, tiny_encoder):
    marked = diacritize("هنا كتب .\nهناك كتب .", engine=load(tiny_model, tiny_encoder))
    assert marked.split()[1::3] == ["كُتُبٌ", "كُتِبَ"]


def test_the_int8_graph_computes_what_the_network_does(tiny_model, tiny_encoder):
    sentence = tokens.tokenize("كتب الوزير، في 3 صفحات، رسالة")
    (words,) = load(tiny_model, tiny_encoder).score([sentence])
    places = [i for i, token in enumerate(sentence.tokens) if tokens.is_word(token)]
    rows = [features.of_reading(one.analysis.form) for options, _ in words for one in options]
    owners = np.repeat(places, [len(options) for options, _ in words])
    pieces = Splitter(Tokenizer.from_file(str(tiny_encoder / "tokenizer.json")))(sentence.tokens)
    lesson = lessons.Lesson(pieces, np.array(rows), owners, owners, pieces.sizes)

    model = TransformerModel.from_bytes(tiny_model.read_bytes())
    chooser = Chooser(tiny_encoder, model.about["layers"]).eval()
    chooser.load_state_dict({name: torch.tensor(array) for name, array in model.arrays.items()})
    longer = lesson._replace(pieces=pieces._replace(ids=pieces.ids[::-1]))
    expected = chooser(lessons.batch([longer, lesson])).detach().numpy()[len(rows) :]
    scores = np.concatenate([scores for _, scores in words])
    assert np.abs(scores - expected).max() < 0.1 * np.abs(expected).max()


def test_training_goes_on_from_a_model_file_and_records_each_stage(train, tiny_model, tmp_path):
    path = tmp_path / "more.model"
    assert train(path, f"--start={tiny_model}", "--passes", "lessons=1") == 0
    before, after = (TransformerModel.from_bytes(p.read_bytes()) for p in (tiny_model, path))
    assert [stage["passes"] for stage in after.about["stages"]] == [{"lessons": 90}, {"lessons": 1}]
    assert np.allclose(before.arrays["output.weight"], after.arrays["output.weight"], atol=0.01)


def test_workers_that_start_together_convert_once(tiny_model, tiny_encoder, cache):
    flags = "--engine=transformer", f"--model={tiny_model}", f"--encoder={tiny_encoder}"
    workers = [
        subprocess.Popen(
            [sys.executable, "-X", "importtime", "-m", "wilddiacs", *flags],
            stdin=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        )
        for _ in range(3)
    ]
    imports = [worker.communicate()[1] for worker in workers]
    assert [worker.returncode for worker in workers] == [0, 0, 0]
    assert sum("transformer.conversion" in listing for listing in imports) == 1
    assert not any(" torch\n" in listing for listing in imports)
    assert sum(path.is_dir() for path in cache.iterdir()) == 1


def test_another_copy_of_the_encoder_is_refused(tiny_model, tiny_encoder, tmp_path):
    other = shutil.copytree(tiny_encoder, tmp_path / "other")
    with (other / "model.safetensors").open("ab") as file:
        file.write(b"\0")
    with pytest.raises(EngineError, match=r"model\.safetensors is not the file"):
        load(tiny_model, other)
    (other / "tokenizer.json").unlink()
    with pytest.raises(EngineError, match=r"lacks tokenizer\.json"):
        load(tiny_model, other)


def test_a_damaged_conversion_is_named(tiny_model, tiny_encoder, cache):
    load(tiny_model, tiny_encoder)
    next(cache.glob(f"*/{store.GRAPH}")).write_bytes(b"damaged")
    with pytest.raises(EngineError, match="is damaged, so delete it"):
        load(tiny_model, tiny_encoder)


def test_with_no_network_and_no_copy_one_line_says_what_to_do(tmp_path):
    (text := tmp_path / "text.txt").write_text("كتب", "utf-8")
    flags = "--engine=transformer", f"--input={text}", f"--output={tmp_path / 'out'}"
    result = subprocess.run(
        [sys.executable, "-m", "pipelines.diacritize", *flags],
        env=os.environ | {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": str(tmp_path / "hub")},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 2
    (line,) = result.stderr.splitlines()
    assert "FacebookAI/xlm-roberta-base" in line
    assert "--encoder FOLDER" in line
    assert not (tmp_path / "out").exists()


def test_a_default_model_is_not_taken_for_a_transformers():
    with pytest.raises(EngineError, match="not a whole transformer model"):
        engines.load_engine("transformer", packaged())
