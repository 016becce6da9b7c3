"""The class game's two roads at every split, and for a few days among bots, for the lesson."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from poicore.arrays import Floats
from poicore.checker import TOLERANCE
from poicore.classroom import bots
from poicore.classroom.rules import fitted, receipt, scored, seating_of
from poicore.equilibria.two_paths import both
from poicore.mechanisms.air import Air
from poicore.mechanisms.base import Mechanism
from poicore.optimum import optimal_flow
from poicore.sandbox.presets import case
from poicore.scenario import Scenario
from poicore.scoring import Score, score
from poicore.solver import equilibrium

TOURIST, DINER = 1, 0
DAYS = 5
_BOTS = (DINER, TOURIST) * 5 + (DINER,)


@dataclass(frozen=True)
class Moment:
    """One split, as "you" meet it. Pairs are for Sunset, then Wilshire."""

    flow: float  # on Sunset
    gathered: Sequence[float]  # U_j(x_j)
    utility: Sequence[float]  # yours, were you on each road
    access: Sequence[float]
    cost: Sequence[float]
    charge: Sequence[float]
    welfare: float
    delivered: float
    settled: bool = False  # whether this is an equilibrium

    @property
    def payoff(self) -> list[float]:
        parts = zip(self.access, self.utility, self.cost, self.charge, strict=True)
        return [access * utility - cost - charge for access, utility, cost, charge in parts]

    @property
    def gain(self) -> float:
        """From taking Sunset."""
        return self.payoff[0] - self.payoff[1]

    @property
    def hidden(self) -> float:
        """The part of the finds that the average driver does not see."""
        return 1 - self.flow * self.access[0] - (1 - self.flow) * self.access[1]


def class_game(diners_only: bool = False) -> Scenario:
    game = case("class-game")
    return replace(game, types=game.types[:1]) if diners_only else game


def _moment(rule: Mechanism, today: Score, you: int, settled: bool = False) -> Moment:
    return Moment(
        float(today.flow[0, 0]),
        rule.games.gathered(today.flow)[0].tolist(),
        [float(today.utility[0, you])] * 2,
        today.access[0].tolist(),
        today.cost[0].tolist(),
        today.charge[0].tolist(),
        float(today.welfare[0]),
        float(today.delivered[0]),
        settled,
    )


def _equilibria(rule: Mechanism) -> Floats:
    if isinstance(rule, Air):
        return np.array([point.flow for point in rule.rest_points(0)])
    return equilibrium(rule).flow[:, 0]


def _sorted(rule: Mechanism, flow: float) -> Floats:
    """y_ij with those who value the finds most on Sunset, as at AIR's equilibrium."""
    shares, order = rule.games.shares[0], np.argsort(-rule.games.utilities(both(np.array(flow)))[0])
    riders = np.diff(np.minimum(shares[order].cumsum(), flow), prepend=0)[order.argsort()]
    return np.column_stack([riders, shares - riders])[None]


def best_split() -> float:
    return float(optimal_flow(fitted(class_game(), "none").games)[0, 0])


@cache
def moments(name: str, diners_only: bool = False) -> tuple[Moment, ...]:
    """At each whole per cent on Sunset. The optimum and each equilibrium replace their nearest.

    You are a Tourist if there are any: that is the type that AIR leaves indifferent.
    """
    rule, flows = fitted(class_game(diners_only), name), np.linspace(0, 1, 101)
    settled = _equilibria(rule)
    for flow in (best_split(), *settled):
        flows[round(100 * flow)] = flow
    scores = (score(rule, _sorted(rule, flow)) for flow in flows)
    return tuple(
        _moment(rule, today, DINER if diners_only else TOURIST, abs(settled - x).min() < TOLERANCE)
        for x, today in zip(flows, scores, strict=True)
    )


def drift(path: Sequence[Moment], at: int) -> int:
    """Which way drivers switch from here: 1 toward Sunset, −1 away, 0 at an equilibrium."""
    return 0 if path[at].settled else 1 if path[at].gain > 0 else -1


def resting_place(path: Sequence[Moment], start: int) -> int:
    while step := drift(path, start):
        start += step
    return start


def days_played(choices: Sequence[int], seed: int) -> list[Moment]:
    """Twelve seats under no mechanism. Day 0 is the even split that the bots start from.

    On the road that you did not take, the utility is what you would have had, had you switched.
    """
    rule, random = fitted(class_game(), "none"), np.random.default_rng(seed)
    paths, yesterday, days = [at // 2 % 2 for at in range(len(_BOTS))], 1, []
    for day, mine in enumerate([yesterday, *choices]):
        if day > 1:  # on day one they have nothing to go on
            seats = list(zip(_BOTS, paths, strict=True))
            paths = bots.choose(rule, seats, [(TOURIST, yesterday)], random, inertia=0.55)
        counts, yesterday = np.zeros((2, 2), dtype=np.intp), mine
        np.add.at(counts, ([*_BOTS, TOURIST], [*paths, mine]), 1)
        moment = _moment(rule, scored(rule, counts), TOURIST)
        payoffs = receipt(rule, seating_of(counts), TOURIST, mine).elsewhere
        days.append(replace(moment, utility=np.add(payoffs, moment.cost).tolist()))
    return days
