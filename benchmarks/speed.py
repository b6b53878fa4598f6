"""Our speed, memory and accuracy beside the peers', in one run. Prints Markdown."""

import json
import lzma
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import Usage, measure
from benchmarks.peers import AS_INSTALLED, PEERS
from wilddiacs.arabic import tokens
from wilddiacs.arguments import OneLineParser

_SCORES = {"wild2max-dev": "strict", "wikinewsmax-dev": "all tokens"}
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

    def job(self, text: Path, words: int, workers: int) -> Usage:
        output = tempfile.mkdtemp(dir=self._folder)
        flags = [f"--input={text}", f"--output={output}", f"--direct_num_workers={workers}"]
        return self.filter(["pipelines.diacritize", "--runner=DirectRunner", *flags], text, words)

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
    add("--fastest_every", type=int, default=1, help="the same for the fastest peer")
    add("--turns", type=int, default=3, help="the job and the library run so many times")
    add("--scale", type=int, default=10, help="also run the job on so many times the words")
    add("--eval", type=Path, help="the folder with score.py and the development sets")
    add("--plot", type=Path, help="where to draw accuracy against speed; needs --eval")
    args = parser.parse_args()
    filters = {"library": ["wilddiacs"]} | {peer: ["benchmarks.peers", peer] for peer in PEERS}

    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(args.text, Path(folder))
        text, words = bench.sample(args.words)
        # They take turns, since a shared machine's speed drifts by more than they differ.
        turns = [
            {f"job, {n} worker{'s' * (n > 1)}": bench.job(text, words, n) for n in (2, 1)}
            | {"library": bench.filter(filters["library"], text, words)}
            for _ in range(args.turns)
        ]
        rows = {name: _median([turn[name] for turn in turns]) for name in turns[0]}
        for peer in PEERS:
            every = args.fastest_every if peer == PEERS[0] else args.every
            usage = bench.filter(filters[peer], *bench.sample(args.words, every))
            # Start-up would weigh unfairly on a sample, so a peer's is not counted.
            start = bench.cold_start(filters[peer])
            rows[peer] = usage._replace(cpu=usage.cpu - start.cpu, wall=usage.wall - start.wall)
        bench.filter(["benchmarks.network"], text, words)
        seconds = float(bench.output.read_text())
        rows["bare network"] = Usage(words, seconds, seconds, float("nan"))
        if args.scale > 1:
            rows[f"job, 2 workers, {args.scale} times the text"] = bench.job(
                *bench.sample(args.scale * args.words), 2
            )
        cold = bench.cold_start(filters["library"])

    scores = {
        name: _score(args.eval, filters[name])
        for name in filters
        if args.eval and AS_INSTALLED not in name
    }
    _print(rows, scores, cold)
    if args.plot and scores:
        _plot(rows, scores, args.plot)


def _median(runs: list[Usage]) -> Usage:
    return sorted(runs, key=lambda usage: usage.cpu)[len(runs) // 2]


def _score(folder: Path, arguments: list[str]) -> list[float]:
    command = shlex.join([sys.executable, "-m", *arguments]) + " < {in} > {out}"
    sets = [str(folder / f"{name}.tsv") for name in _SCORES]
    printed = subprocess.check_output(
        [sys.executable, folder / "score.py", *sets, "--run", command]
    )
    return [result[_SCORES[result["set"]]] for result in map(json.loads, printed.splitlines())]


def _print(rows: dict[str, Usage], scores: dict[str, list[float]], cold: Usage) -> None:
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
    one, two, library = rows["job, 1 worker"], rows["job, 2 workers"], rows["library"]
    print(f"\n- The job takes {one.cpu / library.cpu - 1:.0%} more CPU time than the library.")
    print(f"- Two workers are {one.wall / two.wall:.2f} times as fast as one.")
    for large in (usage for name, usage in rows.items() if name.endswith("times the text")):
        print(
            f"- {large.words:,} words take {two.speed / large.speed:.2f} times the time per word",
            end="",
        )
        print(f" and {large.peak_mib / two.peak_mib:.2f} times the memory.")
    print(f"- The filter answers one sentence {cold.wall:.2f} s after a cold start.")


def _plot(rows: dict[str, Usage], scores: dict[str, list[float]], path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator

    axes = (figure := Figure(figsize=(6, 3.5), layout="constrained")).subplots()
    for name, (_, accuracy) in scores.items():
        label, row = (
            ("WildDiacs, whole job", "job, 2 workers") if name == "library" else (name, name)
        )
        axes.scatter(rows[row].speed, accuracy, color="C3" if name == "library" else "C0")
        axes.annotate(
            label, (rows[row].speed, accuracy), (0, 7), textcoords="offset points", ha="center"
        )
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
