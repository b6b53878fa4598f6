"""The review page: one file, with its rows, its style and its scripts inside."""

import hashlib
from collections.abc import Sequence

import jinja2

from wilddiacs.arabic import hints, script, wellformed
from wilddiacs.review import corrections
from wilddiacs.review.doubts import Row, Word
from wilddiacs.speech import respelling


def write(rows: Sequence[tuple[Row, list[Word]]], name: str) -> bytes:
    """`name` is the page's title, and opens the names of the files that it saves."""
    forms: dict[str, int] = {}

    def packed(word: Word) -> list[object]:
        """As `work.js` unpacks it. The writer's word is "" if it shows nothing new."""
        readings = [forms.setdefault(reading, len(forms)) for reading in word.readings]
        written = word.written
        if written and not hints.has_marks(written) and written == script.strip_marks(word.text):
            written = ""
        return [round(1000 * (1 - word.confidence)), int(word.is_doubtful), written, *readings]

    texts = "\n".join(f"{row.id} {row.text}" for row, _ in rows)
    data = {
        "name": name,
        "key": hashlib.sha256(texts.encode()).hexdigest()[:12],
        "rows": [
            [r.id, r.text, r.written, r.source, list(map(packed, words))] for r, words in rows
        ],
        "forms": list(forms),
        "letters": script.LETTERS + "".join(respelling.FOREIGN_SOUNDS),
        "sunLetters": script.SUN_LETTERS,
        "invisible": script.INVISIBLE,
        # JavaScript has no possessive quantifier.
        "wellFormed": wellformed.WORD.pattern.replace("*+", "*"),
        "silent": wellformed.SILENT.pattern,
        "verdicts": corrections.VERDICTS,
        "separators": corrections.SEPARATORS,
    }
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("wilddiacs.review", "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": ",:"}
    return environment.get_template("page.html").render(name=name, data=data).encode()
