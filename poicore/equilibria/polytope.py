"""The worst and best flows of a polytope of equilibria. Shapes: B games, n vertices, k paths.

Welfare is concave, so the worst is a vertex, and the slopes at any flow bound the best.
"""

import numpy as np

from poicore.arrays import Floats, Mask, log, normalised
from poicore.games import Games

# The barrier's height, as a share of the game's scale. It costs at most n times that in welfare.
FIRST_BARRIER, LAST_BARRIER = 1e-2, 1e-12
BARRIER_FALL = 20  # what it is divided by once Newton's method has centred
MAX_NEWTON_STEPS = 150
TO_BOUNDARY = 0.99  # a step takes at most this part of any vertex's weight
STEP_FRACTIONS = 0.25 ** np.arange(8)  # all are tried at once, and the best is taken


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


def optimality_gap(games: Games, vertices: Floats, flows: list[Floats]) -> Floats:
    """The most welfare (B,) that any mixture can add to the best of these flows.

    A concave function lies below its tangent, which peaks at a vertex (the Frank–Wolfe gap).
    """
    stacked = np.array(flows)
    welfare, moves = games.welfare(stacked), vertices - stacked[:, :, None, :]
    slopes = (np.exp(games.log_marginal(log(stacked))) - games.costs)[:, :, None, :]
    rise = (moves * np.where(moves == 0, 0, slopes)).sum(axis=3).max(axis=2)
    return np.asarray((welfare + rise).min(axis=0) - welfare.max(axis=0))


def _best_mixture(games: Games, vertices: Floats) -> Floats:
    """Newton's method on the vertices' weights (B, n) under a falling log barrier.

    It may stop short, which `optimality_gap` reveals. SciPy has no batched solver.
    """
    count, n, _ = vertices.shape
    scale = (games.scale + games.costs.max(axis=1))[:, None]
    mixture, barrier = np.full((count, n), 1 / n), np.full((count, 1), FIRST_BARRIER)
    fractions = STEP_FRACTIONS[:, None, None]
    rows = np.arange(count)

    def flow_of(mixture: Floats) -> Floats:
        return (mixture[..., None, :] @ vertices)[..., 0, :]

    for _ in range(MAX_NEWTON_STEPS):
        flow = flow_of(mixture)
        safe = np.where(flow > 0, flow, 1)
        marginal = np.exp(games.log_marginal(np.log(safe)))
        parts = mixture[:, :, None] * vertices
        gradient = (parts @ ((marginal - games.costs) / scale)[:, :, None])[:, :, 0]
        gradient += barrier - mixture * (gradient + barrier).sum(axis=1, keepdims=True)
        curvature = -marginal * games.slope_elasticity(safe) / scale
        hessian = (parts / safe[:, None, :] * curvature[:, None, :]) @ parts.swapaxes(1, 2)
        hessian += barrier[:, :, None] * np.eye(n)
        solved = np.linalg.solve(hessian, np.stack([gradient, mixture], axis=2))
        pull = (mixture[:, :, None] * solved).sum(axis=1)
        direction = solved[:, :, 0] - solved[:, :, 1] * (pull[:, :1] / pull[:, 1:])

        reach = 1 / np.maximum(1, -direction.min(axis=1, keepdims=True) / TO_BOUNDARY)
        trials = normalised(mixture * (1 + fractions * reach * direction))
        merit = games.welfare(flow_of(trials)) / scale[:, 0] + (barrier * np.log(trials)).sum(
            axis=2
        )
        mixture = trials[merit.argmax(axis=0), rows]
        centred = (gradient * direction).sum(axis=1, keepdims=True) < barrier
        if (centred & (barrier <= LAST_BARRIER)).all():
            break
        barrier = np.where(centred, np.maximum(barrier / BARRIER_FALL, LAST_BARRIER), barrier)
    return flow_of(mixture)
