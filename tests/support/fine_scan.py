"""Two-path equilibria by brute force, sharing nothing with the solver but the rule's terms."""

import numpy as np

_ENDS = np.geomspace(1e-14, 1e-4, 500)
FLOWS = np.unique(np.concatenate([np.linspace(0, 1, 20_001), _ENDS, 1 - _ENDS]))


def scanned_extremes(rule):
    """The least and the most that an equilibrium of one game delivers, for a rule with no jumps.

    A flow is too low if more drivers than it holds would gain by taking the first path, and too
    high if fewer would even accept it. An equilibrium is neither, or lies between one of each.
    """
    game = rule.games
    shares = game.shares[0]
    slack = 1e-12 * game.scale[0]

    def observe(flow):
        flows = np.column_stack([flow, 1 - flow])
        access, charge = rule.take(np.zeros(len(flow), dtype=int)).terms(flows, None)
        utility = game.gathered(flows) @ game.preferences[0].T
        price = game.costs + charge
        gain = (access[:, :1] - access[:, 1:]) * utility - (price[:, :1] - price[:, 1:])
        too_low = (gain > slack) @ shares > flow + 1e-15
        too_high = (gain >= -slack) @ shares < flow - 1e-15
        side = too_low.astype(int) - too_high

        order = np.argsort(-gain, axis=1)
        seated = np.minimum(shares[order].cumsum(axis=1), flow[:, None])
        riders = np.diff(seated, axis=1, prepend=0)
        on_first = (riders * np.take_along_axis(utility, order, axis=1)).sum(axis=1)
        enjoyed = access[:, 0] * on_first + access[:, 1] * (utility @ shares - on_first)
        return side, enjoyed - flows @ game.costs[0]

    side, delivered = observe(FLOWS)
    cells = np.flatnonzero(side[1:] * side[:-1] < 0)
    low = FLOWS[cells]
    high = FLOWS[cells + 1]
    for _ in range(200 if len(cells) else 0):
        middle = (low + high) / 2
        stays = observe(middle)[0] == side[cells]
        low = np.where(stays, middle, low)
        high = np.where(stays, high, middle)
    found = np.concatenate([delivered[side == 0], observe(high)[1]])
    return found.min(), found.max()
