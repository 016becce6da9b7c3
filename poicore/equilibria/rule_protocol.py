"""What the general method and the two-path scan need to know of a mechanism.

Shapes: B games, m types, k paths.
"""

from typing import Protocol, Self

from poicore.arrays import Floats, Ints, Mask
from poicore.games import Games


class AnyRule(Protocol):
    """A rule fitted to a batch of games. `Mechanism` derives these methods from its `terms`."""

    games: Games

    def payoffs(self, flow: Floats) -> Floats:
        """What each type earns on each path (B, m, k), at flows (B, k)."""

    def take(self, rows: Ints) -> Self:
        """The same rule on the chosen games, repeats allowed."""

    def is_equilibrium(self, flow_by_type: Floats) -> Mask:
        """The games (B,) in which the checker accepts these masses y_ij (B, m, k)."""

    def delivered(self, flow_by_type: Floats) -> Floats:
        """The welfare (B,) that these masses deliver; NaN where the checker rejects them."""


def flow_of(games: Games, choices: Floats) -> Floats:
    """The flow x_j (B, k), when the fraction p_ij (B, m, k) of each type takes each path."""
    return (games.shares[:, None, :] @ choices)[:, 0]
