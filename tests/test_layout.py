"""Imports go one way: pipelines to transforms to wilddiacs."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
NOT_INSTALLED = {"training", "benchmarks", "tests", "torch", "scipy", "sklearn"}
BUILT_ON_THE_CORE = {"wilddiacs.report", "wilddiacs.speech", "wilddiacs.evaluation"}
FORBIDDEN = {
    "pipelines/**/*.py": NOT_INSTALLED,
    "transforms/**/*.py": NOT_INSTALLED | {"pipelines"},
    "transforms/*.py": {"transforms.export"},
    "wilddiacs/**/*.py": NOT_INSTALLED | {"pipelines", "transforms", "apache_beam"},
    "wilddiacs/*.py": BUILT_ON_THE_CORE,
    "wilddiacs/corpora/**/*.py": BUILT_ON_THE_CORE | {"wilddiacs.engines"},
    "wilddiacs/engines/**/*.py": BUILT_ON_THE_CORE,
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


@pytest.mark.parametrize("pattern", FORBIDDEN)
def test_imports_go_one_way(pattern):
    assert any(ROOT.glob(pattern))
    assert wrong_imports(ROOT, pattern) == []


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("pipelines/cli.py", "from training.sources import read_lines"),
        ("pipelines/cli.py", "importlib.import_module('benchmarks.speed')"),
        ("transforms/export/plan.py", "from pipelines import cli"),
        ("transforms/write.py", "from transforms.export.run import Run"),
        ("transforms/tag.py", "def late():\n    import torch"),
        ("wilddiacs/speech/selection.py", "import numpy, scipy.sparse as sparse"),
        ("wilddiacs/report/page.py", "import apache_beam as beam"),
        ("wilddiacs/report/page.py", "from transforms.summary import Summary"),
        ("wilddiacs/hints.py", "from wilddiacs import marks, report"),
        ("wilddiacs/hints.py", "from .speech.pauses import PAUSE"),
        ("wilddiacs/corpora/tei.py", "import wilddiacs.engines"),
        ("wilddiacs/engines/neural/engine.py", "from ... import evaluation"),
        ("training/fit.py", "from transforms import storage"),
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
