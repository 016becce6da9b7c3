"""Adaptive side payments: Mechanism 2 with Problem I for two paths, Mechanism 3 for more.

Shapes: B games, k paths. A "ranked" array has its paths in the paper's order.
"""

from typing import ClassVar, NamedTuple, Self

import numpy as np

from poicore.arrays import Floats, Ints, Mask, bisect, normalised
from poicore.equilibria.polytope import face
from poicore.equilibria.splits import two_path_flow
from poicore.games import Games, PathOrder
from poicore.mechanisms.base import Proposal
from poicore.mechanisms.base_polytope import PolytopeMechanism
from poicore.optimum import optimal_flow

_TAU_ROUNDING = 1e-14  # a τ up to this share of the highest cost is only rounding


class Thresholds(NamedTuple):
    """What ASP's designer chooses for each game. Both are (B,)."""

    omega: Ints  # ω: how many paths are rewarded
    tau: Floats  # τ: the toll on the first path after those


class Asp(PolytopeMechanism):
    """Evens out the paths' costs with two tiers of payments.

    Tier one gives the j-th heaviest path the j-th highest cost C_j. Tier two tops up every path
    after the first ω to C_{ω+1} + τ, and hands the takings Γ to drivers on the first ω.
    With two paths the order is by cost, so tier one does nothing and tier two is Mechanism 2.
    """

    label = "ASP"
    summary = "charges drivers on some paths and rewards drivers on others, and hides no PoIs"
    guarantee: ClassVar[float | None] = 1 / 2

    def __init__(self, games: Games, thresholds: tuple[Ints, Floats] | None = None) -> None:
        """Fit ASP to the games. `thresholds` sets (ω, τ) by hand, with 0 ≤ τ ≤ C_ω − C_{ω+1}."""
        super().__init__(games)
        self.order = PathOrder.of_the_paper(games)
        self.ranked = self.order.rank_games(games)
        # C_j: the costs in falling order, (B, k).
        self.sorted_costs = -np.sort(-games.costs, axis=1)
        if thresholds is None:
            thresholds = self.choose_thresholds()
        self.omega, self.tau = thresholds

        rows = np.arange(len(games))
        tau = self.tau[:, None]
        self._last_rewarded_cost = self.sorted_costs[rows, self.omega - 1][:, None]  # C_ω, (B, 1)
        first_tolled_cost = self.sorted_costs[rows, self.omega][:, None]  # C_{ω+1}, (B, 1)
        # The paper's θ (B,): a cost that parts the rewarded paths from the tolled ones.
        self.theta = (self._last_rewarded_cost + first_tolled_cost)[:, 0] / 2

        # The rest are ranked, (B, k).
        self.rewarded: Mask = np.arange(games.paths) < self.omega[:, None]
        top_up = first_tolled_cost - self.sorted_costs
        self.tolls = np.where(self.rewarded, 0, tau + top_up)  # d_j
        # Each rewarded path's share of the takings, C_i / Σ_{l≤ω} C_l.
        self._reward_shares = normalised(self.sorted_costs * self.rewarded) * self.rewarded
        # The reward that makes each rewarded path as cheap as a tolled one, C_i − C_{ω+1} − τ.
        break_even = (self.sorted_costs - first_tolled_cost) - tau
        self._break_even_rewards = np.where(self.rewarded, break_even, np.inf)

    def choose_thresholds(self) -> Thresholds:
        """The paper's (ω, τ) for each game: Problem I's τ on two paths, the theorem's on more."""
        omega = np.ones(len(self.games), dtype=np.intp)
        costs = self.sorted_costs
        if self.games.paths == 2:
            # A toll τ puts τ / c₁ of the drivers on the costlier path.
            best_flow = np.minimum(
                optimal_flow(self.ranked)[:, 0], max_flow_without_loss(self.ranked)
            )
            return Thresholds(omega, tau=costs[:, 0] * best_flow)
        tau = (costs[:, 0] + costs[:, 2]) / 2 - costs[:, 1]
        # τ is never negative, and evenly spaced costs give exactly 0, whatever the rounding.
        return Thresholds(omega, tau=np.where(tau > _TAU_ROUNDING * costs[:, 0], tau, 0))

    def take(self, rows: Ints) -> Self:
        """ASP on the games in these rows, each with the thresholds that it has now."""
        return type(self)(self.games.take(rows), Thresholds(self.omega[rows], self.tau[rows]))

    def tier_charges(self, flow: Floats) -> tuple[Floats, Floats]:
        """Tier one's and tier two's net charge per driver at a flow, each (B, k) in input order.

        An empty rewarded path offers an infinite reward, unless there are no takings.
        """
        ranked_flow = self.order.to_ranked(flow)
        takings = (ranked_flow * self.tolls).sum(axis=1, keepdims=True)  # Γ
        reward_per_path = self._reward_shares * takings
        with np.errstate(divide="ignore", over="ignore"):
            reward_per_driver = reward_per_path / np.where(reward_per_path > 0, ranked_flow, 1)
        tier_one = self.sorted_costs - self.ranked.costs
        tier_two = self.tolls - reward_per_driver
        return self.order.to_input_order(tier_one), self.order.to_input_order(tier_two)

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """Full access on every path, and the sum of the two tiers' charges."""
        tier_one, tier_two = self.tier_charges(flow)
        return np.ones_like(flow), tier_one + tier_two

    def vertices(self) -> Floats:
        """One equilibrium for each tolled path, in which it has all the drivers who pay a toll.

        In a game with no takings there is one for each path that may then be used.
        """
        with_takings = self._add_rewarded_flows(face(~self.rewarded))
        without_takings = face(self._usable_without_takings())
        ranked = np.where(self._has_no_takings()[:, None, None], without_takings, with_takings)
        return self.order.to_input_order(ranked)

    def typical(self) -> Proposal:
        """The equilibrium with the same flow on every tolled path.

        With no takings, drivers spread evenly over the usable rewarded paths, or over all paths if
        all cost the same.
        """
        even_on_tolled = (~self.rewarded)[:, None, :].astype(float)
        with_takings = self._add_rewarded_flows(even_on_tolled)[:, 0]
        all_costs_equal = self.sorted_costs[:, :1] == 0
        used = self._usable_without_takings() & (all_costs_equal | self.rewarded)
        ranked = np.where(self._has_no_takings()[:, None], normalised(used), with_takings)
        return self.pooled(self.order.to_input_order(ranked))

    def _has_no_takings(self) -> Mask:
        """The games (B,) in which Γ is 0 at every equilibrium.

        There a rewarded path is as cheap as the tolled ones, so any reward would draw everyone.
        """
        return self._break_even_rewards.min(axis=1) <= 0

    def _usable_without_takings(self) -> Mask:
        """The ranked paths (B, k) that drivers may use in such a game: those with C_j = C_ω."""
        return self.sorted_costs == self._last_rewarded_cost

    def _add_rewarded_flows(self, tolled_flows: Floats) -> Floats:
        """The ranked equilibria (B, n, k) whose tolled paths have flows in these proportions.

        A rewarded path fills until its reward per driver only breaks even, at x_i = β_i Γ.
        """
        break_even = np.where(self._break_even_rewards > 0, self._break_even_rewards, np.inf)
        flow_per_takings = self._reward_shares / break_even  # β_i
        takings = (tolled_flows * self.tolls[:, None, :]).sum(axis=2, keepdims=True)
        return normalised(tolled_flows + takings * flow_per_takings[:, None, :])

    def parameters(self, row: int) -> dict[str, object]:
        """The thresholds of the game in this row: τ, and on more than two paths ω and θ."""
        tau = float(self.tau[row])
        if self.games.paths == 2:
            return {"tau": tau}
        return {"tau": tau, "omega": int(self.omega[row]), "theta": float(self.theta[row])}


def max_flow_without_loss(games: Games) -> Floats:
    """The greatest flow x (B,) on the costlier of two paths at which no type makes a loss.

    The costlier path must be first. Under ASP each trip costs c₁ x, so the test is u_i(x) ≥ c₁ x.
    Utilities are concave and x = 0 passes, so Problem I's feasible flows are 0 up to this limit.
    """

    def nobody_loses(flow: Floats) -> Mask:
        cost_each = (games.costs[:, 0] * flow)[:, None]
        breaks_even = games.utilities(two_path_flow(flow)) >= cost_each
        absent = games.shares == 0
        return np.asarray((breaks_even | absent).all(axis=1))

    nobody = np.zeros(len(games))
    everyone = np.ones(len(games))
    has_no_limit = nobody_loses(everyone)
    if has_no_limit.all():
        return everyone
    return np.where(has_no_limit, 1, bisect(nobody_loses, good=nobody, bad=everyone))
