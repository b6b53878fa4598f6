"""CAMeL's analyzer on an edited database, and its analyses as ours."""

from pathlib import Path
from typing import Any

from wilddiacs.engines import EngineError
from wilddiacs.engines.analysis import Analysis, Origin
from wilddiacs.engines.camel import edits, package
from wilddiacs.engines.camel.edits import Features

NO_LOGPROB = -99.0

_REPORTED = "asp vox mod per gen num stt cas prc3 prc2 prc1 prc0 enc0".split()  # noqa: SIM905
_NO_VALUE = None, "na", "0", "-"


def load_analyzer(path: Path, any_word_may_be_a_name: bool = False) -> Any:
    """Otherwise only a word with no other analysis is read as a name."""
    package.import_offline()
    from camel_tools.morphology.analyzer import Analyzer
    from camel_tools.morphology.database import MorphologyDB
    from camel_tools.morphology.errors import DatabaseParseError

    try:
        database = MorphologyDB(str(path))
        edits.edit_database(database)
    except (DatabaseParseError, LookupError, OSError, TypeError, ValueError) as error:
        raise EngineError(f"{path} is not a CAMeL database: {str(error)[:200]}") from error
    if not (database.stem_hash and database.prefix_suffix_compat):
        raise EngineError(f"{path} is not a whole CAMeL database: it has no stems, or no tables")
    has_backoff = edits.UNKNOWN_STEM in database.stem_hash and "PROP" in database.stem_backoffs
    backoff = "ADD_PROP" if any_word_may_be_a_name else "NOAN_PROP"
    return Analyzer(database, backoff if has_backoff else "NONE")


def convert(letters: str, found: Features) -> tuple[Analysis, bool]:
    """Our analysis of the written letters, and whether CAMeL's has the same letters."""
    form, as_written = edits.make_form(letters, found)
    unknown = found.get("source") == "backoff"
    return Analysis(
        form,
        Origin.GUESS if unknown else Origin.ANALYZER,
        float(found.get("pos_lex_logprob", NO_LOGPROB)),
        float(found.get("lex_logprob", NO_LOGPROB)),
        unknown,
        found["lex"],
        found.get("pos", ""),
        tuple((name, found[name]) for name in _REPORTED if found.get(name) not in _NO_VALUE),
    ), as_written
