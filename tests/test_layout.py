"""Imports go one way: pipelines to transforms to wilddiacs."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
NOT_INSTALLED = {"training", "benchmarks", "tests", "torch", "scipy", "sklearn"}
# Each package of `wilddiacs`, and the others that it may import.
LAYERS = {
    "arabic": set(),
    "morphology": {"arabic"},
    "corpora": {"arabic"},
    "engines": {"arabic", "morphology"},
    "choosing": {"arabic", "morphology", "corpora", "engines"},
    "speech": {"arabic", "morphology", "engines", "choosing"},
    "report": {"arabic", "speech"},
    "evaluation": {"arabic", "engines", "choosing"},
    "review": {"arabic", "corpora", "engines", "choosing", "speech", "report", "evaluation"},
}
# These only keep a documented name where it is. The code imports it from its own package.
PUBLIC_NAMES = {
    "wilddiacs.context",
    "wilddiacs.pronunciations",
    "wilddiacs.wellformed",
    "transforms.folder",
}
STEPS = {f"transforms.{path.stem}" for path in ROOT.glob("transforms/*.py")} - PUBLIC_NAMES
COMMANDS = {f"pipelines.{path.stem}" for path in ROOT.glob("pipelines/*.py")}
FORBIDDEN = {
    "pipelines/**/*.py": NOT_INSTALLED | PUBLIC_NAMES,
    "pipelines/launch/**/*.py": COMMANDS,
    "transforms/**/*.py": NOT_INSTALLED | PUBLIC_NAMES | {"pipelines"},
    "transforms/*.py": {"transforms.export"},
    "transforms/store/**/*.py": STEPS - {"transforms.errors"} | {"transforms.export"},
    "wilddiacs/**/*.py": NOT_INSTALLED | PUBLIC_NAMES | {"pipelines", "transforms", "apache_beam"},
    "wilddiacs/*.py": {"wilddiacs.report", "wilddiacs.evaluation"},
    **{
        f"wilddiacs/{name}/**/*.py": {
            f"wilddiacs.{other}" for other in {*LAYERS, "diacritizer"} - allowed - {name}
        }
        for name, allowed in LAYERS.items()
    },
    "wilddiacs/corpora/containers/*.py": {"wilddiacs.corpora.formats"},
    "wilddiacs/corpora/decoding/*.py": {
        "wilddiacs.corpora.containers",
        "wilddiacs.corpora.formats",
    },
    "training/**/*.py": {"pipelines", "transforms", "benchmarks", "tests"},
}


def imports(source, package):
    """Absolute dotted names, from any depth of the source."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(names=names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                parent = resolve_name("." * level + (module or ""), package)
                yield from (f"{parent}.{alias.name}" for alias in names)
            case ast.Call(
                func=ast.Attribute(attr="import_module") | ast.Name(id="import_module"),
                args=[ast.Constant(value=name), *_],
            ):
                yield resolve_name(name, package)


def wrong_imports(root, pattern):
    forbidden = tuple(f"{name}." for name in FORBIDDEN[pattern])
    return [
        f"{path.relative_to(root)} imports {name}"
        for path in root.glob(pattern)
        for name in imports(path.read_text("utf-8"), ".".join(path.parent.relative_to(root).parts))
        if f"{name}.".startswith(forbidden)
    ]


def test_every_package_has_its_place():
    assert {path.parent.name for path in ROOT.glob("wilddiacs/*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("pattern", FORBIDDEN)
def test_imports_go_one_way(pattern):
    assert any(ROOT.glob(pattern))
    assert wrong_imports(ROOT, pattern) == []


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("pipelines/launch/cli.py", "from training.sources import read_lines"),
        ("pipelines/launch/cli.py", "importlib.import_module('benchmarks.speed')"),
        ("transforms/export/plan.py", "from pipelines.launch import cli"),
        ("transforms/write.py", "from transforms.export.run import Run"),
        ("transforms/tag.py", "def late():\n    import torch"),
        ("wilddiacs/speech/selection.py", "import numpy, scipy.sparse as sparse"),
        ("wilddiacs/report/page.py", "import apache_beam as beam"),
        ("wilddiacs/report/page.py", "from transforms.summary import Summary"),
        ("wilddiacs/arabic/hints.py", "from wilddiacs import arabic, morphology"),
        ("wilddiacs/diacritizer.py", "from .report.page import render"),
        ("wilddiacs/morphology/analyzer.py", "from wilddiacs.engines.neural import lexicon"),
        ("wilddiacs/engines/archive.py", "from wilddiacs.choosing import ranking"),
        ("wilddiacs/choosing/editing.py", "from wilddiacs.context import Context"),
        ("wilddiacs/corpora/containers/tar.py", "from ..formats import tei"),
        ("transforms/store/folder.py", "from transforms.summary import Summary"),
        ("pipelines/launch/runner.py", "from pipelines import export"),
        ("wilddiacs/corpora/formats/tei.py", "import wilddiacs.engines"),
        ("wilddiacs/engines/neural/engine.py", "from ... import evaluation"),
        ("training/fit.py", "from transforms.store import storage"),
    ],
)
def test_a_wrong_import_is_found(name, source, tmp_path):
    (tmp_path / name).parent.mkdir(parents=True)
    (tmp_path / name).write_text(source)
    assert sum(len(wrong_imports(tmp_path, pattern)) for pattern in FORBIDDEN) == 1


def test_diacritizing_loads_neither_beam_nor_pytorch():
    program = "import sys, wilddiacs.__main__; wilddiacs.diacritize('كتب'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "onnxruntime" in modules
    assert not {"apache_beam", "torch"} & set(modules)
