"""The training loop of the adapter and the head."""

import logging
import time
from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor

from training.transformer import lessons
from training.transformer.lessons import Lesson
from training.transformer.network import Batch, Chooser

log = logging.getLogger(__name__)

_ADAPTER_RATE, _HEAD_RATE, _TABLE_RATE = 1e-3, 1.5e-3, 5e-3
_WARM_UP_STEPS = 40
_REPORT_STEPS = 100
_WORDS_PER_STEP = 300
"""The loss is divided by a constant, so that every label counts alike whatever its batch."""


def fit(chooser: Chooser, steps: Sequence[Sequence[Lesson]], paces: Sequence[float]) -> None:
    """The learning rate, as a share of the full one, moves in straight lines through `paces`."""
    groups: dict[float, list[Tensor]] = {_ADAPTER_RATE: [], _HEAD_RATE: [], _TABLE_RATE: []}
    for name, weight in chooser.named_parameters():
        rates = {"layers": _ADAPTER_RATE, "table": _TABLE_RATE}
        groups[rates.get(name.partition(".")[0], _HEAD_RATE)].append(weight)
    optimizer = torch.optim.AdamW(
        [{"params": weights, "lr": rate} for rate, weights in groups.items()],
        betas=(0.9, 0.99),
        eps=1e-6,
        weight_decay=0.05,
        fused=True,
    )
    ends = np.linspace(0, len(steps), len(paces))
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimizer, lambda n: min(1, (n + 1) / _WARM_UP_STEPS) * float(np.interp(n, ends, paces))
    )
    chooser.train()
    started, losses = time.process_time(), []
    for number, step in enumerate(steps, 1):
        batch = lessons.batch(step)
        loss = _loss(chooser(batch), batch, step)
        loss.backward()
        torch.nn.utils.clip_grad_norm_(chooser.parameters(), 1)
        optimizer.step()
        optimizer.zero_grad()
        schedule.step()
        losses.append(loss.item())
        if number % _REPORT_STEPS == 0 or number in (10, len(steps)):
            spent, mean = time.process_time() - started, np.mean(losses[-_REPORT_STEPS:])
            log.info("step %d of %d: loss %.4f, %.0f CPU s", number, len(steps), mean, spent)
    chooser.eval()


def _loss(scores: Tensor, batch: Batch, step: Sequence[Lesson]) -> Tensor:
    """Minus the log of the probability given to a word's right readings."""
    is_right = torch.from_numpy(np.concatenate([lesson.is_right for lesson in step]))
    weights = torch.from_numpy(np.concatenate([lesson.weights for lesson in step]))
    owners, zeros = batch.reading_tokens, torch.zeros_like(weights)
    best = zeros.scatter_reduce(0, owners, scores.detach(), "amax", include_self=False)
    odds = (scores - best[owners]).exp()
    every, right = (zeros.index_add(0, owners, part) + 1e-20 for part in (odds, odds * is_right))
    return (weights * (every.log() - right.log())).sum() / _WORDS_PER_STEP
