"""Array types, and the one-dimensional searches that run on a whole batch at once."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]
Strings = NDArray[np.object_]

# The least flow kept where a true flow is positive but too small for a float.
TINY = 1e-300


def normalised(values: Any) -> Floats:
    """Rows scaled to sum to 1. An all-zero row becomes an even split."""
    rows = np.asarray(values, dtype=float)
    rows = np.where(rows.any(axis=-1, keepdims=True), rows, 1.0)
    return rows / rows.sum(axis=-1, keepdims=True)


def log(values: Any) -> Floats:
    """The logarithm, with log 0 = -inf and no warning."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def softmax(logits: Floats, axis: int = -1) -> tuple[Floats, Floats]:
    """Probabilities and the log of their normaliser. SciPy's costs ten times as much a call."""
    top = logits.max(axis=axis, keepdims=True)
    weights = np.exp(logits - top)
    total = weights.sum(axis=axis, keepdims=True)
    return weights / total, top + np.log(total)


def solve_linear_systems(matrix: Floats, right: Floats) -> tuple[Floats, Floats]:
    """Solutions and determinants' signs; NaN for a singular system, which must not stop others."""
    sign, size = np.linalg.slogdet(matrix)
    regular = np.isfinite(size)[:, None, None]
    if regular.all():
        return np.asarray(np.linalg.solve(matrix, right), float), sign
    safe = np.where(regular, matrix, np.eye(matrix.shape[1]))
    return np.where(regular, np.linalg.solve(safe, right), np.nan), sign


def bisect(holds: Callable[[Floats], Mask], good: Floats, bad: Floats) -> Floats:
    """Bisect from `good`, where `holds` is true, to the last such point on the way to `bad`."""
    for _ in range(64):  # past the last bit of a float
        middle = (good + bad) / 2
        inside = holds(middle)
        good, bad = np.where(inside, middle, good), np.where(inside, bad, middle)
    return good


def find_peak(function: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Where a unimodal function is greatest. It must accept an extra leading axis."""
    probe_fractions = np.array([0.45, 0.55]).reshape(2, *[1] * low.ndim)
    for _ in range(56):  # each keeps 55% of the range, and 3e-15 of it is left
        probes = low + probe_fractions * (high - low)
        left, right = function(probes)
        rising = left < right
        low, high = np.where(rising, probes[0], low), np.where(rising, high, probes[1])
    return (low + high) / 2
