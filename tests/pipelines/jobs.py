"""Runs the real command in a process of its own, and reads what it wrote."""

import json
import os
import random
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import fastavro

ROOT = Path(__file__).parents[2]
# Far above any real need, even on a loaded machine: it only turns a hang into a failure.
PATIENCE = 600

_WORDS = (
    "كتب الطالب الدرس في المدرسة ثم عاد إلى البيت مع صديقه وقرأ كتابا عن تاريخ المدينة "
    "قال الوزير إن الاجتماع انتهى أمس بعد نقاش طويل حول الماء والطاقة"
)
_WILD = ("كُتِب", "أيضاً", "علّم")
# Text that costs bytes and little tagging, so that a few words make several parts.
_FILLER = " " + "x" * 2000


def corpus(lines, seed=0, padded=False):
    """Lines of two sentences. Every fifth has WildDiacs."""
    pick, words = random.Random(seed), _WORDS.split()
    text = ""
    for number in range(lines):
        wild = f" {pick.choice(_WILD)}" if number % 5 == 0 else ""
        # Short words come first, since إن. إن would be read as initials and end no sentence.
        first, second = (" ".join(sorted(pick.choices(words, k=4), key=len)) for _ in range(2))
        text += f"{first}{wild}. {second} {number}{_FILLER if padded else ''}\n"
    return text


def environment(**more):
    """`offline/sitecustomize.py` ends any Python process that turns to another host."""
    path = os.pathsep.join(map(str, (Path(__file__).parent / "offline", ROOT)))
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("GOOGLE_", "GCE_", "CLOUDSDK_", "STORAGE_"))
        and not name.lower().endswith("_proxy")
    }
    return kept | {"PYTHONPATH": path, "NO_GCE_CHECK": "true"} | more


def start(*arguments, env=None, prelude=None, **options):
    """`prelude` is Python to run first in the launcher, whose workers are forks of it."""
    command = ["-m", "pipelines.diacritize"]
    if prelude:
        prepare = "from pipelines.launch import process; process.prepare()"
        command = [
            "-c",
            f"{prepare}\n{prelude}\nfrom pipelines.diacritize import main\nexit(main())",
        ]
    return subprocess.Popen(
        [sys.executable, *command, *map(str, arguments)],
        env=env or environment(),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        **options,
    )


def finish(process):
    try:
        stdout, stderr = process.communicate(timeout=PATIENCE)
    finally:
        process.kill()
    return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)


def run(source, output, *arguments, status=0, **options):
    result = finish(start("--input", source, "--output", output, *arguments, **options))
    assert result.returncode == status, result.stderr
    return result


def wait_until(condition, process=None):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert process is None or process.poll() is None, finish(process).stderr
        assert time.monotonic() < deadline
        time.sleep(0.02)


def records(output, kind="sentences"):
    found = []
    for path in sorted((output / kind).glob("*.avro")):
        with path.open("rb") as file:
            found += fastavro.reader(file)
    return found


def report(output):
    return json.loads((output / "run.json").read_text("utf-8"))


def contents(folder):
    """Every file, hidden ones too."""
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def stamps(folder, pattern="**/*"):
    """Equal for files that were not written again."""
    paths = (path for path in folder.glob(pattern) if path.is_file())
    return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in paths}


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def copy_checkout(folder):
    """What packaging needs. Building in the checkout itself would leave files there."""
    for name in ("pipelines", "transforms", "wilddiacs"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for path in (*ROOT.glob("*.md"), ROOT / "setup.py", ROOT / "pyproject.toml"):
        shutil.copy(path, folder)
