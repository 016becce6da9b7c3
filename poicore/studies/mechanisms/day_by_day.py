"""Day by day: drivers copy those of their type who do better (replicator dynamics)."""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import TINY, Floats, log, normalised, softmax
from poicore.games import Games
from poicore.mechanisms import mechanism
from poicore.results import read_only
from poicore.scenario import Scenario
from poicore.scoring import score

LAST_DAY = 100_000
FEW = 0.01  # "all but a few"
PIONEERS = 1e-4  # nobody can copy a path that nobody takes, so each starts with at least this
PACE = 10  # a payoff lead of a tenth of max_j U_j(1) grows a path about e-fold in a day
SETTLED = 1e-5  # mean regret, as a share of max_j U_j(1)
_BUDGET = 20_000  # evaluations of the payoffs


@dataclass(frozen=True, eq=False)
class Run:
    days: Floats
    flows: Floats  # (days, k)
    regrets: Floats  # what the average driver would gain by switching
    settled: bool


def even_start(scenario: Scenario) -> Floats:
    return normalised(np.ones(len(scenario.paths)))


def crowded_start(scenario: Scenario) -> Floats:
    """All but a few on the cheapest path."""
    cheapest = np.arange(len(scenario.paths)) == Games.of(scenario).costs[0].argmin()
    return (1 - FEW) * cheapest + FEW * normalised(~cheapest)


def adapt(scenario: Scenario, name: str, start: Floats) -> Run:
    """Follow the drivers from a flow.

    Adjustment is fast at first and then very slow, so the recorded days are spaced geometrically.
    """
    from scipy import integrate  # slow to import, and the home page does not need it

    games = Games.of(scenario)
    rule, log_shares = mechanism(name)(games), log(games.shares[0])[:, None]
    shape, calls = games.preferences.shape[1:], 0

    def observe(state: Floats) -> tuple[Floats, Floats, Floats]:
        """The flow, each type's choices, and their payoffs."""
        choice, normaliser = softmax(state.reshape(shape))
        log_masses = state.reshape(shape) - normaliser + log_shares
        # Dying flows underflow, so their ratios are taken in logs.
        split = rule.split_at(softmax(log_masses, axis=0)[1])
        today = score(rule, np.maximum(np.exp(log_masses), TINY)[None], split)
        return today.flow[0], choice, today.payoff[0]

    def drift(day: float, state: Floats) -> Floats:
        nonlocal calls
        calls += 1
        _, choice, payoff = observe(state)
        lead = (payoff - (choice * payoff).sum(axis=1, keepdims=True)) / games.scale[0]
        # arcsinh tames ASP's unbounded reward and moves no rest point.
        return PACE * np.arcsinh(lead).ravel()

    days = np.unique(np.concatenate([[0], np.geomspace(1, LAST_DAY, 70).round()]))
    first = np.tile(np.log(normalised(np.maximum(normalised(start), PIONEERS))), shape[0])
    # An implicit method needs a Jacobian, which is out of reach for the largest games.
    method = integrate.LSODA if first.size <= 400 else integrate.RK23
    stepper, states = method(drift, 0, first, LAST_DAY, rtol=1e-8, atol=1e-7), [first]
    while stepper.status == "running" and calls < _BUDGET:
        if (
            stepper.step() is None
            and (due := days[len(states) :][days[len(states) :] <= stepper.t]).size
        ):
            states.extend(stepper.dense_output()(due).T)

    flows, choices, payoffs = (np.array(part) for part in zip(*map(observe, states), strict=True))
    regrets = (choices * (payoffs.max(axis=2, keepdims=True) - payoffs)).sum(axis=2) @ games.shares[
        0
    ]
    calm = (regrets <= SETTLED * games.scale[0]) & (np.abs(flows - flows[-1]).max(axis=1) < 1e-3)
    settled = len(states) > 3 and bool(calm[-3:].all())
    # Stop the film a little after nothing moves any more.
    end = max(np.flatnonzero(~calm).max(initial=0) + 4, 10) if settled else len(states)
    return Run(
        read_only(days[: len(states)][:end]),
        read_only(flows[:end]),
        read_only(regrets[:end]),
        settled,
    )
