"""An engine gives each word its scored analyses. Ranking and editing are the same for all."""

from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines.analysis import Candidate

DEFAULT_ENGINE = "neural"
BASELINES = "hmm", "maxent", "lattice"
ENGINES = {
    DEFAULT_ENGINE: "fast, and its model is packaged",
    "transformer": "the most accurate, and many times slower; fetches a 1.1 GB encoder once",
    "syntax": "a second pass of grammar rules, which gains nothing with the packaged model",
    "camel": "the method of Elgamal et al. on CAMeL Tools, with lemmas",
    "hmm": "a baseline of word bigrams, needs a --model",
    "maxent": "a baseline that classifies letters, needs a --model",
    "lattice": "a baseline over words and their stems, needs a --model",
}
"""Each engine's name, and what `--help` says of it."""
ENGINE_HELP = (
    "; ".join(f"{name} ({about})" for name, about in ENGINES.items())
    + f". Default: {DEFAULT_ENGINE}"
)


class EngineError(Exception):
    """An engine cannot be loaded. The message is one line."""


class Engine(Protocol):
    @property
    def identity(self) -> str:
        """Names the engine and its model. Equal identities give equal results."""

    def tag(self, sentences: Sequence[Sentence]) -> list[list[Sequence[Candidate]]]:
        """For each sentence, the candidates of each Arabic word: at least one, in any order."""


def load_engine(
    name: str = DEFAULT_ENGINE, model: bytes | None = None, *, encoder: str | Path | None = None
) -> Engine:
    """`model` is the content of a model file; `docs/usage.md` says what each engine takes.

    `encoder` is a folder with the transformer's pretrained encoder, which is otherwise fetched.
    """
    if name not in ENGINES:
        raise EngineError(f"no engine is named {name!r}: choose from {', '.join(ENGINES)}")
    if encoder is not None and name != "transformer":
        raise EngineError("--encoder is only for --engine transformer")
    # Imported late, so that each engine's libraries cost only those who use it.
    if name == "camel":
        from wilddiacs.engines.camel.engine import load_camel

        return load_camel(model)
    if name in BASELINES:
        from wilddiacs.engines.baselines.loading import load_baseline

        return load_baseline(name, model)
    from wilddiacs.engines.adapted.engine import load_adapted
    from wilddiacs.engines.adapted.model import is_adapted
    from wilddiacs.engines.neural.engine import NeuralEngine
    from wilddiacs.engines.neural.model import NeuralModel, packaged

    if model is not None and is_adapted(model):
        return load_adapted(name, model, encoder)
    if name == "transformer":
        from wilddiacs.engines.transformer import model as adapter
        from wilddiacs.engines.transformer.engine import TransformerEngine

        return TransformerEngine(
            adapter.TransformerModel.from_bytes(adapter.packaged() if model is None else model),
            NeuralModel.read(),
            None if encoder is None else Path(encoder),
        )
    opened = NeuralModel.from_bytes(packaged() if model is None else model)
    if name == "syntax":
        from wilddiacs.engines.syntax.engine import SyntaxEngine

        return SyntaxEngine(opened)
    return NeuralEngine(opened)
