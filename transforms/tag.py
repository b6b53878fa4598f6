"""Asks the engine for each word's candidate analyses."""

import threading
import time
from typing import NamedTuple

from apache_beam.pvalue import PCollection

from transforms.batch import Batch, BatchStep, each_batch
from transforms.errors import JobError
from transforms.store import storage
from wilddiacs.choosing import stages
from wilddiacs.choosing.engine_options import EngineOptions
from wilddiacs.choosing.stages import Tagged
from wilddiacs.engines import DEFAULT_ENGINE, Engine, EngineError

# A worker pool outlives its jobs. Loading an engine drops those that have been idle for this long.
_IDLE_SECONDS = 120

# A runner may give a process many threads, but sizes it for one core. The engine computes outside
# Python's own lock, so this one keeps it to that core, as well as to one copy.
_lock = threading.RLock()
# Each engine, and when it was last used. `beam.utils.shared` would drop an engine and its word
# cache whenever a stage falls idle.
_loaded: dict["EngineSpec", tuple[Engine, float]] = {}


class EngineSpec(NamedTuple):
    """Names an engine in a job's graph. Each worker loads it for itself."""

    engine: str
    path: str | None
    identity: str
    lexicon: str | None = None
    encoder: str | None = None

    @property
    def options(self) -> EngineOptions:
        return EngineOptions(self.engine, self.path, *self[3:])


Model = EngineSpec
"""Its first name, which programs may still import."""


def find_model(
    engine: str = DEFAULT_ENGINE, path: str | None = None, lexicon: str | None = None
) -> EngineSpec:
    """Loads the model to check it. With no `path`, it is the engine's packaged one."""
    return find_engine(EngineOptions(engine, path, lexicon))


def find_engine(options: EngineOptions) -> EngineSpec:
    """`find_model`, for a command's options."""
    options = options._replace(**{name: storage.absolute(p) for name, p in options.paths.items()})
    engine = load(options)
    spec = EngineSpec(options.engine, options.model, engine.identity, *options[2:])
    with _lock:
        _keep(spec, engine)
    return spec


def load(options: EngineOptions) -> Engine:
    """From local or remote files."""
    try:
        return options.load(storage.read)
    except EngineError as error:
        raise JobError(str(error)) from None


class Tag(BatchStep[None, Tagged]):
    """Gives each unit the candidates of its words."""

    def __init__(self, model: EngineSpec) -> None:
        super().__init__()
        self._model = model

    def expand(self, batches: PCollection[Batch[None]]) -> PCollection[Batch[Tagged]]:
        return each_batch(batches, tag, self._model)


def tag(batch: Batch[None], model: EngineSpec) -> Batch[Tagged]:
    with _lock:
        engine = _loaded[model][0] if model in _loaded else _load_on_worker(model)
        tagged = stages.tag([unit.sentence for unit, _ in batch.units], engine)
        _loaded[model] = engine, time.monotonic()
    return batch.with_results(tagged)


def _load_on_worker(spec: EngineSpec) -> Engine:
    engine = load(spec.options)
    if engine.identity != spec.identity:
        raise JobError(f"a worker has the model {engine.identity}, not {spec.identity}")
    _keep(spec, engine)
    return engine


def _keep(spec: EngineSpec, engine: Engine) -> None:
    now = time.monotonic()
    for other, (_, used) in list(_loaded.items()):
        if now - used > _IDLE_SECONDS:
            del _loaded[other]
    _loaded[spec] = engine, now
