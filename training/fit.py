"""The training loop. Each round is seeded by its number, so a resumed run goes on exactly."""

import logging
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from safetensors.torch import load_file, save_file
from torch import Tensor

from training import network
from training.batches import ROUND_TOKENS, Batcher
from training.dataset import Pool
from training.optimizer import Optimizer

log = logging.getLogger(__name__)

_WARM_UP_STEPS = 60


class Stage(NamedTuple):
    """A stretch of training. Each setting moves in straight lines through its values."""

    name: str
    length: float
    """Its tokens, as a share of those of the base stage."""
    paces: Sequence[float]
    """The learning rate, as a share of the full one."""
    shares: Mapping[Pool, Sequence[float]]


def fit(
    batcher: Batcher,
    stage: Stage,
    base_tokens: int,
    checkpoint: Path,
    start: network.Tagger | None,
    seed: int,
) -> network.Tagger:
    """Train from the network `start`, or from nothing, until `checkpoint` is finished."""
    torch.manual_seed(seed)
    torch.set_flush_denormal(True)
    saved = load_file(checkpoint) if checkpoint.exists() else {}
    tagger = start or network.Tagger(network.width_of(saved) if saved else network.WIDTH)
    # Without bfloat16 instructions, bfloat16 is some thirty times slower than float32.
    fast = torch.cpu._is_avx512_bf16_supported()
    optimizer = Optimizer(tagger, torch.bfloat16 if fast else torch.float32, start is not None)
    tokens = round(stage.length * base_tokens)
    rounds, done = -(-tokens // ROUND_TOKENS), 0
    if saved:
        for name, tensor in (tagger.state_dict() | optimizer.state).items():
            tensor.copy_(saved[name])
        done = int(saved["rounds"])
        log.info("%s: %d of %d rounds are done", stage.name, done, rounds)
    for number in range(done, rounds):
        started, losses = time.monotonic(), []
        rng = np.random.default_rng([seed, number, *stage.name.encode()])
        torch.manual_seed(int(rng.integers(1 << 31)))
        shares = {pool: _at(number / rounds, values) for pool, values in stage.shares.items()}
        windows = batcher.draw(shares, tokens // rounds, rng)
        steps = list(batcher.steps(windows, rng))
        tagger.train()
        for step, groups in enumerate(steps):
            batch = batcher.batch(groups, rng)
            with torch.autocast("cpu", torch.bfloat16, enabled=fast):
                logits = tagger(batch)
            loss = network.partial_label_loss(logits, batch.labels).mean()
            loss.backward()
            pace = _at((number + step / len(steps)) / rounds, stage.paces)
            warmth = 1 if number else min(1, (step + 1) / min(_WARM_UP_STEPS, len(steps)))
            optimizer.step(warmth * pace)
            losses.append(loss.item())
        _save(checkpoint, tagger, optimizer, number + 1)
        report = f"{stage.name}, round {number + 1} of {rounds}: loss {np.mean(losses):.4f}"
        if number % 4 == 3 or number + 1 == rounds:
            report += f", validation words right {validate(tagger, batcher):.2%}"
        log.info("%s, %.0f s", report, time.monotonic() - started)
    return tagger.eval()


def _at(progress: float, values: Sequence[float]) -> float:
    return float(np.interp(progress, np.linspace(0, 1, len(values)), values))


@torch.no_grad()
def validate(tagger: network.Tagger, batcher: Batcher) -> float:
    """The share of held-out words, given bare, of which the network alone gets every letter."""
    tagger.eval()
    words = wrong = 0
    for groups in batcher.steps(batcher.validation_windows(), np.random.default_rng(0)):
        batch = batcher.batch(groups, None)
        right = batch.labels.gather(1, tagger(batch).argmax(1, keepdim=True)).squeeze(1)
        words += len(batch.target_tokens.unique())
        wrong += len(batch.target_tokens[~right].unique())
    return 1 - wrong / words


def _save(checkpoint: Path, tagger: network.Tagger, optimizer: Optimizer, rounds: int) -> None:
    tensors: dict[str, Tensor] = {**tagger.state_dict(), **optimizer.state}
    partial = checkpoint.with_suffix(".partial")
    save_file({**tensors, "rounds": torch.tensor(rounds)}, partial)
    partial.replace(checkpoint)
