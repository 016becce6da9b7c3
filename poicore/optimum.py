"""The social optimum, by water-filling."""

import numpy as np

from poicore.arrays import Floats
from poicore.games import Games


def optimal_flow(games: Games) -> Floats:
    """The flow that maximises welfare; paths that tie share it evenly.

    Welfare is concave, so at the optimum every used path has the same level λ = a_j U_j′(x_j) − c_j.
    Newton's method finds log λ inside a bracket, and bisects where a curve is straight.
    """
    inverse = games.curve.inverse_slope(games.pois, games.curve_parameter)
    with np.errstate(all="ignore"):
        log_costs, log_weights = np.log(games.costs), games.log_weights
        even, full = games.log_slope(np.array([[[-np.log(games.paths)]], [[0.0]]])) + log_weights
        # Some path has an even share or more, which caps the level. It is 0 if the free paths are
        # all worthless, and far below every slope stands in for that.
        high = even.max(axis=1, keepdims=True) + 1
        low = np.where(full > -np.inf, full, 0).min(axis=1, keepdims=True) - 800
        surplus = (np.exp(even) - games.costs).mean(axis=1, keepdims=True)
        level = np.where(surplus > 0, np.log(surplus), high - 2)

        def fill(level: Floats) -> tuple[Floats, Floats]:
            price = np.logaddexp(level, log_costs)
            flow, change = inverse(price - log_weights)
            return flow, change * np.exp(level - price)

        for step in range(200):
            flow, change = fill(level)
            excess = flow.sum(axis=1, keepdims=True) - 1
            met = np.abs(excess) < 1e-13
            if met.all():
                return flow / (excess + 1)
            low, high = np.where(excess > 0, level, low), np.where(excess > 0, high, level)
            if step > 20 and (met | (high - low <= 4e-16 * (1 + np.abs(level)))).all():
                break
            newton = level - excess / change.sum(axis=1, keepdims=True)
            trusted = (newton > low) & (newton < high) & (step < 20)
            level = np.where(met, level, np.where(trusted, newton, (low + high) / 2))
        return np.where(
            met, flow / (excess + 1), _share_the_rest(games, fill(high)[0], fill(low)[0])
        )


def _share_the_rest(games: Games, under: Floats, over: Floats) -> Floats:
    """Where the total jumps past 1 at the level, the paths that jump take what is left."""
    short = over.sum(axis=1, keepdims=True) < 1
    room = np.where(short, (games.costs == 0) & (games.weights == 0), np.maximum(over - under, 0))
    flow = np.where(short, over, under)
    total = room.sum(axis=1, keepdims=True)
    flow = flow + (1 - flow.sum(axis=1, keepdims=True)) * room / np.where(total > 0, total, 1)
    return flow / flow.sum(axis=1, keepdims=True)
