"""Finite differences to check derivatives against, and a curve of each kind to check them on."""

import numpy as np

from poicore import Concave, Coverage, Power

CURVES = [Coverage(2000), Power(0.6), Concave(lambda x, n: n * x / (1 + x))]


def central_differences(function, point, step):
    """The function's derivative in each coordinate of a (1, n) point, along a new last axis."""
    moves = step * np.eye(point.shape[1])
    changes = [function(point + move) - function(point - move) for move in moves]
    return np.stack(changes, axis=-1) / (2 * step)
