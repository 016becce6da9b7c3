"""A verdict on each of the paper's claims. Every word that depends on a result is computed.

A counterexample refutes a claim. A witness on which a claim holds only illustrates it.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from poicore.arrays import Floats
from poicore.checker import TOLERANCE
from poicore.formatting import number, percent
from poicore.games import Games
from poicore.results import Outcome
from poicore.sandbox.presets import load_case
from poicore.scenario import Scenario
from poicore.solver import Which
from poicore.studies.comparison import Comparison, compare
from poicore.studies.mechanisms import asp_payments
from poicore.studies.paper.experiments import Experiment, Sample, by_cheap_weight, heatmap
from poicore.studies.paper.reported_results import REPORTED, REPORTED_GAINS, Spread

Status = Literal["Holds", "Roughly reproduced", "Holds in part", "Does not hold", "Not reproduced"]
Sweeps = Callable[[Experiment, str], Sample]  # an experiment on a mechanism, as the page runs it
NEARLY = 0.8  # of a reported gain
HALF_AND_HALF = (0.5, 0, 0.5, 0, 0, 0)  # the flow at which the proof's last step is tested


@dataclass(frozen=True)
class ClaimVerdict:
    status: Status
    reason: str


@lru_cache(maxsize=32)
def _solved(game: Scenario, mechanism: str, which: Which) -> Comparison:
    return compare([game], [mechanism], which)[0]


def _at(name: str, mechanism: str, which: Which = "typical") -> tuple[Comparison, Outcome]:
    comparison = _solved(load_case(name), mechanism, which)
    return comparison, comparison.outcomes[mechanism]


def _ratio(name: str, mechanism: str, which: Which = "typical", measure: str = "welfare") -> float:
    comparison, outcome = _at(name, mechanism, which)
    return comparison.ratio_of(getattr(outcome, measure))


def _verdict(holds: object, reason: str, in_part: object = False) -> ClaimVerdict:
    return ClaimVerdict(
        "Holds" if holds else "Holds in part" if in_part else "Does not hold", reason
    )


def anarchy(_: Sweeps) -> ClaimVerdict:
    kept = _ratio("one-sided", "none", "worst")
    reason = (
        f"Everyone takes the cheap path, and keeps {percent(kept)} of the optimum. In this game "
        "only the other path's PoIs are valued."
    )
    return _verdict(kept < TOLERANCE, reason)


def two_path_asp(_: Sweeps) -> ClaimVerdict:
    kept = _ratio("two-paths", "asp", "worst")
    reason = (
        f"With a small cost gap the charge picks the flow, and here reaches {percent(kept)} of "
        "the optimum."
    )
    return _verdict(kept >= 1 / 2, reason)


def two_path_air(_: Sweeps) -> ClaimVerdict:
    balanced = _ratio("two-basins", "air", measure="delivered")
    lows = _ratio("two-basins", "air", "worst"), _ratio("one-sided", "air", "worst")
    on_cheap = _at("two-basins", "air", "worst")[1].flow[1]
    kept = [_ratio(name, "air", "worst", "delivered") for name in ("two-basins", "one-sided")]
    return _verdict(
        min(lows) >= 1 / 4,
        f"In Two basins the typical equilibrium delivers {percent(balanced)}. The worst has "
        f"{percent(on_cheap)} on the cheap path, reaches {percent(lows[0])} and delivers "
        f"{percent(kept[0])}. In One-sided, where the fractions are fixed, the worst reaches "
        f"{percent(lows[1])} and delivers {percent(kept[1])}.",
        in_part=balanced >= 1 / 4,
    )


def many_path_air(_: Sweeps) -> ClaimVerdict:
    printed, own = (
        _ratio("six-linear", name, measure="delivered") for name in ("air", "air-own-round")
    )
    welfare = _ratio("twelve-saturating", "air")
    kept = _ratio("twelve-saturating", "air", measure="delivered")
    return _verdict(
        min(printed, welfare) >= 1 / 4,
        f"Access sums to 1 over the paths, and six paths deliver {percent(printed)} "
        f"({percent(own)} if each path's access is set by its own round alone). With twelve "
        f"saturating paths, welfare itself is {percent(welfare)}, and {percent(kept)} is "
        "delivered.",
    )


def many_path_asp(_: Sweeps) -> ClaimVerdict:
    comparison, worst = _at("six-linear", "asp", "worst")
    kept = comparison.ratio_of(worst.welfare)
    on_heaviest = worst.flow[Games.of(comparison.scenario).weights[0].argmax()]
    lemma = on_heaviest >= 1 / 2 - TOLERANCE
    return _verdict(
        lemma and kept >= 1 / 2,
        f"The lemma, that half take the heaviest path, {'holds' if lemma else 'fails'} here: at "
        f"the worst equilibrium that path carries {percent(on_heaviest)}, and welfare is "
        f"{percent(kept)} of the optimum.",
    )


def concavity(_: Sweeps) -> ClaimVerdict:
    games = Games.of(load_case("saturating"))
    k = games.paths
    spread, full = games.gathered(np.full(k, 1 / k)).sum(), games.scale[0]
    halves = _at("saturating", "asp")[0].ratio_of(games.welfare(np.array(HALF_AND_HALF))[0])
    holds = spread <= full * (1 + TOLERANCE)
    return _verdict(
        holds,
        f"Here k U(1/k) = {number(spread)} and U(1) = {number(full)}"
        f"{'' if holds else ': concavity gives the reverse'}. With half on path 1, and half on "
        f"path 3, welfare is {percent(halves)} of the optimum.",
    )


def rationality(_: Sweeps) -> ClaimVerdict:
    typical, worst = (_at("unwilling", "asp", which)[1] for which in ("typical", "worst"))
    return _verdict(
        worst.min_payoff >= 0,
        f"The least payoff is {number(typical.min_payoff)} at the typical equilibrium. At the "
        f"worst, with {percent(worst.flow[1])} on path 2, it is {number(worst.min_payoff)}.",
        in_part=typical.min_payoff >= 0,
    )


def budget(_: Sweeps) -> ClaimVerdict:
    comparison, outcome = _at("surplus", "asp")
    over_paths = asp_payments.by_theorem(load_case("surplus")).first_tier.sum()
    return _verdict(
        comparison.properties("asp")["BB"][0],
        f"The charges sum to {number(over_paths)} over paths, but the budget is a sum over "
        f"drivers: the operator keeps {number(outcome.balance)} per driver at the typical "
        f"equilibrium, and {number(_at('surplus', 'asp', 'worst')[1].balance)} at the worst.",
    )


def upper_bound(sweeps: Sweeps) -> ClaimVerdict:
    comparison, sample = _at("bound-too-low", "none")[0], sweeps(heatmap, "none")
    bounded = int((sample.ub >= sample.optimum).sum())
    shortfall = 1 - comparison.ratio_of(comparison.upper_bound)
    return _verdict(
        shortfall <= 0 and bounded == sample.ub.size,
        f"UB is above the optimum in {bounded:,} of the sweep's {sample.ub.size:,} games. Its "
        f"cost term assumes an even split, and in the witness it "
        f"{'falls short' if shortfall > 0 else 'is above'} by {percent(abs(shortfall), 2)}.",
        in_part=bounded,
    )


def hardness(_: Sweeps) -> ClaimVerdict:
    """No run can settle a claim about complexity, so this one computes nothing."""
    return ClaimVerdict(
        "Does not hold",
        "This is an argument, not a test. Welfare is a sum of one concave term a path, so at the "
        "optimum one more driver adds the same on every used path. That amount is the only "
        "unknown. Each step halves the range in which it can lie, and visits each path once.",
    )


def asp_experiment(sweeps: Sweeps) -> ClaimVerdict:
    sample = sweeps(heatmap, "asp")
    typical = Spread.of(sample.mean("welfare", "ub"))
    optimum = Spread.of(replace(sample, welfare=sample.optimum).mean("welfare", "ub"))
    return ClaimVerdict(
        "Roughly reproduced" if typical.resembles(REPORTED["asp"]) else "Not reproduced",
        f"The typical equilibrium gives {typical.span}, {typical.trend} as the top weight grows. "
        f"The optimum itself is {optimum.span} of UB.",
    )


def air_experiment(sweeps: Sweeps) -> ClaimVerdict:
    sample = sweeps(heatmap, "air")
    welfare = Spread.of(sample.mean("welfare", "ub"))
    delivered = Spread.of(sample.mean("delivered", "ub"))
    alike = welfare.resembles(REPORTED["air"]) or delivered.resembles(REPORTED["air"])
    return ClaimVerdict(
        "Roughly reproduced" if alike else "Not reproduced",
        f"Under our draws AIR reaches {welfare.span}, and delivers {delivered.span}. The paper "
        "does not fully specify its own draws.",
    )


def gains_experiment(sweeps: Sweeps) -> ClaimVerdict:
    alone = sweeps(by_cheap_weight, "none")
    baseline = alone.welfare.mean(axis=-1)

    def greatest_gain(values: Floats) -> float:
        return float((np.nanmean(values, axis=-1) / baseline).max())

    air = sweeps(by_cheap_weight, "air")
    gains = {
        "asp": greatest_gain(sweeps(by_cheap_weight, "asp").welfare),
        "air": greatest_gain(air.welfare),
    }
    alike = all(gains[name] >= NEARLY * REPORTED_GAINS[name] for name in gains)
    return ClaimVerdict(
        "Roughly reproduced" if alike else "Not reproduced",
        f"Under our draws, mean welfare is at most {gains['asp']:.1f}× No-Mech's with ASP and "
        f"{gains['air']:.1f}× with AIR, which delivers at most "
        f"{greatest_gain(air.delivered):.1f}×. The optimum itself is at most "
        f"{greatest_gain(alone.optimum):.1f}×.",
    )
