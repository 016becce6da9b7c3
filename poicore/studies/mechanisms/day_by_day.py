"""Day by day: drivers copy those of their type who do better (replicator dynamics).

Shapes: m types, k paths, and n recorded days.
"""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import TINY, Floats, log, normalised, softmax
from poicore.games import Games
from poicore.mechanisms import mechanism
from poicore.mechanisms.base import Mechanism
from poicore.results import read_only
from poicore.scenario import Scenario
from poicore.scoring import Score, score

MIN_START_SHARE = 1e-4  # nobody can copy a path that nobody takes, so each starts with this or more
_SHARE_OFF_CHEAPEST = 0.01  # in the crowded start
_COPYING_RATE = 10  # a payoff lead of a tenth of max_j U_j(1) grows a path about e-fold in a day

_LAST_DAY = 100_000
_RECORDS = 70  # days recorded after day 0; a few fewer once they are rounded to whole days
_MAX_EVALUATIONS = 20_000  # of the payoffs, in one run
_MAX_IMPLICIT_SIZE = 400  # m × k, above which the Jacobian of an implicit method is out of reach

# A day is calm if its regret, and its distance from the final flow, are within these.
_MAX_CALM_REGRET = 1e-5  # as a share of max_j U_j(1)
_MAX_CALM_DISTANCE = 1e-3  # on any one path
_CALM_RECORDS = 3  # a run has settled if it ends with this many calm records
_MIN_RECORDS = 10  # a settled run is not cut shorter than this


@dataclass(frozen=True)
class Totals:
    """One day's scoreboard, under the names that an equilibrium's `Outcome` has."""

    welfare: float
    withheld: float
    balance: float
    mean_payoff: float

    @classmethod
    def of(cls, day: Score) -> "Totals":
        """The totals of a score of one flow."""
        welfare = float(day.welfare[0])
        delivered = float(day.delivered[0])
        balance = float(day.balance[0])
        return cls(welfare, welfare - delivered, balance, delivered - balance)


@dataclass(frozen=True, eq=False)
class Run:
    """Where the drivers were on each recorded day, and whether they came to rest."""

    days: Floats  # (n,), counted from 0
    flows: Floats  # (n, k)
    regrets: Floats  # (n,): what the average driver would gain by switching
    settled: bool
    last_totals: Totals  # on the last recorded day

    @property
    def first_steady_day(self) -> float:
        """The recorded day from which every path's share stays within a point of its last one."""
        distances = np.abs(self.flows - self.flows[-1]).max(axis=1)
        unsteady = np.flatnonzero(distances > 0.01)
        return float(self.days[unsteady.max(initial=-1) + 1])


def even_start(scenario: Scenario) -> Floats:
    """The flow (k,) with the same share of drivers on every path."""
    return normalised(np.ones(len(scenario.paths)))


def crowded_start(scenario: Scenario) -> Floats:
    """The flow (k,) with nearly all drivers on the cheapest path, and the rest spread evenly."""
    path_count = len(scenario.paths)
    cheapest = Games.of(scenario).costs[0].argmin()
    flow = _SHARE_OFF_CHEAPEST * np.full(path_count, 1 / (path_count - 1))
    flow[cheapest] = 1 - _SHARE_OFF_CHEAPEST
    return flow


def simulate(scenario: Scenario, name: str, start: Floats) -> Run:
    """Follow the drivers under the named mechanism, from the proportions (k,) in `start`.

    A run that settles is cut a little after nothing moves any more. One that does not goes on to
    the last day, or as far as the integrator gets.
    """
    games = Games.of(scenario)
    dynamics = _ReplicatorDynamics(mechanism(name)(games))
    days = _days_to_record()
    states = _integrate(dynamics, dynamics.initial_state(start), days)

    observations = [dynamics.observe(state) for state in states]
    flows = np.array([observation.flow for observation in observations])
    regrets_by_type = np.array([observation.regret_by_type for observation in observations])
    regrets = regrets_by_type @ games.shares[0]

    low_regret = regrets <= _MAX_CALM_REGRET * games.scale[0]
    near_final_flow = np.abs(flows - flows[-1]).max(axis=1) < _MAX_CALM_DISTANCE
    calm = low_regret & near_final_flow
    settled = len(calm) > _CALM_RECORDS and bool(calm[-_CALM_RECORDS:].all())

    record_count = len(states)
    if settled:
        first_calm = int(np.flatnonzero(~calm).max(initial=0)) + 1
        record_count = min(record_count, max(first_calm + _CALM_RECORDS, _MIN_RECORDS))
    return Run(
        days=read_only(days[:record_count]),
        flows=read_only(flows[:record_count]),
        regrets=read_only(regrets[:record_count]),
        settled=settled,
        last_totals=Totals.of(observations[record_count - 1].score),
    )


@dataclass(frozen=True, eq=False)
class _Observation:
    """What drivers do and earn on one day."""

    flow: Floats  # (k,)
    choices: Floats  # (m, k): the share of each type that takes each path
    payoffs: Floats  # (m, k): what each type earns on each path
    score: Score

    @property
    def regret_by_type(self) -> Floats:
        """What the average driver of each type (m,) would gain on that type's best path."""
        shortfalls = self.payoffs.max(axis=1, keepdims=True) - self.payoffs
        return (self.choices * shortfalls).sum(axis=1)


class _ReplicatorDynamics:
    """The differential equation by which drivers adapt, under a rule fitted to one game.

    Its state is a table (m, k) of logits, flattened: a row's softmax gives one type's choices.
    """

    def __init__(self, rule: Mechanism) -> None:
        self.rule = rule
        self.type_count, self.path_count = rule.games.preferences.shape[1:]
        self.log_type_shares = log(rule.games.shares[0])[:, None]
        self.evaluations = 0  # how often `derivative` has been called

    def initial_state(self, start: Floats) -> Floats:
        """The state in which every type is spread over the paths in these proportions (k,)."""
        flow = normalised(np.maximum(normalised(start), MIN_START_SHARE))
        return np.tile(np.log(flow), self.type_count)

    def observe(self, state: Floats) -> _Observation:
        """Work out the flow, the choices and the payoffs that a state stands for."""
        logits = state.reshape(self.type_count, self.path_count)
        choices, log_normaliser = softmax(logits)
        log_flow_by_type = logits - log_normaliser + self.log_type_shares
        # Dying flows underflow, so their ratios are taken in logs. A softmax's normaliser is the
        # sum over its axis, which here is over the types.
        _, log_flow = softmax(log_flow_by_type, axis=0)
        split = self.rule.split_at(log_flow)
        flow_by_type = np.maximum(np.exp(log_flow_by_type), TINY)
        today = score(self.rule, flow_by_type[None], split)
        return _Observation(today.flow[0], choices, payoffs=today.payoff[0], score=today)

    def derivative(self, day: float, state: Floats) -> Floats:
        """The state's change per day: a logit grows with its path's lead over the type's mean."""
        self.evaluations += 1
        today = self.observe(state)
        mean_payoffs = (today.choices * today.payoffs).sum(axis=1, keepdims=True)
        leads = (today.payoffs - mean_payoffs) / self.rule.games.scale[0]
        # arcsinh tames ASP's unbounded reward and moves no rest point.
        return _COPYING_RATE * np.arcsinh(leads).ravel()


def _days_to_record() -> Floats:
    """Day 0, then whole days spaced geometrically: drivers adjust fast at first, then slowly."""
    later_days = np.geomspace(1, _LAST_DAY, _RECORDS).round()
    return np.unique(np.concatenate([[0], later_days]))


def _integrate(dynamics: _ReplicatorDynamics, initial_state: Floats, days: Floats) -> list[Floats]:
    """The state on each of `days`. The list ends early if the integrator fails or takes long."""
    from scipy import integrate  # slow to import, and the home page does not need it

    method = integrate.LSODA if initial_state.size <= _MAX_IMPLICIT_SIZE else integrate.RK23
    integrator = method(
        dynamics.derivative, t0=0, y0=initial_state, t_bound=_LAST_DAY, rtol=1e-8, atol=1e-7
    )
    states = [initial_state]
    while integrator.status == "running" and dynamics.evaluations < _MAX_EVALUATIONS:
        failure = integrator.step()
        if failure is not None:
            break
        unrecorded_days = days[len(states) :]
        days_passed = unrecorded_days[unrecorded_days <= integrator.t]
        if days_passed.size:
            interpolate = integrator.dense_output()
            states.extend(interpolate(days_passed).T)
    return states
