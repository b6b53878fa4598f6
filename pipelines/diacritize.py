"""Diacritizes an Arabic corpus, guided by the marks that its writers left."""

import sys
from collections.abc import Sequence

from pipelines.launch import cli, cloud
from pipelines.launch.corpus_job import CorpusJob
from transforms.detect import Detect
from transforms.edit import Edit
from transforms.rerank import Rerank
from transforms.study_hints import StudyHints
from transforms.tag import Tag, find_model
from wilddiacs.arabic.context import Context
from wilddiacs.engines import DEFAULT_ENGINE, ENGINE_HELP, ENGINES

_DECIDE_THE_RESULTS = "engine", "only_wild", "context", "restore_spelling", "word_details"


def _parser() -> cli.Parser:
    parser = cli.Parser("python -m pipelines.diacritize", __doc__)
    parser.add_folders()
    parser.add_argument("--engine", choices=ENGINES, default=DEFAULT_ENGINE, help=ENGINE_HELP)
    parser.add_argument(
        "--model", type=cli.path, help="a model file, local or gs:// (default: the packaged one)"
    )
    parser.add_argument(
        "--lexicon", type=cli.path, help="your own pronunciations, a marked word to a line"
    )
    parser.add_switch("--restore_spelling", "also mend hamza, final ya and ta marbuta")
    parser.add_switch("--word_details", "also write each word's place, confidence and runners-up")
    parser.add_switch("--only_wild", "keep only the lines that carry WildDiacs")
    parser.add_argument(
        "--context",
        choices=[context.value for context in Context],
        default=Context.FULL.value,
        help="edit each word for no context, as if alone, or in its sentence (default: full)",
    )
    parser.add_reading()
    return parser


def _diacritize(argv: Sequence[str] | None) -> int:
    given, options = _parser().parse(argv)
    cloud.check([*given.input, given.output, *filter(None, [given.model, given.lexicon])], options)
    job = CorpusJob(given, options)
    model = find_model(given.engine, given.model, given.lexicon)
    edit = Edit(Context(given.context), given.restore_spelling, given.word_details)
    study = StudyHints(model, Context(given.context), job.text_bytes, given.restore_spelling)
    steps = [Detect(given.only_wild), Tag(model), Rerank(), edit, study]
    chosen = {name: getattr(given, name) for name in _DECIDE_THE_RESULTS}
    return job.run(steps, {"command": "diacritize", "model": model.identity, "options": chosen})


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit status."""
    return cli.run_command(lambda: _diacritize(argv))


if __name__ == "__main__":
    sys.exit(main())
