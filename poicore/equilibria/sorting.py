"""A shortcut to AIR's equilibrium when every path is used and every round is Case 2.

Types sort: the more one values information, the costlier its path. So between two paths that are
neighbours in cost, access rises by Δc / u of the type at their border. Those rises and Σγ = 1 give
the access, the access gives the flow, and the flow gives the borders again. The loop contracts
quickly when costs are modest, and ends where the logit path does.
"""

import numpy as np

from poicore.arrays import Floats
from poicore.equilibria.splits import chain
from poicore.games import Games, PathOrder

MAX_ROUNDS = 40


def _splits(access: Floats) -> Floats:
    """The p that gives this access under the Matryoshka product."""
    remaining = access[..., ::-1].cumsum(axis=-1)[..., ::-1]
    return remaining[..., 1:] / remaining[..., :-1]


def sorted_equilibrium(games: Games) -> tuple[Floats, Floats]:
    """y_ij and the splits for games whose paths are in weight order; NaN where the loop fails."""
    k, rows = games.paths, np.arange(len(games))[:, None]
    by_cost = PathOrder(games.costs.argsort(axis=1, kind="stable"))
    cost_rises = np.diff(by_cost.apply(games.costs))[:, :, None]
    cheaper = (by_cost.rank[:, None, :] <= np.arange(k - 1)[:, None]).astype(float)
    spread = cheaper.mean(axis=2, keepdims=True) - cheaper  # ∂γ_j / ∂(rise at border r)

    def flow_of(access: Floats) -> Floats:
        split = _splits(np.maximum(access, 1e-12))
        return chain(split, 1 - split)

    with np.errstate(all="ignore"):
        rises = np.zeros((len(games), k - 1, 1))
        for turn in range(MAX_ROUNDS):
            access = 1 / k + rises.swapaxes(1, 2) @ spread
            flow = flow_of(access)
            if turn in (0, 2, 5):
                moved = (cheaper * (flow_of(access + 1e-7 * spread) - flow)).sum(
                    axis=2, keepdims=True
                )
                give = 1e-7 / np.maximum(moved, 1e-16)
            utility = games.utilities(flow[:, 0])
            keenness = utility.argsort(axis=1)
            type_edges = games.shares[rows, keenness].cumsum(axis=1)[:, None, :]
            borders = cheaper @ flow.swapaxes(1, 2)
            # A border lies inside a type, which is then indifferent, or exactly between two.
            indifferent = cost_rises / utility[rows, keenness][:, None, :]
            to_edge = rises + (type_edges - borders) * give
            previous, rises = rises, np.minimum(indifferent, to_edge).max(axis=2, keepdims=True)
            moving = np.abs(rises - previous).max(axis=(1, 2)) > 1e-13
            failed = access.min(axis=(1, 2)) <= 0
            if not (moving & ~(failed & (turn > 3))).any():
                break

        # Lay the types and the paths along one line; y_ij is their overlap.
        ranked = by_cost.apply(flow[:, 0])[:, None, :]
        path_edges, type_edges = ranked.cumsum(axis=2), type_edges.swapaxes(1, 2)
        type_starts = type_edges - games.shares[rows, keenness][:, :, None]
        overlap = np.minimum(path_edges, type_edges) - np.maximum(path_edges - ranked, type_starts)
        overlap *= overlap > np.minimum(1e-11, 1e-3 * ranked)
        overlap *= ranked / overlap.sum(axis=1, keepdims=True)
        overlap[moving | failed] = np.nan
        return by_cost.undo(overlap[rows, keenness.argsort(axis=1)] + 0.0), _splits(access[:, 0])
