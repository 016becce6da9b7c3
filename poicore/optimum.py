"""The social optimum, by water-filling.

Welfare is concave, so at the optimum every used path has the same level L = a_j U_j′(x_j) − c_j,
and no empty path has a higher one. Each flow falls as L rises, so the search is for the L at which
the flows sum to 1. Shapes: B games, k paths.
"""

import math

import numpy as np

from poicore.arrays import Floats, log
from poicore.curves import Coverage
from poicore.games import Games

_TOTAL_FLOW_TOLERANCE = 1e-13  # on the flows summing to 1

# One game, in plain floats. Beyond either limit it is left to the batch's search.
_MAX_STEPS_FOR_ONE = 12
_MIN_LEVEL_FOR_ONE = 1e-100

# A batch, in log L.
_MAX_STEPS = 200
_MAX_NEWTON_STEPS = 20  # the steps after these only bisect
_CLOSED_BRACKET = 4e-16  # a bracket this narrow, for its size, is down to its last bits
_FAR_BELOW = 800  # exp(-800) is 0 as a float


def optimal_flow(games: Games) -> Floats:
    """The flow (B, k) that maximises welfare. Paths that tie share it evenly."""
    if len(games) == 1 and isinstance(games.curve, Coverage):
        flow = _fill_one(games)
        if flow is not None:
            return np.array([flow])
    return _fill_batch(games)


def optimal_welfare(games: Games) -> Floats:
    """The greatest welfare (B,) that any flow gives: the paper's SW*."""
    return games.welfare(optimal_flow(games))


def _fill_one(game: Games) -> list[float] | None:
    """The optimal flow of one game on the coverage curve, or None if it is not found quickly.

    It uses plain floats, because at this size NumPy is nearly all overhead. The total flow is
    convex in L, so Newton's method climbs to the right L from below.
    """
    users = game.curve_parameter.item()
    weights = game.weights.tolist()[0]
    poi_counts = game.pois.tolist()[0]
    costs = game.costs.tolist()[0]

    # One more driver is worth a_j U_j′(x) = first_marginal × exp(−rate × x). The search starts
    # from the highest level at which one path would take everyone.
    paths = []
    level = 0.0
    for weight, pois, cost in zip(weights, poi_counts, costs, strict=True):
        rate = -users * math.log1p(-1 / pois)
        first_marginal = weight * pois * rate
        paths.append((first_marginal, rate, cost))
        level = max(level, first_marginal * math.exp(-rate) - cost)
    if level <= _MIN_LEVEL_FOR_ONE:
        return None

    for _ in range(_MAX_STEPS_FOR_ONE):
        flow = []
        fall_per_level = 0.0  # how fast the total flow falls as the level rises
        for first_marginal, rate, cost in paths:
            last_marginal = level + cost
            if first_marginal > last_marginal:
                flow.append(math.log(first_marginal / last_marginal) / rate)
                fall_per_level += 1 / (rate * last_marginal)
            else:
                flow.append(0.0)
        total = sum(flow)
        if abs(total - 1) < _TOTAL_FLOW_TOLERANCE:
            return [share / total for share in flow]
        if total < 1:  # rounding has carried the level too high
            return None
        level += (total - 1) / fall_per_level
    return None


def _fill_batch(games: Games) -> Floats:
    """The optimal flows (B, k) on any curve, by Newton's method on log L inside a bracket.

    Where Newton's step would leave the bracket, as on a straight curve, it bisects instead.
    """
    flow_at_level = _FlowAtLevel(games)
    with np.errstate(all="ignore"):
        low, log_level, high = _first_bracket(games)
        for step in range(_MAX_STEPS):
            flow, flow_change = flow_at_level(log_level)
            excess = flow.sum(axis=1, keepdims=True) - 1
            converged = np.abs(excess) < _TOTAL_FLOW_TOLERANCE
            if converged.all():
                return flow / (excess + 1)

            too_low = excess > 0
            low = np.where(too_low, log_level, low)
            high = np.where(too_low, high, log_level)
            if step > _MAX_NEWTON_STEPS:
                closed = high - low <= _CLOSED_BRACKET * (1 + np.abs(log_level))
                if (converged | closed).all():
                    break

            newton = log_level - excess / flow_change.sum(axis=1, keepdims=True)
            use_newton = (newton > low) & (newton < high) & (step < _MAX_NEWTON_STEPS)
            next_level = np.where(use_newton, newton, (low + high) / 2)
            log_level = np.where(converged, log_level, next_level)

        flow_at_high, _ = flow_at_level(high)
        flow_at_low, _ = flow_at_level(low)
        flow_at_jump = _share_the_rest(games, flow_at_high, flow_at_low)
        return np.where(converged, flow / (excess + 1), flow_at_jump)


class _FlowAtLevel:
    """The flow that each path takes when it is filled down to a given level L."""

    def __init__(self, games: Games) -> None:
        self._inverse_slope = games.curve.inverse_slope(games.pois, games.curve_parameter)
        self._log_costs = log(games.costs)
        self._log_weights = games.log_weights

    def __call__(self, log_level: Floats) -> tuple[Floats, Floats]:
        """The flows at log L (B, 1), and their derivatives in log L, each (B, k)."""
        log_marginal = np.logaddexp(log_level, self._log_costs)  # a_j U_j′ = L + c_j
        flow, flow_per_log_slope = self._inverse_slope(log_marginal - self._log_weights)
        return flow, flow_per_log_slope * np.exp(log_level - log_marginal)


def _first_bracket(games: Games) -> tuple[Floats, Floats, Floats]:
    """A lower bound on log L, a first guess and an upper bound, each (B, 1)."""
    log_flows = np.array([-np.log(games.paths), 0.0])[:, None, None]  # an even share, and everyone
    log_marginal_even, log_marginal_full = games.log_slope(log_flows) + games.log_weights

    # Some path has an even share or more, which caps the level.
    high = log_marginal_even.max(axis=1, keepdims=True) + 1
    # The level is 0 if the free paths are all worthless. Far below every slope stands in for that.
    finite_log_marginal = np.where(log_marginal_full > -np.inf, log_marginal_full, 0)
    low = finite_log_marginal.min(axis=1, keepdims=True) - _FAR_BELOW

    mean_level_even = (np.exp(log_marginal_even) - games.costs).mean(axis=1, keepdims=True)
    guess = np.where(mean_level_even > 0, np.log(mean_level_even), high - 2)
    return low, guess, high


def _share_the_rest(games: Games, flow_at_high: Floats, flow_at_low: Floats) -> Floats:
    """The flows (B, k) where no level makes them sum to 1, from those at the bracket's two ends.

    If the total jumps past 1, the paths that jump share the drivers who are left. If it is short of
    1 even at the lowest level, those drivers go to the paths that are both free and worthless.
    """
    always_short = flow_at_low.sum(axis=1, keepdims=True) < 1
    free_and_worthless = (games.costs == 0) & (games.weights == 0)
    jump = np.maximum(flow_at_low - flow_at_high, 0)
    room = np.where(always_short, free_and_worthless, jump)
    total_room = room.sum(axis=1, keepdims=True)

    flow = np.where(always_short, flow_at_low, flow_at_high)
    left_over = 1 - flow.sum(axis=1, keepdims=True)
    flow = flow + left_over * room / np.where(total_room > 0, total_room, 1)
    return flow / flow.sum(axis=1, keepdims=True)
