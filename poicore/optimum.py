"""The social optimum, by water-filling."""

import math

import numpy as np

from poicore.arrays import Floats
from poicore.curves import Coverage
from poicore.games import Games


def optimal_flow(games: Games) -> Floats:
    """The flow that maximises welfare; paths that tie share it evenly.

    Welfare is concave, so at the optimum all used paths have one level λ = a_j U_j′(x_j) − c_j.
    """
    if len(games) == 1 and isinstance(games.curve, Coverage) and (flow := _fill_one(games)):
        return np.array([flow])
    return _fill_batch(games)


def optimal_welfare(games: Games) -> Floats:
    """The paper's SW*."""
    return games.welfare(optimal_flow(games))


def _fill_one(game: Games) -> list[float] | None:
    """One game on the paper's curve, in plain floats: at this size NumPy is nearly all overhead.

    The total flow is convex in λ, so Newton's method climbs to it from below. None if that is slow.
    """
    users, level, paths = game.curve_parameter.item(), 0.0, []
    columns = game.weights.tolist()[0], game.pois.tolist()[0], game.costs.tolist()[0]
    for weight, pois, cost in zip(*columns, strict=True):
        rate = -users * math.log1p(-1 / pois)
        first = weight * pois * rate  # what the path's first driver is worth
        paths.append((first, rate, cost))
        level = max(level, first * math.exp(-rate) - cost)
    for _ in range(12 if level > 1e-100 else 0):
        flow, slope = [], 0.0
        for first, rate, cost in paths:
            price = level + cost
            if first > price:
                flow.append(math.log(first / price) / rate)
                slope += 1 / (rate * price)
            else:
                flow.append(0.0)
        total = sum(flow)
        if abs(total - 1) < 1e-13:
            return [share / total for share in flow]
        if total < 1:
            break
        level += (total - 1) / slope
    return None


def _fill_batch(games: Games) -> Floats:
    """Newton's method on log λ inside a bracket, with bisection where a curve is straight."""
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
