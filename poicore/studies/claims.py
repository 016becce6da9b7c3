"""The paper's claims, each judged afresh on a witness game.

A counterexample refutes a claim. A witness on which a claim holds only illustrates it.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, get_args

import numpy as np

from poicore.checker import TOLERANCE
from poicore.games import Games
from poicore.optimum import optimal_flow, optimal_welfare
from poicore.results import Outcome
from poicore.sandbox.presets import case
from poicore.scenario import Scenario
from poicore.solver import Which
from poicore.studies import asp
from poicore.studies.comparison import Comparison, compare
from poicore.studies.draws import scenario_of
from poicore.studies.findings import REPORTED, Spread
from poicore.studies.sweep import DEFAULT_DRAWS, DEFAULT_SEED, Sample, grid_games
from poicore.wording import number, percent

PAPER = "arXiv:2308.13301, the version with v5's abstract"
Status = Literal["Holds", "Roughly reproduced", "Holds in part", "Does not hold", "Not reproduced"]
Sweeps = Callable[[str, Which], Sample]  # the default heatmap for a mechanism and an equilibrium
SWEEP = "a game from the sweep"


@dataclass(frozen=True)
class Verdict:
    status: Status
    reason: str


@dataclass(frozen=True)
class Claim:
    statement: str
    source: str  # where in the paper, and under which reading
    judge: Callable[[Sweeps], Verdict]
    witnesses: tuple[str, ...]
    which: Which  # the equilibrium to show when a witness is opened
    repair: str = ""


def witness(name: str) -> Scenario:
    if name != SWEEP:
        return case(name)
    games = grid_games(DEFAULT_DRAWS, DEFAULT_SEED)
    return scenario_of(games, len(games) * 45 // 100)  # from the middle of the grid


@cache
def _at(name: str, mechanism: str, which: Which = "typical") -> tuple[Comparison, Outcome]:
    found = compare([case(name)], [mechanism], which)[0]
    return found, found.outcomes[mechanism]


def _share(name: str, mechanism: str, which: Which = "typical", measure: str = "welfare") -> float:
    found, outcome = _at(name, mechanism, which)
    return found.share(getattr(outcome, measure))


def _verdict(holds: object, reason: str, otherwise: Status = "Does not hold") -> Verdict:
    return Verdict("Holds" if holds else otherwise, reason)


def _anarchy(_: Sweeps) -> Verdict:
    share = _share("one-sided", "none", "worst")
    reason = (
        f"Everyone takes the cheap path, whose PoIs nobody values: {percent(share)} of the optimum."
    )
    return _verdict(share < TOLERANCE, reason)


def _two_path_asp(_: Sweeps) -> Verdict:
    share = _share("two-paths", "asp", "worst")
    reason = (
        f"With a small cost gap the charge picks the flow, and here reaches {percent(share)} of "
        "the optimum."
    )
    return _verdict(share >= 1 / 2, reason)


def _two_path_air(_: Sweeps) -> Verdict:
    balanced = _share("two-basins", "air", measure="delivered")
    lows = _share("two-basins", "air", "worst"), _share("one-sided", "air", "worst")
    return _verdict(
        min(lows) >= 1 / 4,
        f"The balanced equilibrium delivers {percent(balanced)} in two-basins. But everyone on "
        f"the cheap path is an equilibrium too, with welfare of {percent(lows[0], 1)} there and "
        f"{percent(lows[1])} in one-sided, where the fractions are fixed.",
        "Holds in part" if balanced >= 1 / 4 else "Does not hold",
    )


def _many_path_air(_: Sweeps) -> Verdict:
    printed, own = (
        _share("six-linear", name, measure="delivered") for name in ("air", "air-own-round")
    )
    welfare = _share("twelve-saturating", "air")
    return _verdict(
        min(printed, welfare) >= 1 / 4,
        f"Access sums to 1 over the paths, so six paths deliver {percent(printed)} "
        f"({percent(own)} under the own-round reading). With twelve saturating paths, welfare "
        f"itself is {percent(welfare, 1)}.",
    )


def _many_path_asp(_: Sweeps) -> Verdict:
    found, worst = _at("six-linear", "asp", "worst")
    share = found.share(worst.welfare)
    return _verdict(
        share >= 1 / 2 and worst.flow[0] >= 1 / 2,
        f"The lemma's inequality fails for path 2. With every charged driver there, path 1 carries "
        f"{percent(worst.flow[0])} and welfare is {percent(share)} of the optimum.",
    )


def _concavity(_: Sweeps) -> Verdict:
    games = Games.of(case("saturating"))
    k = games.paths
    spread, full = games.gathered(np.full(k, 1 / k)).sum(), games.scale[0]
    halves = games.welfare(np.eye(k)[[0, 2]].mean(axis=0)) / optimal_welfare(games)
    return _verdict(
        spread <= full,
        f"Concavity gives the reverse: here k U(1/k) = {number(spread)} and U(1) = "
        f"{number(full)}. So even with half on path 1, and half on path 3, welfare is "
        f"{percent(halves[0])} of the optimum.",
    )


def _rationality(_: Sweeps) -> Verdict:
    typical, worst = (
        _at("unwilling", "asp", which)[1].min_payoff for which in ("typical", "worst")
    )
    return _verdict(
        worst >= 0,
        f"The least payoff is {number(typical)} at the typical equilibrium, but everyone on path "
        f"2 is an equilibrium too, and earns {number(worst)}.",
        "Holds in part" if typical >= 0 else "Does not hold",
    )


def _budget(_: Sweeps) -> Verdict:
    found, outcome = _at("surplus", "asp")
    over_paths = asp.by_theorem(case("surplus")).first_tier.sum()
    return _verdict(
        found.properties("asp")["BB"][0],
        f"The charges sum to {number(over_paths)} over paths, but paths carry different flows: "
        f"the operator keeps {number(outcome.balance)} per driver at the typical equilibrium, "
        f"and {number(_at('surplus', 'asp', 'worst')[1].balance)} at the worst.",
    )


def _upper_bound(sweeps: Sweeps) -> Verdict:
    found, sample = _at("bound-too-low", "none")[0], sweeps("none", "typical")
    bounded = int((sample.ub >= sample.optimum).sum())
    shortfall = 1 - found.share(found.upper_bound)
    return _verdict(
        shortfall <= 0,
        f"UB is above the optimum in {bounded:,} of the sweep's {sample.ub.size:,} games. Its "
        "cost term assumes an even split, though, and in the witness it falls short by "
        f"{percent(shortfall, 2)}.",
        "Holds in part" if bounded else "Does not hold",
    )


def _hardness(_: Sweeps) -> Verdict:
    games = Games.of(case("saturating"))
    flow = optimal_flow(games)
    slopes = np.exp(games.log_marginal(np.log(flow + 1e-300))) - games.costs
    gap = float(slopes.max() - (flow * slopes).sum())  # bounds what any other flow could add
    return _verdict(
        gap > TOLERANCE * games.scale[0],
        "Welfare is concave in the flow, so water-filling maximises it. On the witness it finds "
        f"{number(games.welfare(flow)[0])}, and the slopes there put its distance from the true "
        f"maximum at {number(gap)}.",
    )


def _asp_experiment(sweeps: Sweeps) -> Verdict:
    sample = sweeps("asp", "typical")
    typical, worst = (Spread.of(s.mean("welfare", "ub")) for s in (sample, sweeps("asp", "worst")))
    optimum = Spread.of(replace(sample, welfare=sample.optimum).mean("welfare", "ub"))
    return Verdict(
        "Roughly reproduced" if typical.resembles(REPORTED["asp"]) else "Not reproduced",
        f"The typical equilibrium gives {typical.span}, {typical.trend} as the top weight grows, "
        f"and the worst {worst.span}. The optimum itself is {optimum.span} of UB.",
    )


def _air_experiment(sweeps: Sweeps) -> Verdict:
    welfare, delivered = (
        Spread.of(sweeps("air", "typical").mean(m, "ub")) for m in ("welfare", "delivered")
    )
    own = Spread.of(sweeps("air-own-round", "typical").mean("delivered", "ub"))
    alike = any(spread.resembles(REPORTED["air"]) for spread in (welfare, delivered, own))
    return Verdict(
        "Roughly reproduced" if alike else "Not reproduced",
        f"Under our draws welfare is {welfare.span} and delivered {delivered.span}. The "
        f"own-round reading delivers {own.span}, {own.trend}. The paper does not fully specify "
        "its own draws.",
    )


CLAIMS = (
    Claim(
        "With no mechanism, the price of anarchy is 0",
        "The lemma on selfish routing",
        _anarchy,
        ("one-sided",),
        "worst",
    ),
    Claim(
        "On two paths, ASP keeps ½ of the optimum",
        "The two-path proposition for ASP, with Problem I",
        _two_path_asp,
        ("two-paths",),
        "worst",
        "It needs the costs to differ: with equal costs nothing is charged, and every flow is "
        "an equilibrium.",
    ),
    Claim(
        "On two paths, AIR keeps ¼ of the optimum",
        "The warm-up and Algorithm 1, reading ¼ as delivered",
        _two_path_air,
        ("two-basins", "one-sided"),
        "worst",
        "State it for the balanced equilibrium, under the flow-dependent fractions, as costs "
        "vanish.",
    ),
    Claim(
        "On many paths, AIR keeps ¼ of the optimum",
        "The theorem for AIR, with Algorithm 2's product as printed",
        _many_path_air,
        ("six-linear", "twelve-saturating"),
        "typical",
        "The own-round reading fits the paper's prose and lifts six-linear above ¼, though it "
        "is no general guarantee.",
    ),
    Claim(
        "On many paths, ASP keeps ½, as half take the heaviest path",
        "The theorem for ASP, over all equilibria",
        _many_path_asp,
        ("six-linear",),
        "worst",
        "A charge of half the gap between the two highest costs, τ = (C₁ − C₂)/2, restores the "
        "half on path 1, though not the guarantee.",
    ),
    Claim(
        "Spreading drivers gathers no more than pooling them: k U(1/k) ≤ U(1)",
        "The last step of the proof for ASP",
        _concavity,
        ("saturating",),
        "worst",
        "The step is right for a straight-line curve, where the two sides are equal.",
    ),
    Claim(
        "On many paths, no driver loses by taking part in ASP (IR)",
        "The theorem for ASP, over all equilibria",
        _rationality,
        ("unwilling",),
        "worst",
        "State it for equilibria at which every type's information is worth at least the common "
        "cost.",
    ),
    Claim(
        "ASP's first tier balances the budget (BB)",
        "The text after Mechanism 3, with Algorithm 3",
        _budget,
        ("surplus",),
        "typical",
        "Share the surplus or deficit equally among all drivers. That changes nobody's choice.",
    ),
    Claim(
        "The upper bound UB is never below the optimum",
        "The lemma in the experiments section",
        _upper_bound,
        ("bound-too-low",),
        "typical",
        "Drop the cost term, or let costs vanish. The shortfall is at most the mean cost.",
    ),
    Claim(
        "The optimum is too hard to compute in polynomial time",
        "The experiments section's reason for using UB",
        _hardness,
        ("saturating",),
        "typical",
        "Ratios can use the exact optimum in place of UB.",
    ),
    Claim(
        "In experiments, ASP reaches 60–80% of UB",
        "The experiments section, under our draws",
        _asp_experiment,
        (SWEEP,),
        "typical",
    ),
    Claim(
        "In experiments, AIR reaches 29–44% of UB, rising with the top weight",
        "The experiments section, under our draws and both readings",
        _air_experiment,
        (SWEEP,),
        "typical",
        "The draws and the equilibrium behind the paper's figure would settle it.",
    ),
)


def judge_all(sweeps: Sweeps) -> list[tuple[Claim, Verdict]]:
    """Every claim with its verdict, those that hold first."""
    judged = [(claim, claim.judge(sweeps)) for claim in CLAIMS]
    return sorted(judged, key=lambda pair: get_args(Status).index(pair[1].status))
