"""The real command, on a corpus small enough to learn in seconds."""

import itertools
import json

import numpy as np
import pytest
import torch
from safetensors.torch import load_file, save_file

from training import __main__ as command
from training import fit, model_labels, network, restore, teach
from training.batches import Batcher
from training.dataset import Dataset, Pool
from training.optimizer import Optimizer
from wilddiacs import diacritize, engines
from wilddiacs.arabic import marks, script
from wilddiacs.engines.neural.engine import Window
from wilddiacs.engines.neural.model import NeuralModel

VERBS = "كَتَبَ قَرَأَ حَمَلَ وَجَدَ رَسَمَ"
SUBJECTS = "الْوَلَدُ الطَّالِبُ الْمُعَلِّمُ الرَّجُلُ"
OBJECTS = "دَرْسًا كِتَابًا قَلَمًا"
PLACES = "الْبَيْتِ الْمَدْرَسَةِ الزَّرْكُوفِ"
SENTENCES = [
    "{} {} {} فِي {}.".format(*words)
    for words in itertools.product(*map(str.split, (VERBS, SUBJECTS, OBJECTS, PLACES)))
]
RAW = "وجد الرجل الطمروخ هنا."


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    for name, text in [
        ("full/lessons.txt", "\n".join(SENTENCES)),
        ("full/unwanted.txt", "سَافَرَ الْقَرْمُوطُ أَمْسِ.\n" * 50),
        ("wild/raw.txt", "زار شتاينماير المدرسة.\n" * 5 + "قرأ الولد درساً.\n" * 20 + RAW),
    ]:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return folder


def train(data, output, *flags):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fit, "ROUND_TOKENS", 2500)
        patch.setattr("training.batches.GROUP_TOKENS", 200)
        patch.setattr("training.batches.STEP_TOKENS", 200)
        return command.main(
            [f"--data={data}", f"--output={output}", "--exclude=unwanted", "--tokens=5000", *flags]
        )


@pytest.fixture(scope="module")
def trained(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("trained")
    assert train(data, folder) == 0
    return folder


def test_the_model_reads_its_own_words_and_new_inflections_of_them(trained):
    engine = engines.load_engine(model=(trained / "wilddiacs.model").read_bytes())
    assert diacritize(script.strip_marks(SENTENCES[-1]), engine=engine) == SENTENCES[-1]
    assert diacritize("زركوفهم", engine=engine).startswith("زَرْكُوف")


def test_an_excluded_source_leaves_no_trace(trained):
    model = NeuralModel.from_bytes((trained / "wilddiacs.model").read_bytes())
    assert list(model.about["sources"]) == ["lessons", "raw"]
    words = {key.decode("cp1256") for key in [*model.arrays["words"], *model.arrays["vocabulary"]]}
    assert "الزركوف" in words
    assert "القرموط" not in words


def test_an_interrupted_run_ends_with_the_same_file(data, trained, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(fit.log, "info", interrupt)
        with pytest.raises(KeyboardInterrupt):
            train(data, tmp_path)
    assert load_file(tmp_path / "checkpoint.safetensors")["rounds"] == 1
    assert train(data, tmp_path) == 0
    assert (tmp_path / "wilddiacs.model").read_bytes() == (trained / "wilddiacs.model").read_bytes()


def test_the_int8_graphs_compute_what_the_network_does(trained):
    batcher, tagger = Batcher(Dataset.load(trained / "dataset.npz")), network.Tagger()
    tagger.load_state_dict(load_file(trained / "checkpoint.safetensors"), strict=False)
    window = np.flatnonzero(batcher.data.window_pools == Pool.VALIDATION)[:1]
    batch = batcher.batch([window], None)
    with torch.no_grad():
        best = tagger.eval()(batch).log_softmax(1).max(1).values
    expected = np.bincount(batch.target_tokens, best)

    words = [batcher.data.word_list()[i] for i in batcher.data.form_words[batcher.forms(window)]]
    engine = engines.load_engine(model=(trained / "wilddiacs.model").read_bytes())
    ((*_, readings),) = engine.read([Window(words, 0, len(words))])
    assert readings.of_own == pytest.approx(expected, rel=0.15, abs=0.02)


def test_the_later_stages_learn_the_model_labelled_words(data, trained, tmp_path):
    for name, text in zip(
        ("written.txt", "corrections.tsv", "held_out.tsv"),
        ("حمل الولد الْقِنْفَاشَ.", f"{model_labels.digest(RAW)}\t2 الطُّمْرُوخَ", ""),
        strict=True,
    ):
        (tmp_path / name).write_text(text, "utf-8")
    for name in "dataset.npz", "checkpoint.safetensors", "base.model":
        (tmp_path / name).symlink_to(trained / name)
    assert train(data, tmp_path, f"--labels={tmp_path}", "--self_train", "--fit_syntax") == 0
    content = (tmp_path / "wilddiacs.model").read_bytes()
    for name in "neural", "syntax":
        engine = engines.load_engine(name, content)
        assert diacritize(script.strip_marks(SENTENCES[0]), engine=engine) == SENTENCES[0]
        assert diacritize(RAW, engine=engine).split()[2] == "الطُّمْرُوخَ"
        assert diacritize("حمل الولد القنفاش.", engine=engine).endswith("الْقِنْفَاشَ.")


def test_a_saved_model_is_restored_as_the_network_that_it_was(trained):
    batcher, tagger = Batcher(Dataset.load(trained / "dataset.npz")), network.Tagger()
    tagger.load_state_dict(load_file(trained / "checkpoint.safetensors"), strict=False)
    model = NeuralModel.from_bytes((trained / "wilddiacs.model").read_bytes())
    batch = batcher.batch([batcher.validation_windows()[:1]], None)
    with torch.no_grad():
        before, after = (
            n.eval()(batch).softmax(1) for n in (tagger, restore.restore(model, batcher))
        )
    assert (before - after).abs().max() < 0.1


def test_training_goes_on_from_a_model_file_with_a_teachers_readings(data, trained, tmp_path):
    (tmp_path / "written.txt").touch()
    (lexicon := tmp_path / "lexicon.txt").write_text("الطُّمْرُوخَ\n", "utf-8")
    taught, start = tmp_path / "taught.tsv", trained / "wilddiacs.model"
    flags = f"--data={data}", f"--labels={tmp_path}", f"--output={taught}", f"--lexicon={lexicon}"
    assert teach.main([*flags, "--words", "raw=100"]) == 0
    assert [example.guesses[2] for example in teach.read(taught) if example.text == RAW] == [
        "الطُّمْرُوخَ"
    ]
    assert train(data, tmp_path, f"--start={start}", f"--taught={taught}") == 0
    content = (tmp_path / "wilddiacs.model").read_bytes()
    about = NeuralModel.from_bytes(content).about
    assert about["start"]["digest"] == NeuralModel.from_bytes(start.read_bytes()).digest
    assert list(about["word_lists"]) == ["modern_words.tsv", "usual_readings.txt"]
    assert diacritize("الزركوف", engine=engines.load_engine(model=content))[:-1].endswith("ُوف")
    learnt = Dataset.load(tmp_path / "model-labelled.npz")
    pooled = learnt.tokens[
        np.repeat(learnt.window_pools == Pool.SELF_LABELLED, learnt.window_lengths)
    ]
    sets = np.split(learnt.form_labels, np.cumsum(learnt.lengths[learnt.form_words]))
    reading = [1 << code for code in marks.parse(lexicon.read_text("utf-8").strip())[1]]
    assert reading in [sets[form].tolist() for form in pooled]


def test_a_folder_of_the_first_release_resumes_with_its_wider_network(data, trained, tmp_path):
    with np.load(trained / "dataset.npz") as arrays:
        kept = set(arrays) - {"form_written", "form_is_evidence"}
        np.savez(tmp_path / "dataset.npz", **{name: arrays[name] for name in kept})
    tagger = network.Tagger(wide := network.Width(192, 160))
    tensors = tagger.state_dict() | Optimizer(tagger, torch.float32).state
    save_file(tensors | {"rounds": torch.tensor(1)}, tmp_path / "checkpoint.safetensors")
    assert train(data, tmp_path) == 0
    assert network.width_of(load_file(tmp_path / "checkpoint.safetensors")) == wide
    engine = engines.load_engine(model=(tmp_path / "wilddiacs.model").read_bytes())
    assert diacritize("الزركوف", engine=engine).startswith("اَلزَّرْكُوف")


def test_other_settings_do_not_resume_a_run(data, trained, capsys):
    assert train(data, trained, "--seed=1") == 2
    assert "other seed" in capsys.readouterr().err
    assert json.loads((trained / "recipe.json").read_text())["seed"] == 0


def test_bad_data_is_named(tmp_path, capsys):
    (tmp_path / "full").mkdir()
    (tmp_path / "full/notes.txt").write_bytes("كَتَبَ\n".encode() + b"\xff\n")
    assert train(tmp_path, tmp_path / "out") == 2
    assert "no source named unwanted" in capsys.readouterr().err
    (tmp_path / "full/unwanted.txt").touch()
    assert train(tmp_path, tmp_path / "out") == 2
    assert "notes.txt, line 2" in capsys.readouterr().err
