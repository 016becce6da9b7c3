"""What every driver earns at any flow under any mechanism, equilibrium or not.

A score certifies nothing: that is the checker's job. Shapes: B flows, m types, k paths.
"""

from dataclasses import dataclass, fields

import numpy as np

from poicore.arrays import Floats, log
from poicore.mechanisms.base import Mechanism
from poicore.payoff import payoff_table


@dataclass(frozen=True, eq=False)
class Score:
    """What drivers get and pay at each of B flows, and the totals that follow.

    A used path's terms are finite. An empty one may offer an infinite reward.
    """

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
        """Social welfare SW (B,), for the mix of types that is in each flow."""
        shares = self.flow_by_type.sum(axis=2)
        total_utility = (shares * self.utility).sum(axis=1)
        travel_cost = (self.flow * self.cost).sum(axis=1)
        return total_utility - travel_cost

    @property
    def withheld(self) -> Floats:
        """The worth (B,) of the information that is gathered but hidden from drivers."""
        hidden = (1 - self.access[:, None, :]) * self.utility[:, :, None]
        return (self.flow_by_type * hidden).sum(axis=(1, 2))

    @property
    def delivered(self) -> Floats:
        """Welfare less the information withheld, (B,)."""
        return self.welfare - self.withheld

    @property
    def balance(self) -> Floats:
        """What the app keeps (B,), including any reward that nobody is there to collect."""
        charge_paid = np.where(self.flow > 0, self.charge, 0)
        return (self.flow * charge_paid).sum(axis=1)

    @property
    def mean_payoff(self) -> Floats:
        """What the average driver gets (B,): welfare, minus what is hidden and what is kept."""
        return self.delivered - self.balance


def score(rule: Mechanism, flow_by_type: Floats, split: Floats | None = None) -> Score:
    """Apply a rule to B sets of masses y_ij (B, m, k), each of which sums to 1.

    The rule is fitted to B games, or to one that serves for all. It stays as it was fitted,
    whatever mix of types the masses hold. With B games, `split` may give AIR's splits (B, k − 1);
    otherwise they are worked out from the flow.
    """
    flow = flow_by_type.sum(axis=1)
    if len(rule.games) < len(flow):
        return _concatenate([score(rule, masses[None]) for masses in flow_by_type])
    if split is None:
        split = rule.split_at(log(flow))
    access, charge = rule.terms(flow, split)
    return Score(
        flow_by_type=flow_by_type,
        flow=flow,
        utility=rule.games.utilities(flow),
        access=access,
        cost=rule.games.costs,
        charge=charge,
    )


def _concatenate(scores: list[Score]) -> Score:
    """One score that holds all the flows of these, in order."""
    arrays = {}
    for field in fields(Score):
        arrays[field.name] = np.concatenate([getattr(part, field.name) for part in scores])
    return Score(**arrays)
