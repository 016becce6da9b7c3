"""The worst and best flows of a polytope of equilibria. Welfare is concave, so both are exact."""

import numpy as np

from poicore.arrays import Floats, Mask, normalised
from poicore.games import Games


def face(allowed: Mask) -> Floats:
    """The vertices (B, k, k) of all flows on the allowed paths; a barred path repeats another's."""
    paths = np.arange(allowed.shape[1])
    return np.eye(len(paths))[np.where(allowed, paths, allowed.argmax(axis=1)[:, None])]


def extremes(games: Games, vertices: Floats) -> list[Floats]:
    """The worst vertex, the best vertex and the best flow, for vertices (B, n, k)."""
    welfare, rows = games.welfare(vertices.swapaxes(0, 1)), np.arange(len(games))
    worst, best = vertices[rows, welfare.argmin(axis=0)], vertices[rows, welfare.argmax(axis=0)]
    if (vertices == vertices[:, :1]).all():
        return [worst]
    return [worst, best, _best_mixture(games, vertices)]


def _best_mixture(games: Games, vertices: Floats) -> Floats:
    """Newton's method on the vertices' weights under a log barrier that falls to 1e-12.

    The barrier bounds the welfare lost by n times its height. SciPy has no batched solver.
    """
    count, n, _ = vertices.shape
    scale = (games.scale + games.costs.max(axis=1))[:, None]
    mixture, barrier = np.full((count, n), 1 / n), np.full((count, 1), 1e-2)
    fractions = 0.25 ** np.arange(8)[:, None, None]
    rows = np.arange(count)

    def flow_of(mixture: Floats) -> Floats:
        return (mixture[..., None, :] @ vertices)[..., 0, :]

    for _ in range(150):
        flow = flow_of(mixture)
        safe = np.where(flow > 0, flow, 1)
        marginal = np.exp(games.log_marginal(np.log(safe)))
        parts = mixture[:, :, None] * vertices
        gradient = (parts @ ((marginal - games.costs) / scale)[:, :, None])[:, :, 0]
        gradient += barrier - mixture * (gradient + barrier).sum(axis=1, keepdims=True)
        bend = -marginal * games.bend(safe) / scale
        hessian = (parts / safe[:, None, :] * bend[:, None, :]) @ parts.swapaxes(1, 2)
        hessian += barrier[:, :, None] * np.eye(n)
        solved = np.linalg.solve(hessian, np.stack([gradient, mixture], axis=2))
        pull = (mixture[:, :, None] * solved).sum(axis=1)
        direction = solved[:, :, 0] - solved[:, :, 1] * (pull[:, :1] / pull[:, 1:])

        reach = 1 / np.maximum(1, -direction.min(axis=1, keepdims=True) / 0.99)
        trials = normalised(mixture * (1 + fractions * reach * direction))
        merit = games.welfare(flow_of(trials)) / scale[:, 0] + (barrier * np.log(trials)).sum(
            axis=2
        )
        mixture = trials[merit.argmax(axis=0), rows]
        centred = (gradient * direction).sum(axis=1, keepdims=True) < barrier
        if (centred & (barrier <= 1e-12)).all():
            break
        barrier = np.where(centred, np.maximum(barrier / 20, 1e-12), barrier)
    return flow_of(mixture)
