"""The worst and best flows of a polytope of equilibria. Shapes: B games, n vertices, k paths.

Welfare is concave, so the worst is a vertex, and the slopes at any flow bound the best.
"""

import numpy as np

from poicore.arrays import Floats, Mask, log, normalised
from poicore.games import Games

# The barrier's weight, as a share of the game's scale. It costs at most n times that in welfare.
_INITIAL_BARRIER = 1e-2
_FINAL_BARRIER = 1e-12
_BARRIER_DIVISOR = 20  # the weight is divided by this each time that Newton's method has centred
MAX_ITERATIONS = 150
_FRACTION_TO_BOUNDARY = 0.99  # a step takes at most this fraction of any vertex's weight
_STEP_SIZES = 0.25 ** np.arange(8)  # the line search tries all at once, and takes the best


def face(allowed: Mask) -> Floats:
    """The vertices (B, k, k) of the polytope of all flows on the allowed paths (B, k).

    Vertex j puts everyone on path j. If that path is not allowed, it repeats the first that is.
    """
    paths = np.arange(allowed.shape[1])
    first_allowed = allowed.argmax(axis=1)[:, None]
    path_of_vertex = np.where(allowed, paths, first_allowed)
    return np.eye(len(paths))[path_of_vertex]


def extremes(games: Games, vertices: Floats) -> list[Floats]:
    """The worst vertex, the best vertex and the best flow, each (B, k), for vertices (B, n, k).

    If every game's polytope is a single point, the list holds only that flow.
    """
    welfare = games.welfare(vertices.swapaxes(0, 1))  # (n, B)
    rows = np.arange(len(games))
    worst = vertices[rows, welfare.argmin(axis=0)]
    best = vertices[rows, welfare.argmax(axis=0)]
    if (vertices == vertices[:, :1]).all():
        return [worst]
    return [worst, best, _best_mixture(games, vertices)]


def optimality_gap(games: Games, vertices: Floats, flows: list[Floats]) -> Floats:
    """The most welfare (B,) that any mixture of the vertices can add to the best of these flows.

    A concave function lies below its tangent, which peaks at a vertex (the Frank–Wolfe gap).
    """
    stacked = np.array(flows)  # (flows, B, k)
    welfare = games.welfare(stacked)
    to_vertices = vertices - stacked[:, :, None, :]
    slopes = (np.exp(games.log_marginal(log(stacked))) - games.costs)[:, :, None, :]
    # An empty path's slope may be infinite, and must not count if its flow does not move.
    rise_by_path = to_vertices * np.where(to_vertices == 0, 0, slopes)
    upper_bounds = welfare + rise_by_path.sum(axis=3).max(axis=2)
    return np.asarray(upper_bounds.min(axis=0) - welfare.max(axis=0))


def _best_mixture(games: Games, vertices: Floats) -> Floats:
    """The flow (B, k) of greatest welfare, by Newton's method on the vertices' weights (B, n).

    A falling log barrier keeps the weights positive. The search may stop short, which
    `optimality_gap` reveals. SciPy has no batched solver.
    """
    count, vertex_count, _ = vertices.shape
    scale = (games.scale + games.costs.max(axis=1))[:, None]
    weights = np.full((count, vertex_count), 1 / vertex_count)
    barrier = np.full((count, 1), _INITIAL_BARRIER)
    step_sizes = _STEP_SIZES[:, None, None]
    rows = np.arange(count)
    for _ in range(MAX_ITERATIONS):
        gradient, hessian = _derivatives(games, vertices, weights, barrier, scale)
        direction = _newton_direction(gradient, hessian, weights)

        steepest_fall = -direction.min(axis=1, keepdims=True)
        max_step_size = 1 / np.maximum(1, steepest_fall / _FRACTION_TO_BOUNDARY)
        trials = normalised(weights * (1 + step_sizes * max_step_size * direction))
        welfare = games.welfare(_mixed_flow(trials, vertices)) / scale[:, 0]
        objective = welfare + (barrier * np.log(trials)).sum(axis=2)
        weights = trials[objective.argmax(axis=0), rows]

        newton_decrement = (gradient * direction).sum(axis=1, keepdims=True)  # squared
        centred = newton_decrement < barrier
        if (centred & (barrier <= _FINAL_BARRIER)).all():
            break
        next_barrier = np.maximum(barrier / _BARRIER_DIVISOR, _FINAL_BARRIER)
        barrier = np.where(centred, next_barrier, barrier)
    return _mixed_flow(weights, vertices)


def _mixed_flow(weights: Floats, vertices: Floats) -> Floats:
    """The flow (…, B, k) that mixes the vertices with these weights (…, B, n)."""
    return (weights[..., None, :] @ vertices)[..., 0, :]


def _derivatives(
    games: Games, vertices: Floats, weights: Floats, barrier: Floats, scale: Floats
) -> tuple[Floats, Floats]:
    """The gradient (B, n) and negated Hessian (B, n, n) of welfare / scale + barrier × Σ log w.

    Both are in relative changes of the weights w, which keeps a tiny weight well scaled.
    """
    flow = _mixed_flow(weights, vertices)
    nonzero_flow = np.where(flow > 0, flow, 1)  # no vertex uses an empty path, so any value will do
    marginal = np.exp(games.log_marginal(np.log(nonzero_flow)))
    flow_by_vertex = weights[:, :, None] * vertices

    welfare_slope = (marginal - games.costs) / scale
    gradient = (flow_by_vertex @ welfare_slope[:, :, None])[:, :, 0]
    # Add the barrier's gradient. Taking off a multiple of w changes no step that keeps Σw = 1.
    gradient += barrier - weights * (gradient + barrier).sum(axis=1, keepdims=True)

    curvature = -marginal * games.slope_elasticity(nonzero_flow) / scale
    share_of_path = flow_by_vertex / nonzero_flow[:, None, :]
    hessian = (share_of_path * curvature[:, None, :]) @ flow_by_vertex.swapaxes(1, 2)
    hessian += barrier[:, :, None] * np.eye(weights.shape[1])
    return gradient, hessian


def _newton_direction(gradient: Floats, hessian: Floats, weights: Floats) -> Floats:
    """Newton's step (B, n) as a relative change in each weight, such that their sum stays 1."""
    solutions = np.linalg.solve(hessian, np.stack([gradient, weights], axis=2))
    unconstrained_step = solutions[:, :, 0]
    constraint_step = solutions[:, :, 1]
    # The Lagrange multiplier makes the two steps' changes in the sum of the weights cancel.
    change_in_sum = (weights[:, :, None] * solutions).sum(axis=1)
    multiplier = change_in_sum[:, :1] / change_in_sum[:, 1:]
    return unconstrained_step - constraint_step * multiplier
