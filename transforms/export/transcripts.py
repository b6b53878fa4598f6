"""Gives back the manifests of recordings that exist, with spoken text where a trainer reads it."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import apache_beam as beam

from transforms.export.plan import TRANSCRIPTS, Plan
from transforms.store import storage
from transforms.store.folder import Folder
from wilddiacs.arabic.tokens import split_sentences
from wilddiacs.corpora import ReadOptions, read_blocks
from wilddiacs.corpora.records import Replace
from wilddiacs.speech.spoken import Speaker


class SayTranscripts(beam.PTransform[Any, Any]):
    """Starts when its input's one element comes. Gives what `export.json` says of each manifest."""

    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self._plan = plan

    def expand(self, ready: Any) -> Any:
        listed = ready | "List" >> beam.FlatMap(_list, self._plan)
        return listed | "Spread" >> beam.Reshuffle() | "Write" >> beam.FlatMap(_write, self._plan)


def _list(_: Any, plan: Plan) -> Iterator[tuple[int, str, str]]:
    """Each manifest's run, its path, and the name that it gets here."""
    for number, run in enumerate(plan.runs):
        folder = Folder(run.root).manifests
        for file in storage.walk(folder):
            name = file.path.removeprefix(f"{folder}/")
            yield number, file.path, f"run{number + 1}/{name}" if number else name


def _write(manifest: tuple[int, str, str], plan: Plan) -> Iterator[Any]:
    number, path, name = manifest
    run = plan.runs[number]
    unsaid: list[str] = []
    speaker = Speaker(run.expansions | plan.expansions, is_transcript=True)

    def say(clip: str, text: str, complain: Callable[[str], None] = unsaid.append) -> str:
        said = [speaker.say(sentence) for sentence in split_sentences(text)]
        for reason in [reason for _, reason in said if reason][:1]:
            complain(json.dumps({"clip": clip, "reason": reason, "text": text}, ensure_ascii=False))
        return plan.said(" ".join(spoken for spoken, _ in said if spoken)) or text

    def transcribe(clip: str, text: str) -> str:
        return plan.ipa(say(clip, text, lambda _: None))

    as_text, as_phonemes, complaints = (f"{plan.root}/{folder}/{name}" for folder in TRANSCRIPTS)
    if not _normalize(path, run.reading, say, as_text, plan):
        return
    if plan.phonemes:
        _normalize(path, run.reading, transcribe, as_phonemes, plan)
    if unsaid:
        plan.claim.write(f"{complaints}.jsonl", "".join(f"{row}\n" for row in unsaid).encode())
    yield {"file": name, "unsaid": len(unsaid)}


def _normalize(path: str, reading: ReadOptions, replace: Replace, target: str, plan: Plan) -> bool:
    """False for a file with no column to rewrite, such as subtitles."""
    blocks = read_blocks(path, partial(storage.open_binary, path), reading)
    stretches = (b.manifest.normalize for b in blocks if b.manifest and b.manifest.normalize)
    if (first := next(stretches, None)) is None:
        return False
    with plan.claim.create(target) as file:
        file.write(first(replace))
        for normalize in stretches:
            file.write(normalize(replace))
    return True
