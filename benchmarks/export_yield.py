"""How many of a corpus's words the export keeps, and how its memory grows with the input."""

import argparse
import json
import lzma
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from wilddiacs.arabic import tokens

CORPORA = {"News": "ant-news", "Wikipedia": "wikipedia", "Books": "hindawi"}
_STRETCHES = 50


def sample(path: Path, words: int) -> Iterator[str]:
    """Runs of whole lines from fifty evenly spaced places, without Wikipedia's <doc> lines."""
    with lzma.open(path, "rt", encoding="utf-8") as file:
        step = sum(1 for _ in file) // _STRETCHES
    with lzma.open(path, "rt", encoding="utf-8") as file:
        taken = 0
        for stretch in range(1, _STRETCHES + 1):
            for line in islice(file, step):
                if taken < words * stretch / _STRETCHES and not line.startswith(("<doc", "</doc")):
                    taken += len(tokens.WORD.findall(line))
                    yield line


def run(command: str, *flags: object) -> float:
    """Runs a command on one worker, and returns its peak memory in MB."""
    arguments = [sys.executable, "-m", f"pipelines.{command}", "--direct_num_workers=1"]
    process = subprocess.Popen([*arguments, *map(str, flags)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command} failed")
    return usage.ru_maxrss / 1024


def _diacritized(corpus: Path, words: int, folder: Path) -> Path:
    text = folder / f"{corpus.name.partition('.')[0]}-{words}.txt"
    text.write_text("".join(sample(corpus, words)), "utf-8")
    run("diacritize", "--input", text, "--output", text.with_suffix(""))
    return text.with_suffix("")


def _kept(folder: Path, *flags: str) -> str:
    run("export", "--input", folder, "--output", folder / "voice", "--overwrite", *flags)
    summary = json.loads((folder / "voice/export.json").read_text("utf-8"))
    return f"{summary['kept']['words'] / summary['words']:.1%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wild", type=Path, required=True, help="the folder of NAME.txt.xz")
    parser.add_argument("--words", type=int, default=100_000)
    parser.add_argument("--memory", action="store_true", help="measure memory, and not the yield")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        if args.memory:
            peaks = []
            for words in args.words, 10 * args.words:
                folder = _diacritized(args.wild / "wikipedia.txt.xz", words, Path(name))
                peaks.append(run("export", "--input", folder, "--output", folder / "voice"))
                print(f"{words:,} words: {peaks[-1]:.0f} MB")
            print(f"Ratio: {peaks[1] / peaks[0]:.2f}")
            return
        print("| Corpus | `--min_confidence 0` | By default |\n|---|--:|--:|")
        for title, corpus in CORPORA.items():
            folder = _diacritized(args.wild / f"{corpus}.txt.xz", args.words, Path(name))
            print(
                f"| {title} | {_kept(folder, '--min_confidence=0')} | {_kept(folder)} |", flush=True
            )


if __name__ == "__main__":
    main()
