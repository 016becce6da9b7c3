"""How the worst and the best are found and proven, where the equilibria form a polytope."""

from abc import abstractmethod
from functools import cached_property

from poicore.arrays import Floats, Mask
from poicore.checker import TOLERANCE
from poicore.equilibria.polytope import extremes, optimality_gap
from poicore.mechanisms.base import Mechanism, Proposal

# How each flow that `extremes` returns is found: the worst vertex, the best one, the best mixture.
_EXTREME_METHODS = ("polytope vertex", "polytope vertex", "barrier method")


class PolytopeMechanism(Mechanism):
    """A mechanism whose equilibria are the mixtures of a few flows, its vertices.

    It hides nothing, so all types rank the paths alike, and only the total flow matters.
    """

    @abstractmethod
    def vertices(self) -> Floats:
        """The n flows (B, n, k) whose mixtures are each game's equilibria, in input order."""

    @cached_property
    def _extremes(self) -> list[Floats]:
        """The flows (B, k) with the least and the most welfare; only one if there is no choice."""
        return extremes(self.games, self.vertices())

    def rivals(self) -> list[Proposal]:
        """The worst and the best flows of the polytope."""
        flows_and_methods = zip(self._extremes, _EXTREME_METHODS, strict=False)
        return [self.pooled(flow, method) for flow, method in flows_and_methods]

    def quick_rivals(self) -> list[Proposal]:
        """All the rivals, since a polytope's extremes are quick to find."""
        return self.rivals()

    def exact(self) -> Mask:
        """The games in which every extreme is certified, and no mixture can beat the best."""
        gap = optimality_gap(self.games, self.vertices(), self._extremes)
        proven = gap <= TOLERANCE * self.games.scale
        for proposal in self.rivals():
            proven &= self.check(proposal).certified
        return proven
