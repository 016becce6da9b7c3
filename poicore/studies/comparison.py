"""Several mechanisms solved on one scenario, beside its optimum: what most charts show."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from poicore.arrays import Floats
from poicore.checker import TOLERANCE, Audit
from poicore.games import Games
from poicore.mechanisms import fit_each, mechanism
from poicore.mechanisms.base import Mechanism
from poicore.mechanisms.slider_rule import without_settings
from poicore.optimum import optimal_flow
from poicore.results import Optimum, Outcome, read_only
from poicore.scenario import Scenario
from poicore.solver import Benchmark, Which, equilibrium_of_each

ComparisonRequest = tuple[Scenario, tuple[str, ...]]  # a game, and the mechanisms to compare in it
_MAX_SMALL_COST = 0.05  # as a part of U(1): where we draw the line for the paper's c_j ≪ U(1)


class ScoreLine(NamedTuple):
    """One mechanism's welfare, and the three parts that add up to it."""

    welfare: float
    hidden: float  # the value of the PoIs that drivers are not shown
    kept: float  # the money that the app keeps; negative if it pays in
    drivers_get: float  # the mean payoff


@dataclass(frozen=True, eq=False)
class Comparison:
    """One scenario's optimum, and each mechanism's typical, worst or best equilibrium in it."""

    scenario: Scenario
    game: Games  # the same, as a batch of one
    which: Which
    optimum: Optimum
    upper_bound: float
    outcomes: Mapping[str, Outcome]  # the mechanisms that were solved
    failures: Mapping[str, str]  # the others, with the reason
    names: tuple[str, ...]  # the mechanisms asked for, solved or not
    unproven: tuple[str, ...]  # those whose worst or best is only the extreme found
    tolerance: float  # below this a payoff, regret or balance counts as 0

    def flows(self) -> Floats:
        """Return the flow under each of `names` and then the optimum's, (len(names) + 1, k).

        The row of a mechanism that was not solved is NaN.
        """
        rows = []
        for name in self.names:
            outcome = self.outcomes.get(name)
            rows.append(outcome.flow if outcome else np.full_like(self.optimum.flow, np.nan))
        rows.append(self.optimum.flow)
        return np.array(rows)

    def scoreboard(self, benchmark: Benchmark) -> list[ScoreLine]:
        """Return a line for each of `names` and then the optimum's, as shares of the benchmark.

        A line is NaN if its mechanism was not solved, or the benchmark is not above 0.
        """
        unit = self.ratio_of(1, benchmark)
        lines = []
        for name in self.names:
            if outcome := self.outcomes.get(name):
                amounts = [outcome.welfare, outcome.withheld, outcome.balance, outcome.mean_payoff]
            else:
                amounts = [math.nan] * 4
            lines.append(ScoreLine(*[unit * amount for amount in amounts]))
        best = unit * self.optimum.welfare
        lines.append(ScoreLine(welfare=best, hidden=0 * unit, kept=0 * unit, drivers_get=best))
        return lines

    def benchmark_value(self, benchmark: Benchmark) -> float:
        """Return the optimum's welfare or the paper's upper bound, whichever is named."""
        return self.optimum.welfare if benchmark == "optimum" else self.upper_bound

    def ratio_of(self, value: float, benchmark: Benchmark = "optimum") -> float:
        """Return `value` over the benchmark, or NaN if the benchmark is not above 0."""
        denominator = self.benchmark_value(benchmark)
        return float(value) / denominator if denominator > 0 else math.nan

    def zero_if_negligible(self, value: float) -> float:
        """Return 0 for a payoff, regret or balance within the tolerance, and else the value."""
        return 0.0 if abs(value) <= self.tolerance else float(value)

    def properties(self, name: str) -> dict[str, tuple[bool, float]]:
        """Return whether each property holds under a mechanism, and the number that decides it.

        "IR" is individual rationality, "IC" incentive compatibility, and "BB" budget balance.
        """
        outcome = self.outcomes[name]
        return {
            "IR": (outcome.min_payoff >= -self.tolerance, outcome.min_payoff),
            "IC": (outcome.regret <= self.tolerance, outcome.regret),
            "BB": (abs(outcome.balance) <= self.tolerance, outcome.balance),
        }

    def leaders(self) -> list[str]:
        """Return the names of the mechanisms with the most welfare, within the tolerance."""
        most = max((outcome.welfare for outcome in self.outcomes.values()), default=0)
        threshold = most - self.tolerance
        return [name for name, outcome in self.outcomes.items() if outcome.welfare >= threshold]

    def mean_access(self, name: str) -> float:
        """Return Σ_j x_j γ_j, the part of the PoIs found that the average driver may see."""
        outcome = self.outcomes[name]
        return float(outcome.flow @ outcome.access)


def compare(
    scenarios: Sequence[Scenario], names: Sequence[str], which: Which = "typical"
) -> list[Comparison]:
    """Return a comparison of the named mechanisms for each scenario."""
    return compare_each([(scenario, tuple(names)) for scenario in scenarios], which)


def compare_each(requests: Sequence[ComparisonRequest], which: Which) -> list[Comparison]:
    """Return a comparison for each pair of a scenario and its own mechanisms.

    Neighbours in the list that are alike enough are solved as one batch.
    """
    comparisons = []
    for _, batch in groupby(requests, key=_batch_key):
        comparisons += _compare_batch(list(batch), which)
    return comparisons


def _batch_key(request: ComparisonRequest) -> object:
    """Return what a batch's requests must share. The sliders' rule may differ in its settings."""
    scenario, names = request
    mechanisms = [without_settings(name) for name in names]
    return len(scenario.paths), len(scenario.types), type(scenario.utility), mechanisms


def _compare_batch(requests: list[ComparisonRequest], which: Which) -> list[Comparison]:
    """Solve requests that have the same `_batch_key` as one batch of games, a row for each."""
    scenarios, names_by_row = zip(*requests, strict=True)
    games = Games.of(*scenarios)
    optimal_flows = optimal_flow(games)
    optimal_welfare = games.welfare(optimal_flows)
    upper_bounds = games.upper_bound()

    # Each list has one entry a mechanism, for all the games. Only a worst or best needs proof.
    rules = [fit_each(names, games) for names in zip(*names_by_row, strict=True)]
    audits = [equilibrium_of_each(rule, which) for rule in rules]
    proven = None if which == "typical" else [rule.exact() for rule in rules]

    comparisons = []
    for row, (scenario, names) in enumerate(requests):
        outcomes, failures = _outcomes_and_failures(names, rules, audits, row)
        unproven = []
        if proven is not None:
            unproven = [name for name, exact in zip(names, proven, strict=True) if not exact[row]]
        comparison = Comparison(
            scenario=scenario,
            game=games.take(slice(row, row + 1)),
            which=which,
            optimum=Optimum(read_only(optimal_flows[row]), float(optimal_welfare[row])),
            upper_bound=float(upper_bounds[row]),
            outcomes=MappingProxyType(outcomes),
            failures=MappingProxyType(failures),
            names=names,
            unproven=tuple(unproven),
            tolerance=float(TOLERANCE * games.scale[row]),
        )
        comparisons.append(comparison)
    return comparisons


def _outcomes_and_failures(
    names: Sequence[str], rules: Sequence[Mechanism], audits: Sequence[Audit], row: int
) -> tuple[dict[str, Outcome], dict[str, str]]:
    """For one game of a batch, return the solved mechanisms' outcomes and the others' reasons."""
    outcomes = {}
    failures = {}
    for name, rule, audit in zip(names, rules, audits, strict=True):
        if outcome := Outcome.of(audit, row):
            outcomes[name] = outcome
        else:
            failures[name] = rule.why_unsolved(row)
    return outcomes, failures


def broken_assumptions(game: Games) -> list[str]:
    """Return a phrase for each assumption of the paper's guarantees that one game breaks."""
    broken = []
    if game.pois.min() < game.pois.max():
        broken.append("the paths differ in their numbers of PoIs")
    if game.costs.max() > _MAX_SMALL_COST * game.max_gathered.min():
        broken.append("the costs are not small")
    return broken


def with_given_flow(comparison: Comparison, name: str, flow: Sequence[float]) -> Comparison:
    """Return a copy of the comparison in which the named mechanism's outcome is at `flow`.

    The old outcome stays if the checker finds that `flow` is not an equilibrium.
    """
    rule = mechanism(name)(comparison.game)
    proposal = rule.pooled(np.array([flow], float), "given")
    outcomes = dict(comparison.outcomes)
    if outcome := Outcome.of(rule.check(proposal)):
        outcomes[name] = outcome
    return replace(comparison, outcomes=MappingProxyType(outcomes))
