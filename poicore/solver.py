"""Solves games: takes a mechanism's proposals, and passes on only those that the checker accepts.

Here a `rule` is a `Mechanism` that has been fitted to its games.
"""

from types import MappingProxyType
from typing import Literal

import numpy as np

from poicore.arrays import Floats, Mask
from poicore.checker import Audit
from poicore.games import Games
from poicore.mechanisms import MECHANISMS, Requested, by_name, fit
from poicore.mechanisms.base import Mechanism
from poicore.optimum import optimal_flow
from poicore.results import Equilibria, Optimum, Outcome, Solution, read_only
from poicore.scenario import Scenario, check_is_scenario

Which = Literal["typical", "worst", "best"]
# What welfare is measured against: the optimum's welfare, or the paper's upper bound UB.
Benchmark = Literal["optimum", "ub"]

_TIE_TOLERANCE = 1e-11  # equilibria this close, as a share of the game's scale, are equally good


def solve(scenario: Scenario, mechanisms: Requested | None = None) -> Solution:
    """Find a game's optimum, and each mechanism's typical, worst and best equilibrium.

    Args:
        scenario: One game. To solve several, call this once for each.
        mechanisms: A name or a `Rule`, or a list of them. The default is "none", "air", "asp",
            "asp-tuned", "marginal-access" and "marginal-pay". You can also ask for "air-lifted"
            and "air-own-round".

    Returns:
        A `Solution`, with `optimum`, `upper_bound` and `mechanisms`. Each `mechanisms[name]` has
        the outcomes `typical`, `worst` and `best`, which are None if no equilibrium was found.
        An outcome has `flow`, `welfare`, `mean_payoff` (what drivers get) and more.
        `to_frame()` gives the whole solution as a pandas table.

    >>> import poicore
    >>> solution = poicore.solve(poicore.los_angeles(), ["none", "asp"])
    >>> asp = solution.mechanisms["asp"].typical
    >>> round(asp.welfare / solution.optimum.welfare, 2)
    0.92
    """
    check_is_scenario(scenario)
    games = Games.of(scenario)
    requested = by_name(MECHANISMS if mechanisms is None else mechanisms)
    equilibria_by_name = {name: equilibria(fit(each, games)) for name, each in requested.items()}
    flow = optimal_flow(games)
    return Solution(
        scenario=scenario,
        optimum=Optimum(flow=read_only(flow[0]), welfare=float(games.welfare(flow)[0])),
        upper_bound=float(games.upper_bound()[0]),
        mechanisms=MappingProxyType(equilibria_by_name),
    )


def equilibria(rule: Mechanism) -> Equilibria:
    """The typical, worst and best equilibrium of a rule that is fitted to one game."""
    audits = _typical_worst_and_best(rule)
    typical = Outcome.of(audits["typical"])
    return Equilibria(
        typical=typical,
        worst=Outcome.of(audits["worst"]),
        best=Outcome.of(audits["best"]),
        exact=bool(rule.exact()[0]) and typical is not None,
        parameters=MappingProxyType(rule.parameters(0)),
        error=rule.why_unsolved(0) if typical is None else None,
    )


def equilibrium_of_each(rule: Mechanism, which: Which = "typical") -> Audit:
    """The typical, the worst or the best equilibrium of each game that the rule is fitted to."""
    if which == "typical":
        return _typical(rule)
    return _typical_worst_and_best(rule)[which]


def bad_equilibrium(rule: Mechanism) -> Audit:
    """For each game, the worst equilibrium that is quick to find. The true worst is no better."""
    worst, *rivals = [rule.check(proposal) for proposal in rule.quick_rivals()]
    for rival in rivals:
        rival_is_worse = ~worst.certified | (rival.delivered < worst.delivered)
        worst = worst.with_rows_from(rival, rival_is_worse)
    return worst


def _typical(rule: Mechanism) -> Audit:
    """Each game's typical equilibrium, or any equilibrium where the checker refuses that one."""
    typical = rule.check(rule.typical())
    unsolved = ~typical.certified
    if not unsolved.any():
        return typical
    last_resort = rule.check(rule.last_resort(np.flatnonzero(unsolved)))
    return typical.with_rows_from(last_resort, unsolved)


def _typical_worst_and_best(rule: Mechanism) -> dict[Which, Audit]:
    """Each game's typical equilibrium, and the extremes among it and the rule's rivals."""
    typical = _typical(rule)
    worst = typical
    best = typical
    tolerance = _TIE_TOLERANCE * rule.games.scale
    for proposal in rule.rivals():
        rival = rule.check(proposal)
        if not rival.certified.any():
            continue
        rival_is_worse = ~worst.certified | _is_better(worst, rival, tolerance)
        rival_is_better = ~best.certified | _is_better(rival, best, tolerance)
        worst = worst.with_rows_from(rival, rival_is_worse)
        best = best.with_rows_from(rival, rival_is_better)
    return {"typical": typical, "worst": worst, "best": best}


def _is_better(one: Audit, other: Audit, tolerance: Floats) -> Mask:
    """The games (B,) in which `one` delivers more than `other`, or as much with more welfare.

    False wherever either is uncertified, since its numbers are then NaN.
    """
    difference = one.delivered - other.delivered
    delivers_more = difference > tolerance
    delivers_as_much = np.abs(difference) <= tolerance
    has_more_welfare = one.welfare > other.welfare + tolerance
    return delivers_more | (delivers_as_much & has_more_welfare)
