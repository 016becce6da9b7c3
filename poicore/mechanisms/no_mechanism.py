"""No mechanism: information is free to all, so only cost decides."""

import numpy as np

from poicore.arrays import Floats, normalised
from poicore.equilibria.polytope import face
from poicore.mechanisms.base import Proposal
from poicore.mechanisms.base_polytope import PolytopeMechanism


class NoMechanism(PolytopeMechanism):
    """Full access and no charges, so any flow on the cheapest paths is an equilibrium."""

    label = "No-Mech"
    summary = "shows every driver all the PoIs found, so everyone takes the cheapest path"
    guarantee = 0.0

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """Full access and no charge, on every path."""
        return np.ones_like(flow), np.zeros_like(flow)

    def typical(self) -> Proposal:
        """An even split among the cheapest paths."""
        return self.pooled(normalised(self.games.costs == 0))

    def vertices(self) -> Floats:
        """The flows (B, n, k) that put everyone on one of the cheapest paths."""
        return face(self.games.costs == 0)
