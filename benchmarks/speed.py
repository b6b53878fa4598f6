"""Our speed, memory and accuracy beside the peers', in one run. Prints Markdown."""

import argparse
import json
import lzma
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from benchmarks.measure import Usage, measure
from benchmarks.peers import AS_INSTALLED, PEERS
from wilddiacs.arabic import tokens
from wilddiacs.arguments import OneLineParser

_SCORES = {"wild2max-dev": "strict", "wikinewsmax-dev": "all tokens"}
_TRANSFORMER = "--engine=transformer"
_LESS, _MORE = ", less text", ", more text"
_ONE_SENTENCE = "وصل القطار إلى المحطة.\n"


class Bench:
    def __init__(self, texts: list[Path], folder: Path) -> None:
        self._texts, self._folder = texts, folder
        self.output = folder / "output.txt"

    def sample(self, words: int, every: int = 1) -> tuple[Path, int]:
        """Every so many lines of the texts' first `words` words, and how many words they have."""
        path, seen, kept = self._folder / f"{words}-{every}.txt", 0, 0
        with path.open("w", encoding="utf-8") as file:
            for number, line in enumerate(self._lines()):
                size = len(tokens.WORD.findall(line))
                if number % every == 0:
                    file.write(line)
                    kept += size
                if (seen := seen + size) >= words:
                    return path, kept
        raise SystemExit(f"the texts have {seen:,} words, and {words:,} are needed")

    def filter(self, arguments: list[str], text: Path, words: int) -> Usage:
        return measure(arguments, words, text, self.output)

    def cold_start(self, arguments: list[str]) -> Usage:
        (text := self._folder / "sentence.txt").write_text(_ONE_SENTENCE, "utf-8")
        return _median([self.filter(arguments, text, len(_ONE_SENTENCE.split())) for _ in range(5)])

    def peer(self, name: str, text: Path, words: int) -> Usage:
        """Start-up would weigh unfairly on a sample, so a peer's is not counted."""
        usage = self.filter(arguments := ["benchmarks.peers", name], text, words)
        start = self.cold_start(arguments)
        return usage._replace(cpu=usage.cpu - start.cpu, wall=usage.wall - start.wall)

    def job(self, text: Path, words: int, workers: int, *flags: str) -> Usage:
        with tempfile.TemporaryDirectory(dir=self._folder) as output:
            flags += f"--input={text}", f"--output={output}", f"--direct_num_workers={workers}"
            return self.filter(
                ["pipelines.diacritize", "--runner=DirectRunner", *flags], text, words
            )

    def _lines(self) -> Iterator[str]:
        for path in self._texts:
            with (lzma.open if path.suffix == ".xz" else open)(
                path, "rt", encoding="utf-8"
            ) as file:
                yield from (line for line in file if not line.startswith(("<doc", "</doc")))


def main() -> None:
    parser = OneLineParser("benchmarks.speed", __doc__)
    add = parser.add_argument
    add("--text", type=Path, nargs="+", required=True, help="UTF-8 text, plain or .xz")
    add("--words", type=int, default=1_000_000)
    add("--every", type=int, default=20, help="the slower peers read every so many lines")
    add("--fastest_every", type=int, default=5, help="the same for the fastest peer")
    add("--turns", type=int, default=3, help="it, the job and the library run so many times")
    add("--scale", type=int, default=10, help="also run the job on so many times more and less")
    add("--transformer_every", type=int, default=5, help="that engine's sample; 0 leaves it out")
    add("--eval", type=Path, help="the folder with score.py and the development sets")
    add("--plot", type=Path, help="where to draw accuracy against speed; needs --eval")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(args.text, Path(folder))
        rows = _run(bench, args)
        engines = {"neural": ["wilddiacs"]}
        if args.transformer_every:
            engines["transformer"] = ["wilddiacs", _TRANSFORMER]
        starts = {name: bench.cold_start(arguments) for name, arguments in engines.items()}

    peers = {peer: ["benchmarks.peers", peer] for peer in PEERS if AS_INSTALLED not in peer}
    scored = {_job(name, 2): arguments for name, arguments in engines.items()} | peers
    scores = {name: _score(args.eval, arguments) for name, arguments in scored.items() if args.eval}
    _print_table(rows, scores)
    _print_ratios(rows, starts)
    if args.plot and scores:
        _plot(rows, scores, args.plot)


def _job(engine: str, workers: int, text: str = "") -> str:
    return f"{engine}, {workers} worker{'s' * (workers > 1)}{text}"


def _run(bench: Bench, args: argparse.Namespace) -> dict[str, Usage]:
    text, for_fastest = bench.sample(args.words), bench.sample(args.words, args.fastest_every)
    # They take turns, since a shared machine's speed drifts by more than they differ.
    turns = [
        {_job("neural", n): bench.job(*text, n) for n in (1, 2)}
        | {"neural, library": bench.filter(["wilddiacs"], *text)}
        | {PEERS[0]: bench.peer(PEERS[0], *for_fastest)}
        for _ in range(args.turns)
    ]
    rows = {name: _median([turn[name] for turn in turns]) for name in turns[0]}
    peers = {PEERS[0]: rows.pop(PEERS[0])}
    bench.filter(["benchmarks.network"], *text)
    seconds = float(bench.output.read_text())
    rows["neural, bare network"] = Usage(text[1], seconds, seconds, float("nan"))
    if args.scale > 1:
        less, more = bench.sample(args.words // args.scale), bench.sample(args.words * args.scale)
        rows[_job("neural", 2, _LESS)] = bench.job(*less, 2)
        rows |= {_job("neural", n, _MORE): bench.job(*more, n) for n in (1, 2)}
    if args.transformer_every:
        # The first start on a machine fetches and converts the encoder.
        bench.filter(["wilddiacs", _TRANSFORMER], *bench.sample(1))
        sample = bench.sample(args.words, args.transformer_every)
        rows[_job("transformer", 2)] = bench.job(*sample, 2, _TRANSFORMER)
    sample = bench.sample(args.words, args.every)
    return rows | peers | {peer: bench.peer(peer, *sample) for peer in PEERS[1:]}


def _median(runs: list[Usage]) -> Usage:
    return sorted(runs, key=lambda usage: usage.cpu)[len(runs) // 2]


def _score(folder: Path, arguments: list[str]) -> list[float]:
    command = shlex.join([sys.executable, "-m", *arguments]) + " < {in} > {out}"
    sets = [str(folder / f"{name}.tsv") for name in _SCORES]
    printed = subprocess.check_output(
        [sys.executable, folder / "score.py", *sets, "--run", command]
    )
    return [result[_SCORES[result["set"]]] for result in map(json.loads, printed.splitlines())]


def _print_table(rows: dict[str, Usage], scores: dict[str, list[float]]) -> None:
    fastest = max(rows[peer].speed for peer in PEERS)
    titles = (
        "Words",
        "Words per CPU second",
        "Times the fastest peer",
        "Wall, s",
        "Peak, MiB",
        *_SCORES,
    )
    print("| | " + " | ".join(titles) + " |\n|---|" + "---:|" * len(titles))
    for name, usage in rows.items():
        cells = (
            f"{usage.words:,}",
            f"{usage.speed:,.0f}",
            f"{usage.speed / fastest:.2f}",
            f"{usage.wall:.1f}",
        )
        peak = f"{usage.peak_mib:.0f}".replace("nan", "")
        print("|", " | ".join([name, *cells, peak, *map(str, scores.get(name, ["", ""]))]), "|")


def _print_ratios(rows: dict[str, Usage], starts: dict[str, Usage]) -> None:
    one, library = rows[_job("neural", 1)], rows["neural, library"]
    print(f"\n- The job takes {one.cpu / library.cpu - 1:.0%} more CPU time than the library.")
    for text in "", _MORE:
        if alone := rows.get(_job("neural", 1, text)):
            ratio = alone.wall / rows[_job("neural", 2, text)].wall
            print(f"- On {alone.words:,} words, two workers are {ratio:.2f} times as fast as one.")
    sizes = filter(None, (rows.get(_job("neural", 2, text)) for text in (_LESS, "", _MORE)))
    for small, large in pairwise(sizes):
        ratio = large.peak_mib / small.peak_mib
        print(f"- {large.words:,} words take {ratio:.2f} times the memory of {small.words:,}.")
    for engine, start in starts.items():
        print(f"- With `{engine}`, the filter starts and answers a sentence in {start.wall:.1f} s.")


def _plot(rows: dict[str, Usage], scores: dict[str, list[float]], path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator

    axes = (figure := Figure(figsize=(6, 3.5), layout="constrained")).subplots()
    for name, (_, accuracy) in scores.items():
        is_ours, point = name not in PEERS, (rows[name].speed, accuracy)
        label = f"WildDiacs, {name.partition(',')[0]}" if is_ours else name
        axes.scatter(*point, color="C3" if is_ours else "C0")
        axes.annotate(label, point, (0, 7), textcoords="offset points", ha="center")
    axes.set(
        xscale="log", xlabel="Words per CPU second", ylabel="WikiNewsMaxDiacs dev, % of tokens"
    )
    axes.margins(0.2)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.minorticks_off()
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    main()
