"""AIR's Wardrop equilibrium by sorting types over paths, when every round is Case 2.

Between two paths that are neighbours in cost, access rises by Δc / u of the type at their border.
The rises give the access, the access gives the flow, and the flow gives the borders again.
docs/algorithms.md has the derivation. Shapes: B games, m types, k paths, k − 1 borders.
"""

import numpy as np

from poicore.arrays import Floats, Mask
from poicore.equilibria.splits import chain_product
from poicore.games import Games, PathOrder

MAX_TURNS = 40  # a game that needs more is left to the logit path
ROUGH_TURNS = 3  # plain turns, before the borders have found their types
EARLY_RISE = (
    0.25  # the most a rise grows in such a turn, times k: more overshoots into other basins
)
SAME_FLOW = 1e-8
SETTLED = 1e-13  # the most that a rise may still move in the last turn
# Turns at which each border's response to its own rise is measured. It costs k − 1 more flows, and
# changes little once the flow has its rough shape.
PROBE_TURNS = (0, 2, 5, 9, 14, 20, 30)
PROBE = 1e-7  # the finite difference in a rise
# An overlap of a type and a path is rounding below this mass, unless it is a real part of the path.
SLIVER, SLIVER_OF_PATH = 1e-11, 1e-3


def _granted(wanted: Floats) -> Floats:
    """Access (…, k) from what the rises ask for: none is negative, and it runs out at 1."""
    if wanted.min() > 0:
        return wanted
    wanted = wanted - np.minimum(wanted.min(axis=-1, keepdims=True), 0)
    return np.minimum(wanted, np.maximum(1 - wanted.cumsum(axis=-1) + wanted, 0))


def _splits(access: Floats, free: Mask) -> Floats:
    """The p (…, k − 1) behind this access. Once it has run out, all drive on to the free path."""
    remaining = access[..., ::-1].cumsum(axis=-1)[..., ::-1]
    return np.where(
        remaining[..., :-1] > 0, remaining[..., 1:] / remaining[..., :-1], free[..., :-1]
    )


def sorted_equilibrium(games: Games) -> tuple[Floats, Floats]:
    """y_ij (B, m, k) and splits (B, k − 1) for paths in weight order; NaN where the loop fails.

    Access runs out only when costs are high, and then there may be several equilibria. So such a
    game is solved again from the other extreme, and kept only if both starts end at one flow.
    """
    free = games.costs == 0
    with np.errstate(all="ignore"):
        flow_by_type, access, ran_out = _iterate(games, first_rise=0)
        flow = flow_by_type.sum(axis=1)
        utility = games.utilities(flow)
        # Sorting cannot tell which equilibrium the logit path picks if drivers are indifferent
        # between two free paths, or have nothing to see, or have all ended on the free path.
        decisive = (
            (free.sum(axis=1) == 1)
            & ((utility > 0) | (games.shares == 0)).all(axis=1)
            & ((flow * free).sum(axis=1) < 1 - SAME_FLOW)
        )
        flow_by_type[ran_out & ~decisive] = np.nan
        rows = np.flatnonzero(ran_out & decisive)
        if len(rows):
            again = _iterate(games.take(rows), first_rise=1)[0].sum(axis=1)
            same = np.abs(again - flow[rows]).max(axis=1) < SAME_FLOW
            flow_by_type[rows[~same]] = np.nan
            for row in rows[same & (access[rows].min(axis=1) == 0)]:
                present = utility[row, games.shares[row] > 0, None]
                _share_among_empty_paths(access[row], games.costs[row], present)
        return flow_by_type, _splits(access, free)


def _iterate(games: Games, first_rise: float) -> tuple[Floats, Floats, Mask]:
    """y_ij, access (B, k), and whether it ran out on the way, once the rises have settled."""
    k, rows = games.paths, np.arange(len(games))[:, None]
    free = (games.costs == 0)[:, None, :]
    by_cost = PathOrder(games.costs.argsort(axis=1, kind="stable"))
    cost_rises = np.diff(by_cost.apply(games.costs))[:, :, None]  # (B, k − 1, 1), as are `rises`
    cheaper = (by_cost.rank[:, None, :] <= np.arange(k - 1)[:, None]).astype(float)  # (B, k − 1, k)
    spread = cheaper.mean(axis=2, keepdims=True) - cheaper  # ∂γ_j / ∂(rise at a border)

    def flow_of(wanted: Floats) -> Floats:
        split = _splits(_granted(wanted), free)
        return chain_product(split, 1 - split)

    rises = last_asked = last_gap = np.full_like(cost_rises, first_rise)
    ran_out = np.zeros(len(games), dtype=bool)  # in any turn
    for turn in range(MAX_TURNS):
        wanted = 1 / k + rises.swapaxes(1, 2) @ spread  # (B, 1, k), as is `flow`
        flow = flow_of(wanted)
        if turn in PROBE_TURNS:
            moved = (cheaper * (flow_of(wanted + PROBE * spread) - flow)).sum(axis=2, keepdims=True)
            rise_per_driver = PROBE / np.maximum(moved, 1e-16)
        utility = games.utilities(flow[:, 0])
        by_utility = utility.argsort(axis=1)
        type_edges = games.shares[rows, by_utility].cumsum(axis=1)[:, None, :]  # (B, 1, m)
        borders = cheaper @ flow.swapaxes(1, 2)
        # A border lies inside a type, which is then indifferent, or exactly between two.
        indifferent = cost_rises / utility[rows, by_utility][:, None, :]  # (B, k − 1, m)
        to_edge = rises + (type_edges - borders) * rise_per_driver
        to_edge[:, :, -1] = np.inf  # no type comes after the last
        asked = np.minimum(indifferent, to_edge).max(axis=2, keepdims=True)
        gap = asked - rises
        moving = np.abs(gap).max(axis=(1, 2)) > SETTLED  # not so for NaN, which is final
        ran_out |= (asked.swapaxes(1, 2) @ spread).min(axis=(1, 2)) <= -1 / k
        if not moving.any():
            break
        if turn < ROUGH_TURNS:
            rises = np.minimum(asked, rises + EARLY_RISE / k)
        else:
            rises = asked - _secant_weight(gap, last_gap) * (asked - last_asked)
        last_asked, last_gap = asked, gap

    # Lay the types and the paths along one line; y_ij is their overlap.
    ranked = by_cost.apply(flow[:, 0])[:, None, :]
    path_edges, type_edges = ranked.cumsum(axis=2), type_edges.swapaxes(1, 2)
    type_starts = type_edges - games.shares[rows, by_utility][:, :, None]
    overlap = np.minimum(path_edges, type_edges) - np.maximum(path_edges - ranked, type_starts)
    overlap *= overlap > np.minimum(SLIVER, SLIVER_OF_PATH * ranked)
    overlap *= np.where(ranked > 0, ranked / overlap.sum(axis=1, keepdims=True), 0)
    overlap[moving] = np.nan
    flow_by_type = by_cost.undo(overlap[rows, by_utility.argsort(axis=1)] + 0.0)
    return flow_by_type, _granted(wanted)[:, 0], ran_out


def _secant_weight(gap: Floats, last_gap: Floats) -> Floats:
    """How much of the last turn to mix in (Anderson's method, of depth one), as (B, 1, 1).

    A weight of 1 or more would lead to an equilibrium that drivers drift from, so none is used.
    """
    change = gap - last_gap
    weight = (gap * change).sum(axis=1, keepdims=True) / (change**2).sum(axis=1, keepdims=True)
    return np.where(weight < 1, np.maximum(weight, -1), 0)


def _share_among_empty_paths(access: Floats, costs: Floats, utility: Floats) -> None:
    """Divide the access left after the free path as the logit limit does; in place, for one game.

    Those paths' flows all vanish, and at one rate only if their least regrets are equal. A path
    whose regret is too small for that even with no access takes all who are left, and the paths
    after it start again.
    """
    start = int(costs.argmin()) + 1
    payoff = (access[:start] * utility - costs[:start]).max(axis=1, keepdims=True)
    left = access[start:].sum()
    while start < len(costs) and left > 0:
        cheapest, regret = start + int(costs[start:].argmin()), costs[start:].min() + payoff.min()
        tolerable = (payoff + costs[start:] - regret) / utility  # (types, later paths)
        if tolerable.min(axis=0).sum() <= left:
            # The total is concave and piecewise linear in the regret, so Newton's method is exact.
            for _ in range(tolerable.size):
                slopes = 1 / utility[tolerable.argmin(axis=0), 0]
                tolerable += (left - tolerable.min(axis=0).sum()) / slopes.sum() / utility
                if abs(left - tolerable.min(axis=0).sum()) < SETTLED:
                    break
            access[start:] = tolerable.min(axis=0)
            return
        access[start:] = left * _granted(tolerable.min(axis=0) / left)
        start, left = cheapest + 1, access[cheapest + 1 :].sum()
