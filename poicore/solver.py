"""From games to certified results: the only way that an outcome leaves the solver."""

from collections.abc import Iterable
from types import MappingProxyType
from typing import Literal

import numpy as np

from poicore.arrays import Floats, Mask
from poicore.checker import Audit
from poicore.errors import InputError, quoted
from poicore.games import Games
from poicore.mechanisms import MECHANISMS, fit
from poicore.mechanisms.base import Mechanism
from poicore.mechanisms.rule import Rule
from poicore.optimum import optimal_flow
from poicore.results import Equilibria, Optimum, Outcome, Solution, read_only
from poicore.scenario import Scenario

Which = Literal["typical", "worst", "best"]


def solve(scenario: Scenario, mechanisms: Iterable[str | Rule] | Rule | None = None) -> Solution:
    """The optimum, and the typical, worst and best equilibrium of each mechanism (default: all).

    A mechanism is a name, or a `Rule`, whose results are under its own name.
    """
    games = Games.of(scenario)
    rules = _by_name(MECHANISMS if mechanisms is None else mechanisms, games)
    by_mechanism = {name: equilibria(rule) for name, rule in rules.items()}
    flow = optimal_flow(games)
    optimum = Optimum(read_only(flow[0]), float(games.welfare(flow)[0]))
    return Solution(
        scenario, optimum, float(games.upper_bound()[0]), MappingProxyType(by_mechanism)
    )


def _by_name(mechanisms: Iterable[str | Rule] | Rule, games: Games) -> dict[str, Mechanism]:
    if isinstance(mechanisms, str) or not isinstance(mechanisms, Iterable):
        mechanisms = [mechanisms]
    given: dict[str, str | Rule] = {}
    rules = {}
    for chosen in mechanisms:
        rule = fit(chosen, games)
        name = chosen.name if isinstance(chosen, Rule) else chosen
        if given.setdefault(name, chosen) != chosen:
            raise InputError(f"two different mechanisms are both named {quoted(name)}")
        rules[name] = rule
    return rules


def equilibria(rule: Mechanism) -> Equilibria:
    """All three equilibria of a rule fitted to one game."""
    audits = _all_three(rule)
    typical, worst, best = (Outcome.of(audit) for audit in audits.values())
    return Equilibria(
        typical,
        worst,
        best,
        exact=bool(rule.exact()[0]) and typical is not None,
        parameters=MappingProxyType(rule.parameters(0)),
        error=None if typical else rule.why_unsolved(0),
    )


def equilibrium(rule: Mechanism, which: Which = "typical") -> Audit:
    """One equilibrium for each game of a batch."""
    return _typical(rule) if which == "typical" else _all_three(rule)[which]


def bad_equilibrium(rule: Mechanism) -> Audit:
    """For each game, the worst equilibrium that is quick to find. The true worst is no better."""
    worst, *rivals = map(rule.check, rule.quick_rivals())
    for rival in rivals:
        worst = worst.replaced(~worst.certified | (rival.delivered < worst.delivered), rival)
    return worst


def _typical(rule: Mechanism) -> Audit:
    found = rule.check(rule.typical())
    lost = ~found.certified
    if not lost.any():
        return found
    return found.replaced(lost, rule.check(rule.last_resort(np.flatnonzero(lost))))


def _all_three(rule: Mechanism) -> dict[Which, Audit]:
    typical = worst = best = _typical(rule)
    slack = 1e-11 * rule.games.scale
    for profile in rule.rivals():
        rival = rule.check(profile)
        if rival.certified.any():
            worst = worst.replaced(~worst.certified | _beats(worst, rival, slack), rival)
            best = best.replaced(~best.certified | _beats(rival, best, slack), rival)
    return {"typical": typical, "worst": worst, "best": best}


def _beats(one: Audit, other: Audit, slack: Floats) -> Mask:
    """By delivered, then by welfare."""
    lead = one.delivered - other.delivered
    return (lead > slack) | ((np.abs(lead) <= slack) & (one.welfare > other.welfare + slack))
