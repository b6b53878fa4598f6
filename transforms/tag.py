"""Asks the engine for each word's candidate analyses."""

import threading
from collections.abc import Sequence
from typing import Any, NamedTuple

import apache_beam as beam

from transforms.batch import Batch, each_batch
from transforms.errors import JobError
from transforms.store import storage
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.choosing.pronunciations import with_pronunciations
from wilddiacs.engines import DEFAULT_ENGINE, Engine, EngineError, load_engine
from wilddiacs.engines.analysis import Candidate

Candidates = list[Sequence[Candidate]]
"""Of each Arabic word of a sentence."""

# A runner may give a process many threads, but sizes it for one core. The engine computes outside
# Python's own lock, so this one keeps it to that core, as well as to one copy.
_lock = threading.RLock()
# Not `beam.utils.shared`, which drops the engine and its word cache when a stage falls idle.
_loaded: dict["EngineSpec", Engine] = {}


class EngineSpec(NamedTuple):
    """Names an engine in a job's graph. Each worker loads it for itself."""

    engine: str
    path: str | None
    identity: str
    lexicon: str | None = None


Model = EngineSpec
"""Its first name, which programs may still import."""


def find_model(
    engine: str = DEFAULT_ENGINE, path: str | None = None, lexicon: str | None = None
) -> EngineSpec:
    """Loads the model to check it. With no `path`, it is the engine's packaged one."""
    path, lexicon = (None if file is None else storage.absolute(file) for file in (path, lexicon))
    loaded = load_model(engine, path, lexicon)
    model = EngineSpec(engine, path, loaded.identity, lexicon)
    with _lock:
        _keep(model, loaded)
    return model


class Tag(beam.PTransform[Any, Any]):
    """Gives each unit its `Candidates`."""

    def __init__(self, model: EngineSpec) -> None:
        super().__init__()
        self._model = model

    def expand(self, batches: Any) -> Any:
        return batches | each_batch(tag, self._model)


def tag(batch: Batch[None], model: EngineSpec) -> Batch[Candidates]:
    units = [unit for unit, _ in batch.units]
    with _lock:
        engine = _engine(model)
        try:
            tagged = _tag(engine, [unit.sentence for unit in units])
        except MemoryError:
            raise
        except Exception:
            # A word's result does not depend on its batch, so going one by one changes nothing.
            return batch.advance("tagging", lambda unit, _: _tag(engine, [unit.sentence])[0])
    return batch.holding(list(zip(units, tagged, strict=True)))


def _tag(engine: Engine, sentences: list[Sentence]) -> list[Candidates]:
    tagged = engine.tag(sentences) if sentences else []
    if len(tagged) != len(sentences):
        raise ValueError(f"{len(tagged)} results for {len(sentences)} sentences")
    return tagged


def _engine(model: EngineSpec) -> Engine:
    if model not in _loaded:
        engine = load_model(model.engine, model.path, model.lexicon)
        if engine.identity != model.identity:
            raise JobError(f"a worker has the model {engine.identity}, not {model.identity}")
        _keep(model, engine)
    return _loaded[model]


def _keep(model: EngineSpec, engine: Engine) -> None:
    """Only the latest: a worker pool outlives its jobs."""
    _loaded.clear()
    _loaded[model] = engine


def load_model(name: str, path: str | None, lexicon: str | None = None) -> Engine:
    """`load_engine` from paths, with errors that name the flag at fault."""
    try:
        engine = load_engine(name, None if path is None else storage.read(path))
    except EngineError as error:
        raise JobError(f"--model {path}: {error}" if path else str(error)) from None
    try:
        return engine if lexicon is None else with_pronunciations(engine, storage.read(lexicon))
    except EngineError as error:
        raise JobError(f"--lexicon {lexicon}: {error}") from None
