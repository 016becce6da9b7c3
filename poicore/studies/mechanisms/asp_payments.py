"""ASP's two tiers on one scenario, under any thresholds."""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats
from poicore.games import Games
from poicore.mechanisms.asp import Asp
from poicore.mechanisms.asp_tuned import TunedAsp
from poicore.optimum import optimal_welfare
from poicore.results import Equilibria, Outcome, ratio, read_only
from poicore.scenario import Scenario
from poicore.solver import equilibria


@dataclass(frozen=True, eq=False)
class Payments:
    """ASP under one choice of thresholds, at its typical equilibrium. Arrays are in input order."""

    omega: int
    tau: float
    theta: float
    costs: Floats
    first_tier: Floats
    second_tier: Floats
    takings: float  # Γ
    equilibria: Equilibria
    optimum: float

    def ratio_of(self, outcome: Outcome | None) -> float:
        return float(ratio(outcome.welfare, self.optimum)) if outcome else np.nan


def ladder(scenario: Scenario) -> list[float]:
    """C_1 ≥ … ≥ C_k."""
    return sorted(Games.of(scenario).costs[0].tolist(), reverse=True)


def rewarded_by(scenario: Scenario, theta: float) -> tuple[int, float]:
    """ω, the number of costs above θ, and the greatest τ that it allows."""
    costs = ladder(scenario)
    omega = min(max(sum(cost > theta for cost in costs), 1), len(costs) - 1)
    return omega, costs[omega - 1] - costs[omega]


def by_theorem(scenario: Scenario) -> Payments:
    return _payments(Asp(Games.of(scenario)))


def by_tuning(scenario: Scenario) -> Payments:
    return _payments(TunedAsp(Games.of(scenario)))


def by_hand(scenario: Scenario, theta: float, tau: float) -> Payments:
    omega, limit = rewarded_by(scenario, theta)
    choice = np.array([omega]), np.array([min(tau, limit)], dtype=float)
    return _payments(Asp(Games.of(scenario), choice), theta)


def _payments(rule: Asp, theta: float | None = None) -> Payments:
    games, omega = rule.games, int(rule.omega[0])
    flow = rule.typical().flow_by_type.sum(axis=1)
    first, second = rule.tiers(flow)
    return Payments(
        omega,
        float(rule.tau[0]),
        float(rule.theta[0]) if theta is None else theta,
        read_only(games.costs[0]),
        read_only(first[0]),
        read_only(second[0]),
        float((rule.order.apply(flow) * rule.tolls).sum()),
        equilibria(rule),
        float(optimal_welfare(games)[0]),
    )
