"""AIR's Case 1: the round in which a dominant type could tip the flow, and the fractions it fixes.

Round λ compares path λ with its rival ψ, the cheapest later path. It takes Case 1 if some flow x
in [1 − η_μ, ¼] on path λ leaves the largest type μ indifferent between the two:

    G(x) = (1 − 2x) (w_μλ U_λ(x) + w_μψ U_ψ(1 − x)) / (w_μλ + w_μψ) = c_λ − c_ψ

The games here have their paths in the paper's order. Shapes: B games, k paths, k − 1 rounds.
"""

import numpy as np

from poicore.arrays import Floats, Ints, Mask, find_peak, normalised
from poicore.games import Games

_MAX_TIPPING_FLOW = 0.25
# Below this share the range of x is empty. It allows for rounding, so that 75 of 100 counts.
MIN_DOMINANT_SHARE = 1 - _MAX_TIPPING_FLOW - 1e-12


def find_case_one(games: Games) -> tuple[Ints, Floats]:
    """The first round (B,) that takes Case 1, and the fraction (B, k) that it fixes for each path.

    If no round takes it, the round is k − 1. A path that Case 1 does not reach has the fraction 1.
    Every game's largest type must have at least `MIN_DOMINANT_SHARE`.
    """
    rows = np.arange(len(games))[:, None]
    rival = _cheapest_later_path(games)
    cost_gap = games.costs[:, :-1] - games.costs[rows, rival]
    can_tip = _rounds_that_can_tip(games, rival, cost_gap)
    fixed_round = np.where(can_tip.any(axis=1), can_tip.argmax(axis=1), games.paths - 1)
    return fixed_round, _fixed_fractions(games, fixed_round, cost_gap)


def _cheapest_later_path(games: Games) -> Ints:
    """Each round's rival ψ (B, k − 1): the cheapest path after its own, or the first if tied."""
    paths = np.arange(games.paths)
    is_later = paths > paths[:-1, None]  # (k − 1, k)
    return np.where(is_later, games.costs[:, None, :], np.inf).argmin(axis=2)


def _rounds_that_can_tip(games: Games, rival: Ints, cost_gap: Floats) -> Mask:
    """The rounds (B, k − 1) in which G(x) meets the cost gap c_λ − c_ψ. All are tested at once."""
    rows = np.arange(len(games))[:, None]
    dominant_type = games.shares.argmax(axis=1)[:, None]
    preferences = games.preferences[rows, dominant_type][:, 0]  # w_μj, (B, k)
    pair_preferences = np.stack([preferences[:, :-1], preferences[rows, rival]], axis=2)
    values_either_path = pair_preferences.any(axis=2)
    pair_weights = normalised(pair_preferences)
    own_weight = pair_weights[:, :, 0]
    rival_weight = pair_weights[:, :, 1]

    def information_gain(flow: Floats) -> Floats:
        """G(x): how much more the dominant type sees on the round's own path than on its rival."""
        on_own = games.curve.value(flow, games.pois[:, :-1], games.curve_parameter)
        on_rival = games.curve.value(1 - flow, games.pois[rows, rival], games.curve_parameter)
        return (1 - 2 * flow) * (own_weight * on_own + rival_weight * on_rival)

    # G is unimodal, so it is least at an end of the range, and takes every value up to its peak.
    high = np.full_like(cost_gap, _MAX_TIPPING_FLOW)
    low = np.minimum(1 - games.shares[rows, dominant_type], high)
    gain_at_ends = information_gain(np.stack([low, high]))
    least_gain = gain_at_ends.min(axis=0)
    greatest_gain = gain_at_ends.max(axis=0)
    if (cost_gap > greatest_gain).any():  # otherwise the slow search for the peak changes nothing
        gain_at_peak = information_gain(find_peak(information_gain, low, high))
        greatest_gain = np.maximum(greatest_gain, gain_at_peak)
    can_tip = (least_gain <= cost_gap) & (cost_gap <= greatest_gain) & values_either_path

    if games.paths == 2:
        # The warm-up, with two paths and one type, asks only if the cheaper path is worthless.
        has_one_type = (games.shares > 0).sum(axis=1, keepdims=True) == 1
        return np.where(has_one_type, rival_weight == 0, can_tip)
    return can_tip


def _fixed_fractions(games: Games, fixed_round: Ints, cost_gap: Floats) -> Floats:
    """The fraction (B, k) that Case 1 in round λ fixes for each path, or 1 where it fixes none.

    With δ = (c_λ − c_ψ) / (2 U_λ(1)), path λ and the costlier paths after it get ½ + δ, and the
    other paths after it get ½ − δ.
    """
    rows = np.arange(len(games))[:, None]
    paths = np.arange(games.paths)
    last_round = games.paths - 2
    has_case_one = fixed_round[:, None] <= last_round
    own_path = np.minimum(fixed_round[:, None], last_round)  # λ; any valid index if there is none

    delta = cost_gap[rows, own_path] / (2 * games.max_gathered[rows, own_path])
    gets_more = (paths == own_path) | (games.costs > games.costs[rows, own_path])
    fractions = np.clip(0.5 + np.where(gets_more, delta, -delta), 0, 1)
    return np.where(has_case_one & (paths >= own_path), fractions, 1)
