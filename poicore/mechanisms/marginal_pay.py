"""Pay each driver what they add for everyone else, funded by a flat charge."""

import numpy as np

from poicore.arrays import Floats, Mask, log
from poicore.mechanisms.base import WATER_FILLING, Mechanism, Proposal
from poicore.optimum import optimal_flow


class MarginalPay(Mechanism):
    """Charges t_j = Σ_l x_l v_l − v_j, where v_j is what one more driver on path j is worth.

    Welfare is then the game's potential, so the equilibria are the optima.
    """

    label = "Marginal pay"
    summary = "charges all drivers the same fee, and pays each the value that their trip adds"
    origin = "beyond the paper"

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """Full access, and a charge of the drivers' mean marginal worth less the path's own."""
        marginal = np.exp(self.games.log_marginal(log(flow)))
        reward_paid = np.where(flow > 0, marginal, 0)  # an empty path's may be infinite
        flat_charge = (flow * reward_paid).sum(axis=1, keepdims=True)
        return np.ones_like(flow), flat_charge - marginal

    def typical(self) -> Proposal:
        """The optimum, which is an equilibrium."""
        return self.pooled(optimal_flow(self.games), WATER_FILLING)

    def rivals(self) -> list[Proposal]:
        """No candidates, since all optima have the same welfare."""
        return []

    def exact(self) -> Mask:
        """The games whose flow is certified. Regret is welfare's slope, so it is an optimum."""
        return self.check(self.typical()).certified
