"""Diacritizes an Arabic corpus, guided by the marks that its writers left."""

import sys
from collections.abc import Sequence

from pipelines.launch import cli, cloud
from pipelines.launch.corpus_job import CorpusJob, Step
from transforms.detect import Detect
from transforms.edit import Edit
from transforms.rerank import Rerank
from transforms.store import storage
from transforms.study_hints import StudyHints
from transforms.tag import Tag, find_engine
from wilddiacs import arguments
from wilddiacs.arabic.context import Context
from wilddiacs.choosing.engine_options import EngineOptions
from wilddiacs.choosing.pronunciations import parse_lexicon

_DECIDE_THE_RESULTS = "only_wild", "context", "restore_spelling", "word_details"


def _parser() -> cli.Parser:
    parser = cli.Parser("wilddiacs diacritize", __doc__)
    parser.add_folders()
    EngineOptions.add_to(parser)
    parser.add_switch("--restore_spelling", arguments.RESTORE_SPELLING_HELP)
    parser.add_switch("--word_details", "also write each word's place, confidence and runners-up")
    parser.add_switch("--only_wild", "keep only the lines that carry WildDiacs")
    arguments.add_context(parser)
    parser.add_reading()
    return parser


def _diacritize(argv: Sequence[str] | None) -> int:
    given, options = _parser().parse(argv)
    engine = EngineOptions.from_arguments(given)
    cloud.check([*given.input, given.output, *engine.paths.values()], options)
    job = CorpusJob(given, options)
    model = find_engine(engine)
    edit = Edit(Context(given.context), given.restore_spelling, given.word_details)
    study = StudyHints(model, Context(given.context), job.text_bytes, given.restore_spelling)
    steps: list[Step] = [Detect(given.only_wild), Tag(model), Rerank(), edit, study]
    chosen = {"engine": engine.engine} | {
        name: getattr(given, name) for name in _DECIDE_THE_RESULTS
    }
    description = {"command": "diacritize", "model": model.identity, "options": chosen}
    # The export says them, so the run keeps them.
    if model.lexicon and (expansions := parse_lexicon(storage.read(model.lexicon)).expansions):
        description["expansions"] = expansions
    return job.run(steps, description)


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit status."""
    return cli.run_command(lambda: _diacritize(argv))


if __name__ == "__main__":
    sys.exit(main())
