"""Where a class left the theory, and what free riding paid, as plain text and numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from poicore.classroom.results import MechanismAverage, PlayedRound
from poicore.formatting import number
from poicore.mechanisms import mechanism

# A class has left its equilibrium when some path has this many more seats, on average.
LEAST_SEATS = 0.4
LEAST_SHARE = 0.01  # of a large class


def departures(means: Sequence[MechanismAverage], names: Sequence[str]) -> list[str]:
    """A sentence or two for each order of mechanisms that was reversed, and for each departure."""
    judged = [mean for mean in means if not np.isnan(mean.theory)]
    found = [_reversal(winner, loser) for winner, loser in permutations(judged, 2)]
    found += [_departure(mean, names) for mean in judged]
    return [words for words in found if words]


def _exceeds(one: float, other: float) -> bool:
    """By enough to show in print."""
    return one > other and number(one) != number(other)


def _reversal(winner: MechanismAverage, loser: MechanismAverage) -> str:
    if not (_exceeds(winner.delivered, loser.delivered) and _exceeds(loser.theory, winner.theory)):
        return ""
    first = mechanism(winner.mechanism).label
    second = mechanism(loser.mechanism).label
    words = (
        f"{first} beat {second} here, {number(winner.delivered)} to {number(loser.delivered)}, "
        f"though in theory it loses, {number(winner.theory)} to {number(loser.theory)}."
    )
    if _exceeds(loser.welfare, winner.welfare):
        words += (
            f" {second} reached {number(loser.welfare)}, but withheld {number(loser.withheld)}."
        )
    return words


def _departure(mean: MechanismAverage, names: Sequence[str]) -> str:
    excess = mean.loads - mean.theory_loads
    path = int(excess.argmax())
    if excess[path] < max(LEAST_SEATS, LEAST_SHARE * mean.loads.sum()):
        return ""
    words = (
        f"Under {mechanism(mean.mechanism).label}, an average round had {_seats(mean.loads[path])} "
        f"on {names[path]}, where the equilibrium has {_seats(mean.theory_loads[path])}. The class "
        f"got {number(mean.delivered)} a seat, against {number(mean.theory)}."
    )
    generous = mean.mechanism == "none" and mean.costs[path] > 0
    if generous and _exceeds(mean.delivered, mean.theory):
        words += (
            " Those drivers paid for PoIs that everyone shared, so a few generous ones can lift a "
            "whole class."
        )
    return words


def _seats(count: float) -> str:
    amount = f"{count:,.1f}".removesuffix(".0")
    return f"{amount} seat" if amount == "1" else f"{amount} seats"


@dataclass(frozen=True)
class FreeRiding:
    """A round's payoff on a cheapest path, and that of the same type's seats on the others."""

    free_riders: float
    others: float


def free_riding(rounds: Sequence[PlayedRound]) -> FreeRiding | None:
    """The mean over free riders. None if no type ever had seats on both kinds of path at once."""
    weights, own, others = [], [], []
    for played in rounds:
        cheapest = played.score.cost[0] == 0
        for masses, payoffs in zip(
            played.score.flow_by_type[0], played.score.payoff[0], strict=True
        ):
            riding = cheapest & (masses > 0)
            paying = ~cheapest & (masses > 0)
            if riding.any() and paying.any():
                weights.append(played.seats * masses[riding].sum())
                own.append(np.average(payoffs[riding], weights=masses[riding]))
                others.append(np.average(payoffs[paying], weights=masses[paying]))
    if not weights:
        return None
    return FreeRiding(
        float(np.average(own, weights=weights)), float(np.average(others, weights=weights))
    )
