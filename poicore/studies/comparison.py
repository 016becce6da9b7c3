"""Mechanisms side by side at one equilibrium: what most charts show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from types import MappingProxyType
from typing import Literal

import numpy as np

from poicore.arrays import Floats
from poicore.checker import TOLERANCE
from poicore.games import Games
from poicore.mechanisms import fit_each, mechanism
from poicore.mechanisms.slider_rule import without_settings
from poicore.optimum import optimal_flow
from poicore.results import Optimum, Outcome, ratio, read_only
from poicore.scenario import Scenario
from poicore.solver import Which, equilibrium

Benchmark = Literal["optimum", "ub"]
ComparisonRequest = tuple[Scenario, tuple[str, ...]]  # a game, and the mechanisms to compare in it
SMALL_COST = 0.05  # our line for the paper's c_j ≪ U(1)


@dataclass(frozen=True, eq=False)
class Comparison:
    scenario: Scenario
    which: Which
    optimum: Optimum
    upper_bound: float
    outcomes: Mapping[str, Outcome]  # the mechanisms that were solved
    failures: Mapping[str, str]  # the others, with the reason
    names: tuple[str, ...]  # the mechanisms asked for, solved or not
    unproven: tuple[str, ...]  # those whose worst or best is only the extreme found
    tolerance: float  # below this a payoff, regret or balance counts as 0

    def flows(self) -> Floats:
        """A row for each of `names`, NaN if it failed, and then one for the optimum."""
        missing = self.optimum.flow * np.nan
        rows = [getattr(self.outcomes.get(name), "flow", missing) for name in self.names]
        return np.array([*rows, self.optimum.flow])

    def ratios(self, benchmark: Benchmark) -> tuple[Floats, Floats]:
        """Welfare and delivered over the benchmark, in the order of `flows`."""
        outcomes = map(self.outcomes.get, self.names)
        rows = [(o.welfare, o.delivered) if o else (np.nan, np.nan) for o in outcomes]
        table = ratio(np.array([*rows, (self.optimum.welfare,) * 2]), self.benchmark(benchmark))
        return table[:, 0], table[:, 1]

    def benchmark(self, benchmark: Benchmark) -> float:
        return self.optimum.welfare if benchmark == "optimum" else self.upper_bound

    def ratio_of(self, value: float, benchmark: Benchmark = "optimum") -> float:
        return float(ratio(value, self.benchmark(benchmark)))

    def rounded(self, value: float) -> float:
        """0 for a payoff, regret or balance that counts as none."""
        return 0.0 if abs(value) <= self.tolerance else float(value)

    def properties(self, name: str) -> dict[str, tuple[bool, float]]:
        """Whether IR, IC and BB hold, each with its number."""
        outcome = self.outcomes[name]
        return {
            "IR": (outcome.min_payoff >= -self.tolerance, outcome.min_payoff),
            "IC": (outcome.regret <= self.tolerance, outcome.regret),
            "BB": (abs(outcome.balance) <= self.tolerance, outcome.balance),
        }

    def leaders(self) -> list[str]:
        """The mechanisms that deliver most."""
        top = max((outcome.delivered for outcome in self.outcomes.values()), default=0)
        return [n for n, o in self.outcomes.items() if o.delivered >= top - self.tolerance]

    def mean_access(self, name: str) -> float:
        return float(self.outcomes[name].flow @ self.outcomes[name].access)


def compare(
    scenarios: Sequence[Scenario], names: Sequence[str], which: Which = "typical"
) -> list[Comparison]:
    """One comparison a scenario. Neighbours of the same size are solved as one batch."""
    return compare_each([(scenario, tuple(names)) for scenario in scenarios], which)


def compare_each(questions: Sequence[ComparisonRequest], which: Which) -> list[Comparison]:
    """One comparison a question. The sliders' rule may have other settings in each."""
    runs = groupby(questions, _batch_of)
    return [comparison for _, run in runs for comparison in _compare_batch(list(run), which)]


def _batch_of(question: ComparisonRequest) -> object:
    scenario, names = question
    size = len(scenario.paths), len(scenario.types)
    return size, type(scenario.utility), [without_settings(name) for name in names]


def _compare_batch(questions: list[ComparisonRequest], which: Which) -> list[Comparison]:
    games = Games.of(*(scenario for scenario, _ in questions))
    flow = optimal_flow(games)
    welfare, bound = games.welfare(flow), games.upper_bound()
    columns = zip(*(names for _, names in questions), strict=True)
    rules = [fit_each(column, games) for column in columns]
    audits = [equilibrium(rule, which) for rule in rules]
    exact = [] if which == "typical" else [rule.exact() for rule in rules]
    comparisons = []
    for row, (scenario, names) in enumerate(questions):
        outcomes = {name: Outcome.of(audit, row) for name, audit in zip(names, audits, strict=True)}
        failures = {
            name: rule.why_unsolved(row)
            for name, rule in zip(names, rules, strict=True)
            if not outcomes[name]
        }
        comparisons.append(
            Comparison(
                scenario,
                which,
                Optimum(read_only(flow[row]), float(welfare[row])),
                float(bound[row]),
                MappingProxyType({name: outcome for name, outcome in outcomes.items() if outcome}),
                MappingProxyType(failures),
                names,
                tuple(name for name, proven in zip(names, exact, strict=False) if not proven[row]),
                float(TOLERANCE * games.scale[row]),
            )
        )
    return comparisons


def broken_assumptions(scenario: Scenario) -> list[str]:
    """The ways in which a scenario departs from what the paper's guarantees assume."""
    games = Games.of(scenario)
    departures = {
        "paths differ in PoIs": np.ptp(games.pois) > 0,
        "costs are not small": games.costs.max() > SMALL_COST * games.capacity.min(),
    }
    return [departure for departure, present in departures.items() if present]


def at_flow(comparison: Comparison, name: str, flow: Sequence[float]) -> Comparison:
    """With one mechanism shown at this flow, if the checker finds it to be an equilibrium."""
    rule = mechanism(name)(Games.of(comparison.scenario))
    outcome = Outcome.of(rule.check(rule.pooled(np.array([flow], float), "given")))
    outcomes = {**comparison.outcomes, **({name: outcome} if outcome else {})}
    return replace(comparison, outcomes=MappingProxyType(outcomes))
