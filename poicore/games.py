"""Scenarios as arrays. Every solver takes a batch; one scenario is a batch of one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from poicore.arrays import Floats, Ints, log, normalised
from poicore.curves import Curve
from poicore.payoff import payoff_table
from poicore.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Games:
    """B games with k paths and m types each. A flow is (B, k), and may have more leading axes."""

    costs: Floats  # c_j, (B, k); the least is 0
    pois: Floats  # N_j, (B, k)
    shares: Floats  # η_i, (B, m); sums to 1
    preferences: Floats  # w_ij, (B, m, k); rows sum to 1
    curve: Curve
    curve_parameter: Floats  # M or e, (B, 1)

    @classmethod
    def of(cls, *scenarios: Scenario) -> "Games":
        """Stack scenarios of one size and one kind of curve."""
        costs = np.array([[path.cost for path in s.paths] for s in scenarios], dtype=float)
        costs -= costs.min(axis=1, keepdims=True)
        return cls(
            costs=np.where(costs < 1e-100, 0, costs),  # dividing by a smaller gap would overflow
            pois=np.array([[path.pois for path in s.paths] for s in scenarios], dtype=float),
            shares=normalised([[kind.share for kind in s.types] for s in scenarios]),
            preferences=normalised([[kind.preferences for kind in s.types] for s in scenarios]),
            curve=scenarios[0].utility,
            curve_parameter=np.array([[s.utility.parameter] for s in scenarios], dtype=float),
        )

    def __len__(self) -> int:
        return len(self.costs)

    @property
    def paths(self) -> int:
        return self.costs.shape[1]

    def take(self, rows: Ints | Sequence[int]) -> "Games":
        """The chosen games, repeats allowed."""
        return Games(
            self.costs[rows],
            self.pois[rows],
            self.shares[rows],
            self.preferences[rows],
            self.curve,
            self.curve_parameter[rows],
        )

    @cached_property
    def weights(self) -> Floats:
        """The utility weights a_j = Σ_i η_i w_ij."""
        return (self.shares[:, None, :] @ self.preferences)[:, 0]

    @cached_property
    def log_weights(self) -> Floats:
        return log(self.weights)

    @cached_property
    def capacity(self) -> Floats:
        """U_j(1), what each path yields when everyone takes it."""
        return self.gathered(np.ones_like(self.costs))

    @cached_property
    def scale(self) -> Floats:
        """max_j U_j(1), the unit in which tolerances are stated."""
        return self.capacity.max(axis=1)

    def gathered(self, flow: Floats) -> Floats:
        """U_j(x_j)."""
        return self.curve.value(flow, self.pois, self.curve_parameter)

    def log_slope(self, log_flow: Floats) -> Floats:
        """log U_j′(x_j)."""
        return self.curve.log_slope(log_flow, self.pois, self.curve_parameter)

    def slope_elasticity(self, flow: Floats) -> Floats:
        """x_j U_j″ / U_j′."""
        return self.curve.slope_elasticity(flow, self.pois, self.curve_parameter)

    def log_marginal(self, log_flow: Floats) -> Floats:
        """log v_j, where v_j = a_j U_j′(x_j) is what one more driver is worth to everyone."""
        return self.log_weights + np.where(self.weights > 0, self.log_slope(log_flow), 0)

    def utilities(self, flow: Floats) -> Floats:
        """u_i(x) = Σ_j w_ij U_j(x_j)."""
        return (self.preferences @ self.gathered(flow)[..., None])[..., 0]

    def payoffs(self, flow: Floats, access: Floats, charge: Floats) -> Floats:
        """What each type earns on each path: γ_j u_i − c_j − t_j, (B, m, k)."""
        return payoff_table(access, self.utilities(flow), self.costs, charge)

    def welfare(self, flow: Floats) -> Floats:
        """The paper's SW."""
        return (self.weights * self.gathered(flow) - flow * self.costs).sum(axis=-1)

    def upper_bound(self) -> Floats:
        """The paper's UB."""
        even = self.gathered(np.full_like(self.costs, 1 / self.paths))
        return self.paths * self.weights.max(axis=1) * even.max(axis=1) - self.costs.mean(axis=1)


class PathOrder:
    """A renumbering of each game's paths. Results always go back to input order."""

    def __init__(self, order: Ints) -> None:
        self.order = order
        self.rank = order.argsort(axis=1)
        self._rows = np.arange(len(order))[:, None]

    @classmethod
    def of_the_paper(cls, games: Games) -> "PathOrder":
        """By falling weight, or the costlier first if there are two. Ties keep input order."""
        key = games.costs if games.paths == 2 else games.weights.round(12)
        return cls(np.argsort(-key, axis=1, kind="stable"))

    def apply(self, values: Floats) -> Floats:
        return values[self._rows, self.order]

    def undo(self, values: Floats) -> Floats:
        """Back to input order, for an array (B, k) or (B, m, k)."""
        if values.ndim == 2:
            return values[self._rows, self.rank]
        return values[self._rows, :, self.rank].swapaxes(1, 2)

    def games(self, games: Games) -> Games:
        return Games(
            self.apply(games.costs),
            self.apply(games.pois),
            games.shares,
            np.ascontiguousarray(games.preferences[self._rows, :, self.order].swapaxes(1, 2)),
            games.curve,
            games.curve_parameter,
        )
