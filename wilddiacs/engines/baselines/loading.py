"""From a name and a model file to a baseline engine."""

import hashlib
from collections.abc import Callable

from wilddiacs.engines import Engine, EngineError
from wilddiacs.engines.baselines.hmm import HmmEngine
from wilddiacs.engines.baselines.lattice import LatticeEngine
from wilddiacs.engines.baselines.maxent import MaxentEngine
from wilddiacs.engines.baselines.model import BaselineModel

_CLASSES: dict[str, Callable[[BaselineModel, str], Engine]] = {
    "hmm": HmmEngine,
    "maxent": MaxentEngine,
    "lattice": LatticeEngine,
}


def load_baseline(name: str, content: bytes | None) -> Engine:
    if content is None:
        raise EngineError(
            f"the {name} engine needs --model: `python -m training.baselines` builds {name}.model"
        )
    model = BaselineModel.from_bytes(content)
    if model.engine != name:
        raise EngineError(f"the model is for --engine {model.engine}, not {name}")
    try:
        return _CLASSES[name](model, f"{name} {hashlib.sha256(content).hexdigest()[:16]}")
    except (KeyError, TypeError, ValueError) as error:
        raise EngineError(f"not a whole {name} model file: {error!r}") from error
