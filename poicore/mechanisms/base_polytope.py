"""What the mechanisms whose equilibria form a polytope have in common."""

from abc import abstractmethod
from functools import cached_property

import numpy as np

from poicore.arrays import Floats, Mask
from poicore.checker import TOLERANCE
from poicore.equilibria.polytope import extremes, optimality_gap
from poicore.mechanisms.base import Mechanism, Proposal

_METHODS = ("polytope vertex", "polytope vertex", "barrier method")  # in the order of `extremes`


class PolytopeMechanism(Mechanism):
    """Hides nothing, so all types rank paths alike, and its equilibria mix a few vertices."""

    @abstractmethod
    def vertices(self) -> Floats:
        """(B, n, k), in input order."""

    @cached_property
    def _extremes(self) -> list[Floats]:
        return extremes(self.games, self.vertices())

    def rivals(self) -> list[Proposal]:
        return [self.pooled(*pair) for pair in zip(self._extremes, _METHODS, strict=False)]

    def quick_rivals(self) -> list[Proposal]:
        return self.rivals()

    def exact(self) -> Mask:
        """Where every extreme is certified, and no mixture can beat the best by the tolerance."""
        gap = optimality_gap(self.games, self.vertices(), self._extremes)
        certified = [self.check(profile).certified for profile in self.rivals()]
        return np.all([*certified, gap <= TOLERANCE * self.games.scale], axis=0)
