"""Fitting a log-linear model by L-BFGS."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_matrix

from xling.archive import Array
from xling.tagging.feature_table import Weights
from xling.tagging.glosses.log_linear import Inputs, LogLinear, softmax
from xling.treebank.corpus import offsets_of
from xling.treebank.tagsets.ud import TAG_COUNT

_CURVATURE, _VOTE_CURVATURE = 0.05, 0.006


class Examples(NamedTuple):
    """Inputs from the treebank of this number, and the weight `[row, tag]` of the right tags."""

    inputs: Inputs
    targets: Array
    treebank: int


class Penalties(NamedTuple):
    """The L2 penalties of the weights. `own` is for the copy of an indicator in one treebank."""

    numbers: float
    indicators: float
    own: float


def _indicators(examples: Sequence[Examples]) -> tuple[Array, csr_matrix]:
    """The keys; and a column for each, then for its copy in each treebank (Daumé 2007)."""
    sizes = [len(one.targets) for one in examples]
    starts = offsets_of(sizes)
    rows = np.concatenate([one.inputs.owners + starts[i] for i, one in enumerate(examples)])
    keys = np.concatenate([one.inputs.keys for one in examples])
    keys, shared = np.unique(keys, return_inverse=True)
    treebanks = np.repeat([one.treebank for one in examples], sizes)[rows]
    copies, own = np.unique(treebanks * len(keys) + shared, return_inverse=True)
    places = (np.tile(rows, 2), np.concatenate([shared, len(keys) + own]))
    ones = np.ones(2 * len(rows), np.float32)
    return keys, csr_matrix((ones, places), (starts[-1], len(keys) + len(copies)))


def fit(examples: Sequence[Examples], penalties: Penalties, iterations: int) -> LogLinear:
    """The model under which the targets are likeliest.

    What holds in one treebank alone goes into that treebank's copies, which are then dropped.
    """
    targets = np.vstack([one.targets for one in examples], dtype=np.float32)
    totals = targets.sum(1, keepdims=True)
    numbers = np.vstack([one.inputs.numbers for one in examples], dtype=np.float32)
    votes = np.hstack(
        [np.stack([vote.ravel() for vote in one.inputs.votes]) for one in examples],
        dtype=np.float32,
    )
    keys, indicators = _indicators(examples)
    counts = [numbers.shape[1], len(keys), indicators.shape[1] - len(keys)]
    penalty = np.repeat(np.array(penalties, np.float32), counts)[:, None]
    # Dividing each weight by the root of its rough curvature lets L-BFGS finish in few steps.
    mass = np.concatenate([(numbers**2).T @ totals, indicators.T @ totals])
    scale = (_CURVATURE * mass + penalty) ** -0.5
    vote_scale = (_VOTE_CURVATURE * votes**2 @ np.repeat(totals, TAG_COUNT) + 1) ** -0.5

    def unpack(parameters: Array) -> tuple[Array, Array]:
        flat = parameters.astype(np.float32)
        return flat[: len(votes)] * vote_scale, flat[len(votes) :].reshape(-1, TAG_COUNT) * scale

    def loss(parameters: Array) -> tuple[float, Array]:
        by_vote, by_tag = unpack(parameters)
        scores = (by_vote @ votes).reshape(-1, TAG_COUNT) + numbers @ by_tag[: numbers.shape[1]]
        probabilities = softmax(scores + indicators @ by_tag[numbers.shape[1] :])
        errors = probabilities * totals - targets
        slopes = np.vstack([numbers.T @ errors, indicators.T @ errors]) + penalty * by_tag
        value = (penalty * by_tag**2).sum(dtype=float) / 2
        value -= (targets * np.log(probabilities + 1e-12)).sum(dtype=float)
        gradient = [votes @ errors.ravel() * vote_scale, (slopes * scale).ravel()]
        return value, np.concatenate(gradient, dtype=float)

    start = np.zeros(len(votes) + len(penalty) * TAG_COUNT)
    options = {"maxiter": iterations, "maxcor": 6}
    by_vote, by_tag = unpack(minimize(loss, start, jac=True, method="L-BFGS-B", options=options).x)
    by_number, by_key, _ = np.split(by_tag, np.cumsum(counts[:2]))
    return LogLinear(by_vote, by_number, Weights(keys, by_key).compact())
