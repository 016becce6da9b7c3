"""Lifted AIR, a repair from beyond the paper: AIR's flows, with far less hidden from drivers."""

from poicore.arrays import Floats
from poicore.mechanisms.air import Air


class LiftedAir(Air):
    """AIR with every path's access raised alike, until the best-placed path sees everything.

    So γ′_j = γ_j + 1 − max γ. A driver's choice depends only on the differences in access, which
    do not change. Its equilibria are therefore exactly AIR's, and AIR's search finds them.
    """

    label = "Lifted AIR"
    summary = "sends drivers where AIR does, but shows every driver more of the PoIs"
    origin = "beyond the paper"
    guarantee = None

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """AIR's access plus the lift, and no charge."""
        access, charge = super().terms(flow, split)
        below_the_best = access.max(axis=1, keepdims=True) - access
        return 1 - below_the_best, charge
