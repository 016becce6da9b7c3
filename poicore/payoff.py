"""What a driver earns on a path. `checker.py` has its own copy, to catch a slip in this one."""

from typing import TypeVar

from poicore.arrays import Floats

Amount = TypeVar("Amount", float, Floats)


def payoff(access: Amount, utility: Amount, cost: Amount, charge: Amount) -> Amount:
    """The worth of the PoIs that a driver sees, less the trip and the charge: γ u − c − t.

    >>> payoff(access=0.5, utility=1000, cost=50, charge=-20)
    470.0
    """
    return access * utility - (cost + charge)


def payoff_table(access: Floats, utility: Floats, cost: Floats, charge: Floats) -> Floats:
    """Each type's payoff on each path, for B games with m types and k paths: (B, m, k).

    `utility` has a number for each type (B, m), and the others one for each path (B, k).
    """
    return payoff(access[:, None, :], utility[:, :, None], cost[:, None, :], charge[:, None, :])
