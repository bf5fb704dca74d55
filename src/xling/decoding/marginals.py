"""Arc marginals over all trees, by the matrix-tree theorem: Koo et al. (2007)."""

import numpy as np

from xling.archive import Array

# An arc never counts for less than this beside a word's best, so the Laplacian stays invertible.
_LOWEST_LOG_WEIGHT = -25.0


def arc_marginals(scores: Array, single_root: bool = True) -> Array:
    """The probability `[..., dependent, head]` of each arc, where a tree's weight is exp(score).

    The last two axes have size n + 1, with the root first. Row 0 and the diagonal come out as 0.
    """
    words = np.arange(scores.shape[-1] - 1)
    log_weights = scores[..., 1:, :].astype(np.float64)
    log_weights[..., words, words + 1] = -np.inf
    log_weights -= log_weights.max(-1, keepdims=True)
    weights = np.exp(np.maximum(log_weights, _LOWEST_LOG_WEIGHT))
    weights[..., words, words + 1] = 0.0
    to_root, arcs = weights[..., 0], weights[..., 1:]

    laplacian = -arcs
    laplacian[..., words, words] = arcs.sum(-1) + (0.0 if single_root else to_root)
    if single_root:
        laplacian[..., 0] = to_root
    gradient = np.linalg.inv(laplacian).swapaxes(-1, -2)

    marginals = np.zeros(scores.shape)
    marginals[..., 1:, 0] = to_root * (
        gradient[..., 0] if single_root else gradient[..., words, words]
    )
    if single_root:
        gradient[..., 0] = 0.0
    marginals[..., 1:, 1:] = arcs * (gradient[..., words, words][..., None] - gradient)
    return np.clip(marginals, 0.0, 1.0)
