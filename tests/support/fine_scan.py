"""Two-path equilibria by brute force, sharing nothing with the solver but the rule's terms."""

import numpy as np

_NEAR_ZERO = np.geomspace(1e-14, 1e-4, 500)
FLOWS = np.unique(np.concatenate([np.linspace(0, 1, 20_001), _NEAR_ZERO, 1 - _NEAR_ZERO]))
BISECTIONS = 200


def scanned_extremes(rule):
    """The least and the most that an equilibrium of one game delivers, for a rule with no jumps.

    An equilibrium is a flow that is neither too low nor too high, or lies between one of each.
    """
    side, delivered = _side_and_delivered(rule, FLOWS)
    cells = np.flatnonzero(side[1:] * side[:-1] < 0)
    low = FLOWS[cells]
    high = FLOWS[cells + 1]
    if len(cells):
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            middle_side, _ = _side_and_delivered(rule, middle)
            same_as_low = middle_side == side[cells]
            low = np.where(same_as_low, middle, low)
            high = np.where(same_as_low, high, middle)
    _, delivered_at_crossings = _side_and_delivered(rule, high)
    at_equilibria = np.concatenate([delivered[side == 0], delivered_at_crossings])
    return at_equilibria.min(), at_equilibria.max()


def _side_and_delivered(rule, flow):
    """For each flow on the first path: 1 if too low, −1 if too high, or 0; and what it delivers.

    A flow is too low if more drivers than it holds would gain by taking the first path, and too
    high if fewer would even accept it.
    """
    game = rule.games
    shares = game.shares[0]
    tolerance = 1e-12 * game.scale[0]
    flows = np.column_stack([flow, 1 - flow])
    copies = rule.take(np.zeros(len(flow), dtype=int))
    access, charge = copies.terms(flows, None)
    utility = game.gathered(flows) @ game.preferences[0].T
    price = game.costs + charge
    gain = (access[:, :1] - access[:, 1:]) * utility - (price[:, :1] - price[:, 1:])
    too_low = (gain > tolerance) @ shares > flow + 1e-15
    too_high = (gain >= -tolerance) @ shares < flow - 1e-15
    side = too_low.astype(int) - too_high

    # Those who gain most fill the first path.
    order = np.argsort(-gain, axis=1)
    cumulative_mass = np.minimum(shares[order].cumsum(axis=1), flow[:, None])
    mass_on_first = np.diff(cumulative_mass, axis=1, prepend=0)
    utility_on_first = (mass_on_first * np.take_along_axis(utility, order, axis=1)).sum(axis=1)
    utility_on_second = utility @ shares - utility_on_first
    utility_received = access[:, 0] * utility_on_first + access[:, 1] * utility_on_second
    return side, utility_received - flows @ game.costs[0]
