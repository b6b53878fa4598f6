"""How many numbers of real sentences are said wholly right, with their counted nouns."""

import argparse
import lzma
import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import wilddiacs
from wilddiacs.arabic import script, tokens
from wilddiacs.choosing.engine_options import EngineOptions

LABELS = Path(__file__).with_name("numbers.tsv")
_WASLA_VOWEL = re.compile(f"(?<= ا)[{script.SHORT_VOWELS}]")


def labelled(wild: Path) -> Iterator[tuple[str, str, list[str]]]:
    """Each sentence's corpus, its text, and its labels."""
    lines = LABELS.read_text("utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    for corpus, group in groupby(rows, lambda row: row[0]):
        wanted = {int(row[1]): row[2:] for row in group}
        with lzma.open(wild / f"{corpus}.txt.xz", "rt", encoding="utf-8", newline="\n") as file:
            for number, line in enumerate(file, 1):
                if number in wanted:
                    span, *labels = wanted[number]
                    yield corpus, line[slice(*map(int, span.split("-")))], labels


def _words(text: str) -> str:
    """Every mark counts, but for the vowel that a wasla has after a pause."""
    return _WASLA_VOWEL.sub("", " ".join(["", *tokens.WORD.findall(text), ""]))


def missed(spoken: str, labels: list[str]) -> Iterator[str]:
    """The labels whose words are not in the spoken text, in their order."""
    said = _words(spoken)
    for label in labels:
        right = next((w for w in map(_words, label.split("|")) if w in said), None)
        if right is None:
            yield label
        else:
            said = " " + said.partition(right)[2]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wild", type=Path, required=True, help="the folder of NAME.txt.xz")
    EngineOptions.add_to(parser)
    args = parser.parse_args()
    engine = EngineOptions.from_arguments(args).load()
    sentences, numbers, wrong = Counter[str](), Counter[str](), Counter[str]()
    for corpus, text, labels in labelled(args.wild):
        errors = len(list(missed(wilddiacs.spoken_text(text, engine=engine), labels)))
        for name in corpus, "All":
            sentences[name] += 1
            numbers[name] += len(labels)
            wrong[name] += errors
    print("| Corpus | Sentences | Numbers | Wholly right |\n|---|--:|--:|--:|")
    for name in sorted(sentences, key=lambda name: name == "All"):
        share = 1 - wrong[name] / numbers[name]
        print(f"| {name} | {sentences[name]} | {numbers[name]} | {share:.1%} |")


if __name__ == "__main__":
    main()
