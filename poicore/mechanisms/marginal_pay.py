"""Pay each driver what they add for everyone else, funded by a flat charge."""

import numpy as np

from poicore.arrays import Floats, Mask, log
from poicore.mechanisms.base import Mechanism, Proposal
from poicore.optimum import optimal_flow


class MarginalPay(Mechanism):
    """t_j = Σ_l x_l v_l − v_j. Welfare is the potential, so the equilibria are the optima."""

    label = "Marginal pay"
    summary = "pays each driver what their trip adds for everyone, out of a flat charge"
    origin = "beyond the paper"

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        worth = np.exp(self.games.log_marginal(log(flow)))
        mean = (flow * np.where(flow > 0, worth, 0)).sum(axis=1, keepdims=True)
        return np.ones_like(flow), mean - worth

    def typical(self) -> Proposal:
        return self.pooled(optimal_flow(self.games), "water-filling")

    def rivals(self) -> list[Proposal]:
        return []  # all optima have the same welfare

    def exact(self) -> Mask:
        """Regret here is the slope of welfare, so a certified flow is an optimum."""
        return self.check(self.typical()).certified
