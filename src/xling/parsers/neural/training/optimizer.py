"""Adam (Kingma and Ba, 2015) with decoupled weight decay, clipping and a moving average."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from xling.archive import Array
from xling.pausing import give_way

_MEAN_DECAY, _SQUARE_DECAY, _EPSILON = 0.9, 0.98, 1e-8
_LONGEST_GRADIENT = 1.0
# Moments that no batch feeds would decay into denormal numbers, which processors handle slowly.
_NEGLIGIBLE, _FLUSH_EVERY = 1e-25, 100
_PARTS = ("now", "average", "exp_avg", "exp_avg_sq")


@dataclass(eq=False)
class Adam:
    """`states[name]` stacks a weight, its average, and the two moments of its gradient."""

    states: dict[str, Array]
    steps: int = 0

    @classmethod
    def starting_at(cls, weights: Mapping[str, Array]) -> "Adam":
        """The optimizer before its first step, with its own copy of the weights."""
        return cls({name: first_state(weight) for name, weight in weights.items()})

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array]) -> "Adam":
        """The optimizer that gave these `arrays`. Other keys are passed over."""
        names = [key.removesuffix(":now") for key in arrays if key.endswith(":now")]
        states = {
            name: np.stack(
                [arrays.get(f"{name}:{part}", 0 * arrays[f"{name}:now"]) for part in _PARTS]
            )
            for name in names
        }
        return cls(states, max(int(arrays.get(f"{name}:step", 0)) for name in names))

    def arrays(self) -> dict[str, Array]:
        """A copy of the whole state."""
        arrays = {f"{name}:step": np.array(self.steps) for name in self.states}
        for name, state in self.states.items():
            arrays |= {f"{name}:{part}": state[row].copy() for row, part in enumerate(_PARTS)}
        return arrays

    @property
    def weights(self) -> dict[str, Array]:
        """The weights after the last step. The next step changes these arrays."""
        return {name: state[0] for name, state in self.states.items()}

    @property
    def averages(self) -> dict[str, Array]:
        """Their moving averages, likewise."""
        return {name: state[1] for name, state in self.states.items()}

    def step(
        self,
        gradients: Mapping[str, Array],
        rate_of: Callable[[str], float],
        average_share: float,
        weight_decay: float = 0.0,
    ) -> None:
        """Move the weights that have a gradient, and their averages this share of the way."""
        self.steps += 1
        length = math.sqrt(sum(float(np.vdot(part, part)) for part in gradients.values()))
        clipping = min(_LONGEST_GRADIENT / (length + 1e-6), 1.0)
        mean_bias = 1 - _MEAN_DECAY**self.steps
        root_bias = math.sqrt(1 - _SQUARE_DECAY**self.steps)
        for name, gradient in gradients.items():
            give_way()
            (weight, average, mean, square), rate = self.states[name], rate_of(name)
            # Every line works in place: fresh arrays would double the time of a step.
            scratch = gradient * ((1 - _MEAN_DECAY) * clipping)
            mean *= _MEAN_DECAY
            mean += scratch
            scratch *= scratch
            scratch *= (1 - _SQUARE_DECAY) / (1 - _MEAN_DECAY) ** 2
            square *= _SQUARE_DECAY
            square += scratch
            np.sqrt(square, out=scratch)
            scratch += _EPSILON * root_bias
            np.divide(mean, scratch, out=scratch)
            scratch *= rate * root_bias / mean_bias
            if weight_decay:
                weight *= 1 - rate * weight_decay
            weight -= scratch
            np.subtract(weight, average, out=scratch)
            scratch *= average_share
            average += scratch
            if self.steps % _FLUSH_EVERY == 0:
                for moment in (mean, square):
                    moment[np.abs(moment) < _NEGLIGIBLE] = 0


def first_state(weight: Array) -> Array:
    """The state of a weight that has not moved yet."""
    return np.stack([weight, weight, 0 * weight, 0 * weight]).astype(np.float32)
