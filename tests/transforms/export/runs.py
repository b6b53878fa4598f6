"""Finished runs with sentences of our own, and the export command on them."""

import gzip
import itertools
import json

from pipelines.export import main
from transforms.store import storage
from transforms.store.folder import Folder, part_name
from transforms.store.schemas import FORMAT_VERSION, SENTENCE, AvroBuffer

_VERBS = "كَتَبَ قَرَأَ حَفِظَ سَمِعَ فَهِمَ شَرَحَ"
_SUBJECTS = "الطَّالِبُ الْوَزِيرُ الشَّيْخُ الْغَرِيبُ الضَّيْفُ الْجَارُ"
_OBJECTS = "الدَّرْسَ الْقِصَّةَ الْخَبَرَ كِتَابًا حَدِيثًا"
SENTENCES = [
    " ".join(words) + "."
    for words in itertools.product(*map(str.split, (_VERBS, _SUBJECTS, _OBJECTS)))
]


def make_run(root, *parts):
    """A part is a list of sentences: each a text, or a text and the fields that differ."""
    folder = Folder(str(root))
    for number, sentences in enumerate(parts):
        file = AvroBuffer(SENTENCE)
        file.extend(_record(f"{number}-{row}", given) for row, given in enumerate(sentences))
        storage.write(folder.sentences(part_name(number, 0)), file.to_bytes())
    run = {
        "wilddiacs": "0.1.0",
        "format_version": FORMAT_VERSION,
        "command": "diacritize",
        "parts": len(parts),
        "counts": {"sentences": sum(map(len, parts))},
    }
    storage.write(folder.run, json.dumps(run).encode())
    return root


def _record(name, given):
    text, fields = (given, {}) if isinstance(given, str) else given
    return {
        **dict.fromkeys(("line", "sentence", "words", "unknown_words"), 1),
        "respelled_words": 0,
        "id": name,
        "source": "corpus",
        "doc_id": name,
        "text": text,
        "diacritized": text,
        "has_wild_diacritics": True,
        "well_formed": True,
        "confidence": 1.0,
    } | fields


def export(run, output, *flags):
    assert status(run, output, *flags) == 0
    return json.loads((output / "export.json").read_text())


def status(run, output, *flags):
    return main([f"--input={run}", f"--output={output}", "--direct_num_workers=1", *flags])


def lines(path):
    return path.read_text("utf-8").splitlines()


def dropped(output):
    """The ids under each reason."""
    found = {}
    for path in sorted(output.glob("dropped/*/*")):
        rows = gzip.decompress(path.read_bytes()).splitlines()
        found.setdefault(path.parent.name, []).extend(json.loads(row)["id"] for row in rows)
    return found
