"""The class game's outcome at every split of its drivers, under a mechanism.

A split is a whole per cent of drivers on Sunset, from 0 to 100. So it is also an index into the
tuples of outcomes that are made here.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from poicore.arrays import Floats, Ints, Mask
from poicore.classroom.payoffs import fitted_mechanism
from poicore.equilibria import two_path_scan
from poicore.equilibria.splits import two_path_flow
from poicore.games import Games
from poicore.mechanisms.asp import Asp
from poicore.mechanisms.base import Mechanism
from poicore.scoring import score
from poicore.studies.lesson.class_game import (
    DINER,
    SUNSET,
    TOURIST,
    WILSHIRE,
    SplitOutcome,
    best_flow,
    class_game,
    outcomes_from_scores,
    switching_directions,
)

SPLIT_COUNT = 101
CHARGE_COUNT = 19  # ASP's charges, evenly spaced from nothing to Sunset's whole cost
_TIE_TOLERANCE = 1e-6  # two types' gains that differ by less are equal


@cache
def outcomes_under(name: str, diners_only: bool = False) -> tuple[SplitOutcome, ...]:
    """The outcome at every split under the mechanism with this name.

    You are a Tourist if there are any: that is the type that AIR leaves indifferent.
    """
    rule = fitted_mechanism(class_game(diners_only), name)
    your_type = DINER if diners_only else TOURIST
    return outcomes_for_each_game(rule, your_type)[0]


def no_mech_equilibrium() -> SplitOutcome:
    """The one equilibrium with no mechanism, at which nobody takes Sunset."""
    return outcomes_under("none")[0]


@cache
def outcomes_by_charge() -> dict[float, tuple[SplitOutcome, ...]]:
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
    rule: Mechanism, your_type: int | None = None
) -> list[tuple[SplitOutcome, ...]]:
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
        your_types = _types_nearest_to_switching(gains).tolist()
    else:
        your_types = [your_type] * len(flows)
    drifts = np.where(is_equilibrium.ravel(), 0, switching_directions(scores))
    outcomes = outcomes_from_scores(batch.games, scores, your_types, drifts.tolist())
    first_rows = range(0, len(outcomes), SPLIT_COUNT)
    return [tuple(outcomes[first : first + SPLIT_COUNT]) for first in first_rows]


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


def equilibrium_splits(outcomes: Sequence[SplitOutcome]) -> list[int]:
    """The splits that are equilibria, in rising order."""
    return [split for split, outcome in enumerate(outcomes) if outcome.is_equilibrium]


def worst_split(outcomes: Sequence[SplitOutcome]) -> int:
    """The split of the equilibrium that delivers least."""
    delivered = [outcome.delivered if outcome.is_equilibrium else np.inf for outcome in outcomes]
    return int(np.argmin(delivered))


def resting_split(outcomes: Sequence[SplitOutcome], start: int) -> int:
    """The split at which drivers stop switching, if they begin at the split `start`."""
    split = start
    while not outcomes[split].is_equilibrium:
        split += outcomes[split].drift
    return split
