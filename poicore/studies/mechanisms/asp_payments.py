"""ASP's two tiers of payments on one scenario, under any choice of its thresholds θ and τ."""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats
from poicore.games import Games
from poicore.mechanisms.asp import Asp
from poicore.mechanisms.asp_tuned import TunedAsp
from poicore.optimum import optimal_welfare
from poicore.results import Equilibria, ratio, read_only
from poicore.scenario import Scenario
from poicore.solver import equilibria


@dataclass(frozen=True, eq=False)
class Payments:
    """ASP under one choice of thresholds, with what is paid at its typical equilibrium.

    The arrays are (k,), in the order of the scenario's paths. A negative charge is a reward.
    """

    omega: int  # ω: how many paths tier two rewards
    tau: float  # τ: the least that tier two charges on any other path
    theta: float  # θ: tier two rewards the paths that cost more than this after tier one
    costs: Floats  # of travel
    first_tier: Floats  # net charge per driver
    second_tier: Floats  # net charge per driver
    tolls: Floats  # d_j: tier two's charge alone, which is 0 on a rewarded path
    path_order: tuple[int, ...]  # the paths in the paper's order, of which the first ω are rewarded
    takings: float  # Γ: what tier two collects, per head of all drivers
    equilibria: Equilibria
    optimum: float  # the optimal welfare

    @property
    def swapped_costs(self) -> Floats:
        """C_j: what each path costs a driver after tier one."""
        return self.costs + self.first_tier

    @property
    def tolled_costs(self) -> Floats:
        """What each path costs after tier two's charges, but before its rewards."""
        return self.swapped_costs + self.tolls

    @property
    def final_costs(self) -> Floats:
        """What each path costs after both tiers."""
        return self.swapped_costs + self.second_tier

    @property
    def welfare_shares(self) -> list[float]:
        """Welfare over the optimum at the worst, typical and best equilibrium; NaN if unsolved."""
        outcomes = [self.equilibria.worst, self.equilibria.typical, self.equilibria.best]
        return [
            float(ratio(outcome.welfare, self.optimum)) if outcome else np.nan
            for outcome in outcomes
        ]


def descending_costs(scenario: Scenario) -> list[float]:
    """The paths' costs from highest to lowest, C_1 ≥ … ≥ C_k, shifted so that the last is 0."""
    return sorted(Games.of(scenario).costs[0].tolist(), reverse=True)


def rewarded_path_count(scenario: Scenario, theta: float) -> int:
    """ω: how many paths cost more than θ. At least one is always rewarded, and one charged."""
    costs = descending_costs(scenario)
    above_theta = sum(cost > theta for cost in costs)
    return min(max(above_theta, 1), len(costs) - 1)


def max_tau(scenario: Scenario, theta: float) -> float:
    """The greatest charge τ that a threshold θ allows: the gap C_ω − C_{ω+1}."""
    costs = descending_costs(scenario)
    omega = rewarded_path_count(scenario, theta)
    return costs[omega - 1] - costs[omega]


def solve_with_paper_thresholds(scenario: Scenario) -> Payments:
    """Solve ASP under the thresholds that the paper chooses."""
    return _solve(Asp(Games.of(scenario)))


def solve_with_tuned_thresholds(scenario: Scenario) -> Payments:
    """Solve ASP under the thresholds that give its worst equilibrium the most welfare."""
    return _solve(TunedAsp(Games.of(scenario)))


def solve_with_thresholds(scenario: Scenario, theta: float, tau: float) -> Payments:
    """Solve ASP under the given θ and τ. A τ above `max_tau` is lowered to it."""
    omega = rewarded_path_count(scenario, theta)
    tau = min(tau, max_tau(scenario, theta))
    choice = (np.array([omega]), np.array([tau], dtype=float))
    return _solve(Asp(Games.of(scenario), choice), theta)


def _solve(rule: Asp, theta: float | None = None) -> Payments:
    """Solve a rule fitted to one game. A given `theta` is reported in place of the rule's own."""
    if theta is None:
        theta = float(rule.theta[0])
    flow = rule.typical().flow_by_type.sum(axis=1)
    first_tier, second_tier = rule.tier_charges(flow)
    ranked_flow = rule.order.to_ranked(flow)  # in the paper's order of paths, as `rule.tolls` is
    return Payments(
        omega=int(rule.omega[0]),
        tau=float(rule.tau[0]),
        theta=theta,
        costs=read_only(rule.games.costs[0]),
        first_tier=read_only(first_tier[0]),
        second_tier=read_only(second_tier[0]),
        tolls=read_only(rule.order.to_input_order(rule.tolls)[0]),
        path_order=tuple(rule.order.order[0].tolist()),
        takings=float((ranked_flow * rule.tolls).sum()),
        equilibria=equilibria(rule),
        optimum=float(optimal_welfare(rule.games)[0]),
    )
