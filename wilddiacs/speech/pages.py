"""The export's two pages: where the words went, and the script to print."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import IO, Any

from wilddiacs.speech import reasons
from wilddiacs.speech.duration import in_words
from wilddiacs.speech.manifests import Format, Utterance

REPORT = "export.html"
SCRIPT_ROWS = 20_000
"""About forty hours. A browser cannot lay out a whole corpus."""


def _template(name: str) -> Any:
    # Imported late: only the workers that write a page need it.
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("wilddiacs.speech", "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(figure="{:,}".format, length=in_words)
    return environment.get_template(name)


def report(summary: Mapping[str, Any], examples: Mapping[str, Sequence[str]]) -> str:
    """`summary` is `export.json`. `examples` has rows by reason, and the kept under "kept"."""
    lost = sorted(summary["dropped_words"], key=lambda reason: -summary["dropped_words"][reason])
    page: str = _template("export.html").render(
        summary=summary,
        lost=[reason for reason in lost if summary["dropped"][reason]],
        examples=examples,
        meanings=reasons.MEANINGS,
        flags=reasons.FLAGS,
        share=lambda words: 100 * words / max(summary["words"], 1),
    )
    return page


def _write_script(file: IO[bytes], rows: Iterable[Utterance], _: str) -> None:
    shown = islice(rows, SCRIPT_ROWS + 1)
    for piece in _template("script.html").generate(rows=shown, most=SCRIPT_ROWS):
        file.write(piece.encode())


SCRIPT = Format("script", "html", _write_script)
