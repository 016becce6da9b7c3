"""AIR's equilibria that use just two of three or more paths.

With high costs the worst equilibrium is often of this kind. It is unstable, so the logit path
passes it by. Each pair of paths is a two-path game, whose equilibria can all be listed. The checker
then decides whether some third path would tempt a driver away.

Each function takes a batch of one game, with m types and its k paths in the paper's order.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from poicore.arrays import Floats, Ints, Mask
from poicore.equilibria.two_path_enumeration import rest_points
from poicore.games import Games

# Every pair of twelve paths. Only a game with many equal costs leaves more than a few to search.
_MAX_PAIRS = 66


def pair_equilibria(game: Games, access_at: Callable[[Floats], Floats]) -> list[Floats]:
    """The masses y_ij (m, k) at which two paths are used, and nobody prefers the other of the two.

    `access_at` takes splits (…, k − 1) and gives the access (…, k).
    """
    pairs = np.column_stack(np.triu_indices(game.paths, 1))
    # On a pair, access is a straight line in the first path's flow, so its two ends describe it.
    end_splits = np.stack([_pair_splits(pairs, game.paths, flow) for flow in (0, 1)])
    end_access = np.nan_to_num(access_at(end_splits))  # an unknown access is at least 0

    candidates = []
    worth_searching = _worth_searching(pairs, end_access, game.costs[0])
    for index in np.flatnonzero(worth_searching)[:_MAX_PAIRS]:
        candidates += _equilibria_on_pair(game, pairs[index], end_access[:, index])
    return candidates


def _pair_splits(pairs: Ints, path_count: int, flow: float) -> Floats:
    """The splits (pairs, k − 1) when a pair's first path has this flow, and its second the rest.

    The split of a round that nobody reaches is NaN.
    """
    rounds = np.arange(path_count - 1)
    first = pairs[:, :1]
    second = pairs[:, 1:]
    return np.select([rounds == first, rounds == second, rounds > second], [flow, 1, np.nan], 0)


def _worth_searching(pairs: Ints, end_access: Floats, costs: Floats) -> Mask:
    """The pairs whose two paths differ, and of which neither is always beaten by some other path.

    A path is always beaten if another shows at least as much and costs no more, and is better in
    one of these. If the two paths are alike in both, the worst flow is all on one of them.
    """
    rows = np.arange(len(pairs))
    worth_searching = np.ones(len(pairs), dtype=bool)
    for path, partner in (pairs.T, pairs.T[::-1]):
        extra_access = end_access - end_access[:, rows, path, None]  # (2, pairs, k)
        saving = costs[path, None] - costs  # (pairs, k)
        is_as_good = (extra_access >= 0).all(axis=0) & (saving >= 0)
        is_better = is_as_good & ((extra_access > 0).any(axis=0) | (saving > 0))
        worth_searching &= ~is_better.any(axis=1) & ~is_as_good[rows, partner]
    return worth_searching


def _equilibria_on_pair(game: Games, pair: Ints, end_access: Floats) -> list[Floats]:
    """The masses y_ij (m, k) of each equilibrium that uses both paths, if there were no others.

    `end_access` (2, k) is the access with none of the drivers on the first path, and with all.
    """
    if game.costs[0, pair[0]] < game.costs[0, pair[1]]:  # `rest_points` wants the costlier first
        pair = pair[::-1]
        end_access = end_access[::-1]
    costlier, cheaper = pair
    two_paths = replace(
        game,
        costs=game.costs[:, pair] - game.costs[0, cheaper],
        pois=game.pois[:, pair],
        preferences=game.preferences[:, :, pair],
    )
    lead_when_empty, lead_when_full = end_access[:, costlier] - end_access[:, cheaper]

    def access_difference(flow: Floats) -> Floats:
        return (1 - flow) * lead_when_empty + flow * lead_when_full

    equilibria = []
    for point in rest_points(two_paths, access_difference):
        if 0 < point.flow < 1:
            masses = np.zeros_like(game.preferences[0])
            masses[:, costlier] = point.mass_by_type
            masses[:, cheaper] = game.shares[0] - point.mass_by_type
            equilibria.append(masses)
    return equilibria
