"""Array types, and numerical routines that work on a whole batch at once."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]
Strings = NDArray[np.object_]

# Stands in for a number that must stay positive, such as a flow too small for a float.
TINY = 1e-300

_BISECTION_STEPS = 64  # past the last bit of a float
_PEAK_SEARCH_STEPS = 56  # each keeps 55% of the range, so 3e-15 of it is left


def normalised(values: Any) -> Floats:
    """The values, scaled to sum to 1 along the last axis. An all-zero row becomes an even split."""
    rows = np.asarray(values, dtype=float)
    rows = np.where(rows.any(axis=-1, keepdims=True), rows, 1.0)
    return rows / rows.sum(axis=-1, keepdims=True)


def log(values: Any) -> Floats:
    """The natural logarithm, with log 0 = -inf and no warning."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def softmax(logits: Floats, axis: int = -1) -> tuple[Floats, Floats]:
    """Probabilities in proportion to exp(logits) along an axis, and log Σ exp(logits).

    The sum keeps that axis, with length 1. SciPy's softmax takes ten times as long a call.
    """
    largest = logits.max(axis=axis, keepdims=True)
    weights = np.exp(logits - largest)
    total = weights.sum(axis=axis, keepdims=True)
    return weights / total, largest + np.log(total)


def solve_linear_systems(matrix: Floats, right: Floats) -> tuple[Floats, Floats]:
    """Solve B systems `matrix @ x = right`, with shapes (B, n, n) and (B, n, r).

    Returns the solutions (B, n, r) and the determinants' signs (B,). A singular system gets NaN,
    where NumPy would raise and lose the whole batch.
    """
    sign, log_determinant = np.linalg.slogdet(matrix)
    invertible = np.isfinite(log_determinant)[:, None, None]
    if invertible.all():
        return np.asarray(np.linalg.solve(matrix, right), float), sign
    solvable_matrix = np.where(invertible, matrix, np.eye(matrix.shape[1]))
    return np.where(invertible, np.linalg.solve(solvable_matrix, right), np.nan), sign


def bisect(holds: Callable[[Floats], Mask], good: Floats, bad: Floats) -> Floats:
    """The last point at which `holds` is true, on the way from `good` (where it is) to `bad`.

    Each element of the arrays is a search of its own, and either end may be the greater.
    """
    for _ in range(_BISECTION_STEPS):
        middle = (good + bad) / 2
        middle_holds = holds(middle)
        good = np.where(middle_holds, middle, good)
        bad = np.where(middle_holds, bad, middle)
    return good


def find_peak(function: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """The point between `low` and `high` at which a unimodal function is greatest.

    Each element of the arrays is a search of its own. The function is given two probes at a time,
    stacked along an extra leading axis.
    """
    probe_shape = (2,) + (1,) * low.ndim
    probe_fractions = np.array([0.45, 0.55]).reshape(probe_shape)
    for _ in range(_PEAK_SEARCH_STEPS):
        probes = low + probe_fractions * (high - low)
        left_value, right_value = function(probes)
        rising = left_value < right_value
        low = np.where(rising, probes[0], low)
        high = np.where(rising, high, probes[1])
    return (low + high) / 2
