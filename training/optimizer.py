"""Muon for the matrices, Adam for the small tensors and Adagrad for the sparse embeddings.

PyTorch's own Muon always works in bfloat16, which crawls on most CPUs, and its optimizers keep
their state in a shape that only a pickle holds. Here the state is named tensors.
"""

import torch
from torch import Tensor, nn

_MATRIX_RATE = 3e-3
_SMALL_RATE = 3e-3
_SPARSE_RATE = 0.06
_WEIGHT_DECAY = 0.06
_MOMENTUM = 0.92
_TRAINED_SQUARES = 1e-7
"""A model file has no Adagrad sums. Without this much, a row's first step would undo its past."""
_NEWTON_SCHULZ = 3.4445, -4.775, 2.0315


class Optimizer:
    def __init__(self, model: nn.Module, dtype: torch.dtype, is_trained: bool = False) -> None:
        self._dtype = dtype
        self._parameters = dict(model.named_parameters())
        self.state = {"steps": torch.zeros(())}
        for name, weight in self._parameters.items():
            if name.startswith(("words.", "stems.")):
                self.state[f"{name}.squares"] = torch.full(
                    (len(weight), 1), _TRAINED_SQUARES if is_trained else 1e-9
                )
            else:
                self.state[f"{name}.momentum"] = torch.zeros_like(weight)
                if weight.ndim == 1 or name.startswith(("symbols.", "analyzed.", "output.")):
                    self.state[f"{name}.squares"] = torch.zeros_like(weight)

    @torch.no_grad()
    def step(self, pace: float) -> None:
        """Apply and clear the gradients, at `pace` times the full learning rates."""
        self.state["steps"] += 1
        for name, weight in self._parameters.items():
            gradient, weight.grad = weight.grad, None
            momentum, squares = (
                self.state.get(f"{name}.{kind}") for kind in ("momentum", "squares")
            )
            if gradient is None:
                continue
            if momentum is not None and squares is not None:
                momentum.lerp_(gradient, 0.1)
                squares.lerp_(gradient.square(), 0.01)
                unbiased = squares / (1 - 0.99 ** self.state["steps"])
                weight.addcdiv_(momentum, unbiased.sqrt() + 1e-8, value=-pace * _SMALL_RATE)
            elif momentum is not None:
                momentum.lerp_(gradient, 1 - _MOMENTUM)
                update = self._orthogonalize(gradient.lerp(momentum, _MOMENTUM))
                weight.mul_(1 - pace * _MATRIX_RATE * _WEIGHT_DECAY)
                weight.add_(update, alpha=-pace * _MATRIX_RATE * 0.2 * max(weight.shape) ** 0.5)
            elif squares is not None:
                gradient = gradient.coalesce()
                rows, values = gradient.indices()[0], gradient.values()
                squares.index_add_(0, rows, values.square().mean(1, keepdim=True))
                weight.index_add_(
                    0, rows, values / squares[rows].sqrt(), alpha=-pace * _SPARSE_RATE
                )

    def _orthogonalize(self, matrix: Tensor) -> Tensor:
        tall = matrix.shape[0] > matrix.shape[1]
        wide: Tensor = (matrix.T if tall else matrix) / (matrix.norm() + 1e-12)
        wide = wide.to(self._dtype).contiguous()
        a, b, c = _NEWTON_SCHULZ
        for _ in range(5):
            gram = wide @ wide.T
            wide = torch.addmm(wide, torch.addmm(gram, gram, gram, beta=b, alpha=c), wide, beta=a)
        return wide.T if tall else wide
