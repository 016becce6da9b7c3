import numpy as np

from poicore import Concave, Coverage, Power

CURVES = [Coverage(2000), Power(0.6), Concave(lambda x, n: n * x / (1 + x))]


def differences(function, point, step):
    """Central differences in each coordinate of a (1, n) point, along a new last axis."""
    moves = step * np.eye(point.shape[1])
    return np.stack([function(point + h) - function(point - h) for h in moves], -1) / (2 * step)
