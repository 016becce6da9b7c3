"""The class game's two roads at every split, and for a few days among bots, for the lesson."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from poicore.arrays import Floats, Ints, Mask
from poicore.classroom import bots
from poicore.classroom.payoffs import fitted_mechanism, receipt, score_seating, seating_of
from poicore.equilibria import two_path_scan
from poicore.equilibria.two_path_enumeration import two_path_flow
from poicore.games import Games
from poicore.mechanisms.asp import Asp
from poicore.mechanisms.base import Mechanism
from poicore.optimum import optimal_flow, optimal_welfare
from poicore.payoff import payoff
from poicore.sandbox.presets import load_case
from poicore.scenario import Scenario
from poicore.scoring import Score, score

TOURIST, DINER = 1, 0
DAYS = 5
SPLITS = 101  # each whole per cent on Sunset
CHARGES = 19  # evenly spaced, from nothing to Sunset's whole cost
_BOTS = (DINER, TOURIST) * 5 + (DINER,)


@dataclass(frozen=True)
class SplitOutcome:
    """One split, as "you" meet it. Pairs are for Sunset, then Wilshire."""

    flow: float  # on Sunset
    gathered: Sequence[float]  # U_j(x_j)
    utility: Sequence[float]  # yours, were you on each road
    access: Sequence[float]
    cost: Sequence[float]
    charge: Sequence[float]
    welfare: float
    delivered: float
    you: int  # your type
    drift: int  # which way drivers switch: 1 toward Sunset, −1 away, 0 at an equilibrium

    @property
    def settled(self) -> bool:
        """Whether this is an equilibrium."""
        return self.drift == 0

    @property
    def payoff(self) -> list[float]:
        parts = zip(self.access, self.utility, self.cost, self.charge, strict=True)
        return [payoff(access, utility, cost, charge) for access, utility, cost, charge in parts]

    @property
    def gain(self) -> float:
        """From taking Sunset."""
        return self.payoff[0] - self.payoff[1]

    @property
    def hidden(self) -> float:
        """The part of the finds that the average driver does not see."""
        return 1 - self.flow * self.access[0] - (1 - self.flow) * self.access[1]


@cache
def tastes(kind: int) -> list[float]:
    """What one PoI on Sunset, and on Wilshire, is worth to a type of the class game (w_ij)."""
    return list(Games.of(class_game()).preferences[0, kind].tolist())


def class_game(diners_only: bool = False) -> Scenario:
    game = load_case("class-game")
    return replace(game, types=game.types[:1]) if diners_only else game


def _moments(games: Games, today: Score, yours: list[int], drifts: list[int]) -> list[SplitOutcome]:
    """One for each row of a score, with your type in it and the way that drivers switch."""
    utility = today.utility[np.arange(len(yours)), yours]
    columns = (
        today.flow[:, 0],
        games.gathered(today.flow),
        np.column_stack([utility, utility]),
        today.access,
        today.cost,
        today.charge,
        today.welfare,
        today.delivered,
    )
    rows = zip(*(column.tolist() for column in columns), yours, drifts, strict=True)
    return [SplitOutcome(*row) for row in rows]


def _pull(today: Score) -> Ints:
    """1 where more drivers would gain by taking Sunset than are on it, and otherwise −1."""
    gains = today.payoff[:, :, 0] > today.payoff[:, :, 1]
    tempted = (today.flow_by_type.sum(axis=2) * gains).sum(axis=1)
    return np.where(tempted > today.flow[:, 0], 1, -1)


@cache
def best_split() -> float:
    """The optimum's share on Sunset."""
    return float(optimal_flow(Games.of(class_game()))[0, 0])


@cache
def best_welfare() -> float:
    """The optimum's welfare."""
    return float(optimal_welfare(Games.of(class_game()))[0])


def _splits(rule: Mechanism) -> tuple[Floats, Mask]:
    """Each game's flows on Sunset, and which are equilibria.

    They are the whole per cents, but the optimum and each equilibrium replace their nearest.
    """
    flows = np.tile(np.linspace(0, 1, SPLITS), (len(rule.games), 1))
    flows[:, round(100 * best_split())] = best_split()
    settled = np.zeros_like(flows, dtype=bool)
    points = two_path_scan.every_equilibrium(rule)
    on_sunset = points.masses[:, :, 0].sum(axis=1)
    nearest = (100 * on_sunset).round().astype(int)
    # Of those that share a per cent the closest is written last, unless one is the worst of all.
    farthest_first = np.argsort(-np.abs(100 * on_sunset - nearest))
    for at in (*farthest_first, *points.least(points.delivered)):
        flows[points.rows[at], nearest[at]] = on_sunset[at]
        settled[points.rows[at], nearest[at]] = True
    return flows, settled


def moments_of_each(rule: Mechanism, you: int | None = None) -> list[tuple[SplitOutcome, ...]]:
    """Every split, for each game of a rule. Those who gain most by it are put on Sunset.

    Unless `you` is a type, you are at each split the type that is nearest to switching.
    """
    on_sunset, settled = _splits(rule)
    copies = rule.take(np.repeat(np.arange(len(on_sunset)), SPLITS))
    flows = two_path_flow(on_sunset.ravel())
    payoffs = copies.payoffs(flows)
    gains = payoffs[:, :, 0] - payoffs[:, :, 1]
    today = score(copies, two_path_scan.assign_types(copies.games.shares, gains, flows))
    if you is None:
        diner_is_nearer = np.abs(gains[:, DINER]) < np.abs(gains[:, TOURIST]) - 1e-6
        yours = np.where(diner_is_nearer, DINER, TOURIST)
    else:
        yours = np.full(len(flows), you)
    drifts = np.where(settled.ravel(), 0, _pull(today))
    every = _moments(copies.games, today, yours.tolist(), drifts.tolist())
    return [tuple(every[first : first + SPLITS]) for first in range(0, len(every), SPLITS)]


@cache
def moments(name: str, diners_only: bool = False) -> tuple[SplitOutcome, ...]:
    """Every split under one of the paper's mechanisms.

    You are a Tourist if there are any: that is the type that AIR leaves indifferent.
    """
    rule = fitted_mechanism(class_game(diners_only), name)
    return moments_of_each(rule, DINER if diners_only else TOURIST)[0]


@cache
def moments_by_charge() -> dict[float, tuple[SplitOutcome, ...]]:
    """Every split under ASP, for a range of charges τ. The paper's own replaces its nearest."""
    game = Games.of(class_game())
    charges = np.linspace(0, game.costs.max(), CHARGES)
    (best,) = Asp(game).tau
    charges[np.abs(charges - best).argmin()] = best
    rule = Asp(game.take([0] * CHARGES), (np.ones(CHARGES, dtype=np.intp), charges))
    return dict(zip(charges.tolist(), moments_of_each(rule, TOURIST), strict=True))


def resting_place(path: Sequence[SplitOutcome], start: int) -> int:
    """The split at which drivers stop switching."""
    while not path[start].settled:
        start += path[start].drift
    return start


def days_played(choices: Sequence[int], seed: int) -> list[SplitOutcome]:
    """Twelve seats under no mechanism. Day 0 is the even split that the bots start from.

    On the road that you did not take, the utility is what you would have had, had you switched.
    """
    rule, random = fitted_mechanism(class_game(), "none"), np.random.default_rng(seed)
    paths, yesterday, days = [at // 2 % 2 for at in range(len(_BOTS))], 1, []
    for day, mine in enumerate([yesterday, *choices]):
        if day > 1:  # on day one they have nothing to go on
            seats = list(zip(_BOTS, paths, strict=True))
            paths = bots.choose(rule, seats, [(TOURIST, yesterday)], random, inertia=0.55)
        counts, yesterday = np.zeros((2, 2), dtype=np.intp), mine
        np.add.at(counts, ([*_BOTS, TOURIST], [*paths, mine]), 1)
        today = score_seating(rule, counts)
        (moment,) = _moments(rule.games, today, [TOURIST], _pull(today).tolist())
        payoffs = receipt(rule, seating_of(counts), TOURIST, mine).elsewhere
        days.append(replace(moment, utility=np.add(payoffs, moment.cost).tolist()))
    return days
