"""Scenarios as arrays. Every solver takes a batch; one scenario is a batch of one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from poicore.arrays import Floats, Ints, log, normalised
from poicore.curves import Curve
from poicore.payoff import payoff_table
from poicore.scenario import Scenario

_MIN_COST = 1e-100  # a smaller cost counts as 0, because dividing by it would overflow
_WEIGHT_DECIMALS = 12  # weights that agree to so many decimals are tied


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
        """Stack scenarios that have the same numbers of paths and types, and one kind of curve.

        Costs are shifted so that the least is 0. Shares and preferences are scaled to sum to 1.
        """
        given_costs = []
        pois = []
        shares = []
        preferences = []
        curve_parameters = []
        for scenario in scenarios:
            given_costs.append([path.cost for path in scenario.paths])
            pois.append([path.pois for path in scenario.paths])
            shares.append([user_type.share for user_type in scenario.types])
            preferences.append([user_type.preferences for user_type in scenario.types])
            curve_parameters.append([scenario.utility.parameter])
        costs = np.array(given_costs, dtype=float)
        costs -= costs.min(axis=1, keepdims=True)
        return cls(
            costs=np.where(costs < _MIN_COST, 0, costs),
            pois=np.array(pois, dtype=float),
            shares=normalised(shares),
            preferences=normalised(preferences),
            curve=scenarios[0].utility,
            curve_parameter=np.array(curve_parameters, dtype=float),
        )

    def __len__(self) -> int:
        return len(self.costs)

    @property
    def paths(self) -> int:
        """The number of paths k that each game has."""
        return self.costs.shape[1]

    def take(self, rows: Ints | Sequence[int] | slice) -> "Games":
        """A batch of the games in these rows. A row may be repeated."""
        return Games(
            costs=self.costs[rows],
            pois=self.pois[rows],
            shares=self.shares[rows],
            preferences=self.preferences[rows],
            curve=self.curve,
            curve_parameter=self.curve_parameter[rows],
        )

    @cached_property
    def weights(self) -> Floats:
        """How much the average driver values each path's PoIs: a_j = Σ_i η_i w_ij, (B, k)."""
        return (self.shares[:, None, :] @ self.preferences)[:, 0]

    @cached_property
    def log_weights(self) -> Floats:
        """log a_j (B, k), which is -inf for a path that nobody values."""
        return log(self.weights)

    @cached_property
    def max_gathered(self) -> Floats:
        """The PoIs gathered on each path when everyone takes it: U_j(1), (B, k)."""
        return self.gathered(np.ones_like(self.costs))

    @cached_property
    def scale(self) -> Floats:
        """The unit in which each game's tolerances are stated: max_j U_j(1), (B,)."""
        return self.max_gathered.max(axis=1)

    @cached_property
    def _gathered_at(self) -> Callable[[Floats], Floats]:
        return self.curve.on_paths(self.pois, self.curve_parameter)

    def gathered(self, flow: Floats) -> Floats:
        """The distinct PoIs that a flow gathers on each path: U_j(x_j), (B, k)."""
        return self._gathered_at(flow)

    def log_slope(self, log_flow: Floats) -> Floats:
        """The log of each path's slope, from the log of its flow: log U_j′(x_j), (B, k)."""
        return self.curve.log_slope(log_flow, self.pois, self.curve_parameter)

    def slope_elasticity(self, flow: Floats) -> Floats:
        """The derivative of each path's log slope in its log flow: x_j U_j″ / U_j′, (B, k)."""
        return self.curve.slope_elasticity(flow, self.pois, self.curve_parameter)

    def log_marginal(self, log_flow: Floats) -> Floats:
        """log v_j (B, k), where v_j = a_j U_j′(x_j) is what one more driver is worth to everyone.

        On a path that nobody values v_j is 0, even if the slope is infinite.
        """
        return self.log_weights + np.where(self.weights > 0, self.log_slope(log_flow), 0)

    def utilities(self, flow: Floats) -> Floats:
        """What all the PoIs gathered are worth to each type: u_i = Σ_j w_ij U_j(x_j), (B, m)."""
        return (self.preferences @ self.gathered(flow)[..., None])[..., 0]

    def payoffs(self, flow: Floats, access: Floats, charge: Floats) -> Floats:
        """What each type earns on each path: γ_j u_i − c_j − t_j, (B, m, k)."""
        return payoff_table(access, self.utilities(flow), self.costs, charge)

    def welfare(self, flow: Floats) -> Floats:
        """The paper's social welfare at a flow: SW = Σ_j (a_j U_j(x_j) − x_j c_j), (B,)."""
        return (self.weights * self.gathered(flow) - flow * self.costs).sum(axis=-1)

    def upper_bound(self) -> Floats:
        """The paper's bound on welfare: UB = k max_j a_j max_j U_j(1/k) − mean(c), (B,)."""
        even_split = np.full_like(self.costs, 1 / self.paths)
        most_gathered = self.gathered(even_split).max(axis=1)
        return self.paths * self.weights.max(axis=1) * most_gathered - self.costs.mean(axis=1)


class PathOrder:
    """A renumbering of each game's paths. Arrays in this order are called "ranked".

    `order[b, r]` is the input index of game b's path of rank r, and `rank[b, j]` is the rank of its
    input path j. Results always go back to input order.
    """

    def __init__(self, order: Ints) -> None:
        self.order = order
        self.rank = order.argsort(axis=1)
        self._rows = np.arange(len(order))[:, None]

    @classmethod
    def of_the_paper(cls, games: Games) -> "PathOrder":
        """The paper's order: by falling weight, or the costlier first if there are two paths.

        Paths that tie keep their input order.
        """
        sort_key = games.costs if games.paths == 2 else games.weights.round(_WEIGHT_DECIMALS)
        return cls(np.argsort(-sort_key, axis=1, kind="stable"))

    def to_ranked(self, values: Floats) -> Floats:
        """Put an array (B, k) that is in input order into this order."""
        return values[self._rows, self.order]

    def to_input_order(self, values: Floats) -> Floats:
        """Put a ranked array, (B, k) or (B, m, k), back into input order."""
        if values.ndim == 2:
            return values[self._rows, self.rank]
        # NumPy puts the two indexed axes first, which gives (B, k, m).
        return values[self._rows, :, self.rank].swapaxes(1, 2)

    def rank_games(self, games: Games) -> Games:
        """The same games with their paths in this order."""
        preferences = games.preferences[self._rows, :, self.order].swapaxes(1, 2)
        return Games(
            costs=self.to_ranked(games.costs),
            pois=self.to_ranked(games.pois),
            shares=games.shares,
            preferences=np.ascontiguousarray(preferences),
            curve=games.curve,
            curve_parameter=games.curve_parameter,
        )
