"""What every driver earns at any flow under any mechanism, equilibrium or not.

A score certifies nothing: that is the checker's job. Shapes: B flows, m types, k paths.
"""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, log
from poicore.mechanisms.base import Mechanism
from poicore.payoff import payoff_table


@dataclass(frozen=True, eq=False)
class Score:
    """A used path's terms are finite. An empty one may offer an infinite reward."""

    flow_by_type: Floats  # y_ij, (B, m, k)
    flow: Floats  # x_j, (B, k)
    utility: Floats  # u_i, (B, m)
    access: Floats  # γ_j, (B, k)
    cost: Floats  # c_j, (B, k)
    charge: Floats  # t_j, (B, k)

    @property
    def payoff(self) -> Floats:
        """What each type earns on each path, (B, m, k)."""
        return payoff_table(self.access, self.utility, self.cost, self.charge)

    @property
    def welfare(self) -> Floats:
        """SW (B,), for the mix of types in this flow."""
        worth = (self.flow_by_type.sum(axis=2) * self.utility).sum(axis=1)
        return worth - (self.flow * self.cost).sum(axis=1)

    @property
    def withheld(self) -> Floats:
        hidden = (1 - self.access[:, None, :]) * self.utility[:, :, None]
        return (self.flow_by_type * hidden).sum(axis=(1, 2))

    @property
    def delivered(self) -> Floats:
        return self.welfare - self.withheld

    @property
    def balance(self) -> Floats:
        """What the operator keeps, which includes a reward that nobody is there to collect."""
        return (self.flow * np.where(self.flow > 0, self.charge, 0)).sum(axis=1)


def score(rule: Mechanism, flow_by_type: Floats, split: Floats | None = None) -> Score:
    """Apply the rule to masses y_ij (B, m, k) that sum to 1. It is fitted to B games, or to one.

    The rule stays as it was fitted, whatever mix of types the masses hold.
    """
    flow = flow_by_type.sum(axis=1)
    if len(rule.games) < len(flow):
        terms = [score(rule, masses[None]) for masses in flow_by_type]
        return Score(*map(np.concatenate, zip(*(vars(one).values() for one in terms), strict=True)))
    access, charge = rule.terms(flow, rule.split_at(log(flow)) if split is None else split)
    return Score(flow_by_type, flow, rule.games.utilities(flow), access, rule.games.costs, charge)
