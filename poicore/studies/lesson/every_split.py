"""The class game's outcome at every split of its drivers, under a mechanism.

A split is a whole per cent of drivers on Sunset, from 0 to 100. So it is also an index into an
`EverySplit`.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cache, cached_property

import numpy as np

from poicore.arrays import Floats, Ints, Mask
from poicore.classroom.payoffs import fitted_mechanism
from poicore.equilibria import two_path_scan
from poicore.equilibria.splits import two_path_flow
from poicore.games import Games
from poicore.mechanisms.asp import Asp
from poicore.mechanisms.base import Mechanism
from poicore.scoring import Score, score
from poicore.studies.lesson.class_game import (
    DINER,
    SUNSET,
    TOURIST,
    WILSHIRE,
    SplitOutcome,
    best_flow,
    best_welfare,
    class_game,
    split_outcome,
)

SPLIT_COUNT = 101
CHARGE_COUNT = 19  # ASP's charges, evenly spaced from nothing to Sunset's whole cost
_TIE_TOLERANCE = 1e-6  # two types' gains that differ by less are equal


@dataclass(frozen=True, eq=False)
class EverySplit:
    """The outcome at every split under one rule. It holds arrays, since most are never shown."""

    scores: Score  # a row for each split
    your_types: Ints
    drifts: Ints  # which way drivers switch: 1 toward Sunset, −1 away, 0 at an equilibrium
    best: float  # the welfare of the game's optimum

    def __getitem__(self, split: int) -> SplitOutcome:
        return split_outcome(self.scores, split, int(self.your_types[split]), self.best)

    def __iter__(self) -> Iterator[SplitOutcome]:
        return (self[split] for split in range(SPLIT_COUNT))

    @cached_property
    def equilibria(self) -> list[int]:
        """The splits at which no driver gains by switching, in rising order."""
        return list(np.flatnonzero(self.drifts == 0).tolist())

    @cached_property
    def drivers_shares(self) -> Floats:
        """What drivers get at each split, as a share of the best possible."""
        return self.scores.mean_payoff / self.best

    @cached_property
    def worst_split(self) -> int:
        """The split of the equilibrium at which drivers get least."""
        return min(self.equilibria, key=lambda split: self.drivers_shares[split])

    @cached_property
    def worst(self) -> SplitOutcome:
        """The outcome at the equilibrium at which drivers get least."""
        return self[self.worst_split]

    def resting_split(self, start: int) -> int:
        """The split at which drivers stop switching, if they begin at the split `start`."""
        split = start
        while self.drifts[split] != 0:
            split += int(self.drifts[split])
        return split


@cache
def outcomes_under(name: str, diners_only: bool = False) -> EverySplit:
    """The outcome at every split under the mechanism with this name.

    You are a Tourist if there are any: that is the type that AIR leaves indifferent.
    """
    rule = fitted_mechanism(class_game(diners_only), name)
    your_type = DINER if diners_only else TOURIST
    return outcomes_for_each_game(rule, your_type, diners_only)[0]


def no_mech_equilibrium() -> SplitOutcome:
    """The one equilibrium with no mechanism, at which nobody takes Sunset."""
    return outcomes_under("none")[0]


@cache
def outcomes_by_charge() -> dict[float, EverySplit]:
    """The outcome at every split under ASP, for each of a range of charges τ.

    The charge that the paper sets replaces the one nearest to it.
    """
    game = Games.of(class_game())
    charges = np.linspace(0, game.costs.max(), CHARGE_COUNT)
    papers_charge = Asp(game).tau[0]
    nearest = np.abs(charges - papers_charge).argmin()
    charges[nearest] = papers_charge

    rewarded_path_counts = np.ones(CHARGE_COUNT, dtype=np.intp)  # ω: Sunset alone is rewarded
    copies = game.take([0] * CHARGE_COUNT)
    rule = Asp(copies, (rewarded_path_counts, charges))
    outcomes = outcomes_for_each_game(rule, TOURIST)
    return dict(zip(charges.tolist(), outcomes, strict=True))


def outcomes_for_each_game(
    rule: Mechanism, your_type: int | None = None, diners_only: bool = False
) -> list[EverySplit]:
    """The outcome at every split, for each copy of the class game that a rule is fitted to.

    The drivers on Sunset are those who gain most by it. Without `your_type`, you are at each split
    the type that is nearest to switching.
    """
    sunset_flows, is_equilibrium = _flows_and_equilibria(rule)

    # All the splits of all the games are scored as one batch, a row each.
    batch = rule.take(np.repeat(np.arange(len(rule.games)), SPLIT_COUNT))
    flows = two_path_flow(sunset_flows.ravel())
    payoffs = batch.payoffs(flows)
    gains = payoffs[:, :, SUNSET] - payoffs[:, :, WILSHIRE]
    flow_by_type = two_path_scan.assign_types(batch.games.shares, gains, flows)
    scores = score(batch, flow_by_type)

    if your_type is None:
        your_types = _types_nearest_to_switching(gains)
    else:
        your_types = np.full(len(flows), your_type)
    drifts = np.where(is_equilibrium.ravel(), 0, _switching_directions(scores))
    best = best_welfare(diners_only)
    rows_by_game = np.arange(len(flows)).reshape(-1, SPLIT_COUNT)
    return [
        EverySplit(_take_rows(scores, rows), your_types[rows], drifts[rows], best)
        for rows in rows_by_game
    ]


def _take_rows(scores: Score, rows: Ints) -> Score:
    """A copy of these rows of the scores."""
    return Score(**{field.name: getattr(scores, field.name)[rows] for field in fields(Score)})


def _switching_directions(scores: Score) -> Ints:
    """Which way drivers switch at each of B scored flows: (B,).

    It is 1 where more drivers would gain by taking Sunset than are on it, and otherwise −1. It is
    never 0, so the caller must mark any equilibria.
    """
    payoffs = scores.payoff
    prefers_sunset = payoffs[:, :, SUNSET] > payoffs[:, :, WILSHIRE]  # (B, m)
    type_shares = scores.flow_by_type.sum(axis=2)
    share_preferring_sunset = (type_shares * prefers_sunset).sum(axis=1)
    return np.where(share_preferring_sunset > scores.flow[:, SUNSET], 1, -1)


def _flows_and_equilibria(rule: Mechanism) -> tuple[Floats, Mask]:
    """The flow on Sunset at each split of B games, and whether it is an equilibrium: (B, 101) each.

    The flows are whole per cents, except that the optimum and each equilibrium replace the nearest.
    """
    flows = np.tile(np.linspace(0, 1, SPLIT_COUNT), (len(rule.games), 1))
    flows[:, best_split()] = best_flow()
    is_equilibrium = np.zeros_like(flows, dtype=bool)

    equilibria = two_path_scan.scan_equilibria(rule)
    exact_flows = equilibria.masses[:, :, SUNSET].sum(axis=1)
    nearest_splits = (100 * exact_flows).round().astype(int)
    # Where several equilibria share a split, the last one written stays. That is the closest to
    # the whole per cent, unless one of them is its game's worst.
    farthest_first = np.argsort(-np.abs(100 * exact_flows - nearest_splits))
    worst_of_each_game = equilibria.argmin_by_game(equilibria.delivered)
    for index in (*farthest_first, *worst_of_each_game):
        game = equilibria.rows[index]
        split = nearest_splits[index]
        flows[game, split] = exact_flows[index]
        is_equilibrium[game, split] = True
    return flows, is_equilibrium


def _types_nearest_to_switching(gains: Floats) -> Ints:
    """For each row of the types' gains (n, 2), the type whose gain is nearest to 0: (n,).

    A tie goes to the Tourists.
    """
    diner_is_nearer = np.abs(gains[:, DINER]) < np.abs(gains[:, TOURIST]) - _TIE_TOLERANCE
    return np.where(diner_is_nearer, DINER, TOURIST)


def best_split() -> int:
    """The split that holds the optimum."""
    return round(100 * best_flow())
