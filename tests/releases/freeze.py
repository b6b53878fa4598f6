"""Stores what a release makes and documents, for `test_promises.py` to hold later code to.

    PYTHONPATH=CHECKOUT_OF_THE_RELEASE python tests/releases/freeze.py tests/releases/VERSION

What is stored is never made again: a new release gets a new folder.
"""

import importlib
import inspect
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import fastavro

LABELLED = Path(__file__).with_name("model_labelled.txt")
COMMANDS = "pipelines.diacritize pipelines.survey pipelines.export pipelines.evaluate wilddiacs"
# What the manual shows, and what the arguments of those need.
NAMES = {
    "wilddiacs": "diacritize",
    "wilddiacs.context": "Context",
    "wilddiacs.corpora": "Line ReadOptions Reject Skipped decode_lines read read_blocks",
    "wilddiacs.engines": "EngineError load_engine",
    "wilddiacs.pronunciations": "with_pronunciations",
    "wilddiacs.wellformed": "Fault Rule check",
    "transforms.count": "Count",
    "transforms.detect": "Detect",
    "transforms.edit": "Edit",
    "transforms.errors": "JobError",
    "transforms.finish": "Finish",
    "transforms.folder": "Folder",
    "transforms.inputs": "dump_sources find_inputs",
    "transforms.read": "Read",
    "transforms.rerank": "Rerank",
    "transforms.shard": "Shard",
    "transforms.study_hints": "StudyHints",
    "transforms.summary": "Summary",
    "transforms.tag": "Model Tag find_model",
    "transforms.write": "Write",
    "transforms.write_back": "WriteBack",
    **{f"pipelines.{name}": "main" for name in ("diacritize", "survey", "export", "evaluate")},
}
MODELS = {"syntax": "neural", **{name: name for name in ("neural", "hmm", "maxent", "lattice")}}
EXPORTS = {"ljspeech": ["--pausal", "--phonemes"], "piper": [], "nemo": [], "parquet": []}
CAMEL_SETTINGS = {"format_version": 1, "database": "/data/morphology.db", "mle": "/data/model.json"}
TRAINED_ON = 45
_MARK = re.compile("[\N{ARABIC FATHATAN}-\N{ARABIC SUKUN}\N{ARABIC LETTER SUPERSCRIPT ALEF}]")


def bare_sentences():
    return _MARK.sub("", LABELLED.read_text("utf-8")).splitlines()


def parameters(value):
    """Each parameter's name and kind, and its default if it has one. An enum has its values."""
    if hasattr(value, "__members__"):
        return {name: ["MEMBER"] for name in value.__members__}
    if isinstance(value, type) and issubclass(value, Exception):
        return {}
    return {
        name: [p.kind.name, *([] if p.default is p.empty else [_shown(p.default)])]
        for name, p in inspect.signature(value).parameters.items()
    }


def _shown(default):
    return "a function" if inspect.isfunction(default) else repr(default)


def flags(usage):
    """Each flag in a command's `--help`, with its choices if the help lists them."""
    found = re.findall(r"^  (--\w+)(?: \{(.+?)\})?", usage, re.MULTILINE)
    return {flag: choices.split(",") if choices else [] for flag, choices in found}


def avro_schemas(folder):
    schemas = {}
    for path in folder.rglob("*.avro"):
        with path.open("rb") as file:
            schema = json.loads(fastavro.reader(file).metadata["avro.schema"])
        schemas[schema["name"].removeprefix("wilddiacs.")] = schema
    return schemas


def _run(module, *arguments, cwd, status=0):
    command = [sys.executable, "-m", module, *map(str, arguments)]
    result = subprocess.run(command, cwd=cwd, check=False, text=True, stdout=subprocess.PIPE)
    assert result.returncode == status
    return result.stdout


def _write_json(path, content):
    path.write_text(json.dumps(content, ensure_ascii=False, indent=1) + "\n", "utf-8")


def _freeze_surface(stored, work):
    names = {
        f"{module}.{name}": parameters(getattr(importlib.import_module(module), name))
        for module, listed in NAMES.items()
        for name in listed.split()
    }
    commands = {name: flags(_run(name, "--help", cwd=work)) for name in COMMANDS.split()}
    _write_json(stored / "surface.json", {"names": names, "flags": commands})


def _freeze_models(stored, work):
    """The real training commands, with a network narrow enough to keep in a repository."""
    from training import network

    network.LETTER, network.WORD, network.HEAD_HIDDEN, network.EMBEDDING = 24, 24, 24, 1
    network.WORD_ROWS, network.WIDTH = 500, network.Width(16, 16)
    from training import __main__ as neural
    from training import batches, fit
    from training.baselines import __main__ as baselines

    lessons = LABELLED.read_text("utf-8").splitlines()[:TRAINED_ON]
    for name, lines in ("full/lessons.txt", lessons * 8), ("wild/raw.txt", bare_sentences() * 3):
        (work / name).parent.mkdir()
        (work / name).write_text("\n".join(lines), "utf-8")
    fit.ROUND_TOKENS, batches.GROUP_TOKENS, batches.STEP_TOKENS = 10_000, 200, 200
    assert neural.main([f"--data={work}", f"--output={work}/built", "--tokens=60000"]) == 0
    assert baselines.main([f"--data={work}", f"--output={work}/built"]) == 0
    (work / "built/wilddiacs.model").rename(work / "built/neural.model")
    for name in set(MODELS.values()):
        shutil.copy(work / f"built/{name}.model", stored)
    _write_json(stored / "camel.json", CAMEL_SETTINGS)
    (work / "bare.txt").write_text("\n".join(bare_sentences()[TRAINED_ON - 10 :]), "utf-8")
    rows = []
    for engine, model in MODELS.items():
        options = f"--engine={engine}", f"--model={stored / model}.model", f"--output={engine}"
        _run("pipelines.diacritize", "--input=bare.txt", *options, cwd=work)
        with next((work / engine).glob("sentences/*.avro")).open("rb") as file:
            rows += [
                f"{engine}\t{model}.model\t{r['confidence']:.4f}\t{r['text']}\t{r['diacritized']}\n"
                for r in fastavro.reader(file)
            ]
    header = "engine\tmodel\tconfidence\ttext\tdiacritized\n"
    (stored / "readings.tsv").write_text(header + "".join(rows), "utf-8")


def _freeze_folders(stored, work):
    corpus, lines = work / "corpus", bare_sentences()
    corpus.mkdir()
    (corpus / "news.txt").write_bytes("\n".join([*lines[:8], "كُتب الدرس\n"]).encode() + b"\xff\n")
    (corpus / "story.jsonl").write_text(json.dumps({"text": lines[8], "genre": "news"}))
    (corpus / "metadata.csv").write_text(f"a1|{lines[9]}\na2|{lines[10]}\n", "utf-8")
    _run(
        "pipelines.diacritize",
        "--input=corpus",
        "--output=run",
        "--word_details",
        cwd=work,
        status=1,
    )
    shutil.copytree(corpus, stored / "corpus")
    shutil.copytree(work / "run", stored / "run")
    for name, more in EXPORTS.items():
        options = f"--output=exports/{name}", f"--format={name}", "--min_confidence=0", *more
        _run("pipelines.export", "--input=run", *options, cwd=work)
    shutil.copytree(work / "exports", stored / "exports")


def main():
    stored = Path(sys.argv[1]).resolve()
    stored.mkdir()
    with tempfile.TemporaryDirectory() as work:
        for freeze in _freeze_surface, _freeze_folders, _freeze_models:
            freeze(stored, Path(work))


if __name__ == "__main__":
    main()
