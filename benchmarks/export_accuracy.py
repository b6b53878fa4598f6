"""How many of a reference's words the export keeps at a threshold, and how many are right."""

import argparse
import difflib
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq

from benchmarks.export_yield import run
from transforms.export.run import Run
from wilddiacs.arabic import tokens
from wilddiacs.choosing.engine_options import EngineOptions
from wilddiacs.evaluation import references
from wilddiacs.evaluation.words import judge, skeleton
from wilddiacs.speech.rows import split_id

Place = tuple[int, int]
"""A line from 0, and an offset in it."""


def _sentences(folder: Path) -> dict[str, tuple[Place, dict[str, Any]]]:
    opened, found = Run.open(str(folder)), {}
    ends: dict[int, int] = {}
    for record in (record for part in opened.parts() for record in opened.records(part)):
        line = record["line"] - 1
        found[record["id"]] = (line, ends.get(line, 0)), record
        ends[line] = ends.get(line, 0) + len(record["text"])
    return found


def kept_words(folder: Path, export: Path) -> Iterator[tuple[Place, str]]:
    """Each written word of a kept row, as the row says it.

    One that is said in other letters, such as an abbreviation, is given as the run marked it.
    """
    sentences = _sentences(folder)
    for row in pq.read_table(export / "rows.parquet").to_pylist():
        name, span = split_id(row["id"])
        (line, offset), record = sentences[name]
        start, end = span or (0, len(record["text"]))
        pairs = zip(
            tokens.WORD.finditer(record["text"]),
            tokens.WORD.findall(record["diacritized"]),
            strict=True,
        )
        own = [(word.start(), marked) for word, marked in pairs if start <= word.start() < end]
        words, said = [marked for _, marked in own], tokens.WORD.findall(row["full_text"])
        matcher = difflib.SequenceMatcher(
            None, list(map(skeleton, words)), list(map(skeleton, said))
        )
        for i, j, size in matcher.get_matching_blocks():
            words[i : i + size] = said[j : j + size]
        yield from (((line, offset + at), word) for (at, _), word in zip(own, words, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--reference", type=Path, required=True, help="wikinewsmax-dev.tsv")
    parser.add_argument("--min_confidence", nargs="+", default=["0", "0.9", "0.95"])
    EngineOptions.add_to(parser)
    args = parser.parse_args()
    engine = [f"--{k}={v}" for k, v in EngineOptions.from_arguments(args)._asdict().items() if v]
    reference = references.parse(args.reference.name, args.reference.read_bytes())
    items = [item for item in reference.items if tokens.WORD.fullmatch(reference.written(item))]
    print("| `--min_confidence` | Words kept | Right, leniently |\n|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        text, folder, export = (Path(name, part) for part in ("text.txt", "run", "voice"))
        text.write_text("".join(f"{line}\n" for line in reference.lines), "utf-8")
        run("diacritize", "--input", text, "--output", folder, "--format=text", *engine)
        for threshold in args.min_confidence:
            flags = "--overwrite", f"--min_confidence={threshold}"
            run("export", "--input", folder, "--output", export, *flags)
            kept = dict(kept_words(folder, export))
            right = [
                judge(
                    word, item.answers, reference.lines[item.line].startswith(" ا", item.end)
                ).lenient
                for item in items
                if (word := kept.get((item.line, item.start)))
            ]
            share, accuracy = len(right) / len(items), sum(right) / max(len(right), 1)
            print(f"| {threshold} | {share:.1%} | {accuracy:.1%} |", flush=True)


if __name__ == "__main__":
    main()
