"""The working parts of AIR and ASP on one scenario."""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats
from poicore.games import Games
from poicore.mechanisms.air import Air, OwnRoundAir
from poicore.mechanisms.asp import Asp
from poicore.mechanisms.asp_tuned import TunedAsp
from poicore.optimum import optimal_welfare
from poicore.results import Equilibria, Outcome, frozen, ratio
from poicore.scenario import Scenario
from poicore.solver import equilibria


@dataclass(frozen=True)
class Round:
    path: int  # λ, as a position in the scenario
    case: int
    split: float  # p_λ
    own: float  # the fraction for path λ (in Case 1, also for costlier later paths)
    rest: float  # the fraction for the other later paths


@dataclass(frozen=True, eq=False)
class Matryoshka:
    rounds: tuple[Round, ...]
    innermost: tuple[int, ...]  # the paths left when the rounds end
    outcome: Outcome
    utilities: Floats  # u_i
    delivered_share: float  # of the optimum


def matryoshka(scenario: Scenario, own_round: bool = False) -> Matryoshka | None:
    """AIR's rounds at its typical equilibrium; None if that was not found."""
    games = Games.of(scenario)
    rule = (OwnRoundAir if own_round else Air)(games)
    profile = rule.typical()
    outcome = Outcome.of(rule.check(profile))
    if outcome is None or profile.split is None:
        return None
    order, fixed, splits = (
        rule.order.order[0].tolist(),
        rule.fixed_round[0],
        profile.split[0].tolist(),
    )
    rounds = [Round(order[at], 2, p, 1 - p, p) for at, p in enumerate(splits[:fixed])]
    if fixed < len(splits):
        own = float(rule.brackets[0, fixed])
        rounds.append(Round(order[fixed], 1, splits[fixed], own, 1 - own))
    share = float(ratio(outcome.delivered, optimal_welfare(games)[0]))
    utilities = frozen(games.utilities(outcome.flow)[0])
    return Matryoshka(tuple(rounds), tuple(order[len(rounds) :]), outcome, utilities, share)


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
    found: Equilibria
    optimum: float

    def share(self, outcome: Outcome | None) -> float:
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
        frozen(games.costs[0]),
        frozen(first[0]),
        frozen(second[0]),
        float((rule.order.apply(flow) * rule.tolls).sum()),
        equilibria(rule),
        float(optimal_welfare(games)[0]),
    )
