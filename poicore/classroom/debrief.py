"""Where a class left the theory, and what free riding paid, as plain text and numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from poicore.classroom.results import MechanismAverage, PlayedRound
from poicore.formatting import number
from poicore.mechanisms import mechanism

# A class has left its equilibrium when some path's average excess of seats reaches both of these.
MIN_EXCESS_SEATS = 0.4
MIN_EXCESS_SHARE = 0.01  # of the class


def describe_departures(
    averages: Sequence[MechanismAverage], path_names: Sequence[str]
) -> list[str]:
    """A short paragraph for each way in which the class departed from the theory.

    First come the pairs of mechanisms that finished in the wrong order, then the mechanisms under
    which a path was too crowded. A mechanism whose equilibrium was not found is left out.
    """
    comparable = [average for average in averages if not np.isnan(average.theory_delivered)]
    reversals = [_describe_reversal(winner, loser) for winner, loser in permutations(comparable, 2)]
    crowdings = [_describe_crowding(average, path_names) for average in comparable]
    return [paragraph for paragraph in reversals + crowdings if paragraph]


def _visibly_exceeds(value: float, other: float) -> bool:
    """Whether `value` is the greater, even after both are rounded for display."""
    return value > other and number(value) != number(other)


def _describe_reversal(winner: MechanismAverage, loser: MechanismAverage) -> str:
    """Say that `winner` beat `loser` in class but loses in theory. Empty if that is not so."""
    won_in_class = _visibly_exceeds(winner.delivered, loser.delivered)
    loses_in_theory = _visibly_exceeds(loser.theory_delivered, winner.theory_delivered)
    if not (won_in_class and loses_in_theory):
        return ""
    winner_label = mechanism(winner.mechanism).label
    loser_label = mechanism(loser.mechanism).label
    text = (
        f"{winner_label} beat {loser_label} here, {number(winner.delivered)} to "
        f"{number(loser.delivered)}, though in theory it loses, "
        f"{number(winner.theory_delivered)} to {number(loser.theory_delivered)}."
    )
    if _visibly_exceeds(loser.welfare, winner.welfare):
        text += (
            f" {loser_label} reached {number(loser.welfare)}, "
            f"but withheld {number(loser.withheld)}."
        )
    return text


def _describe_crowding(average: MechanismAverage, path_names: Sequence[str]) -> str:
    """Say which path had the most seats above the equilibrium's. Empty if too few to matter."""
    excess_seats = average.loads - average.theory_loads
    path = int(excess_seats.argmax())
    if excess_seats[path] < max(MIN_EXCESS_SEATS, MIN_EXCESS_SHARE * average.loads.sum()):
        return ""
    text = (
        f"Under {mechanism(average.mechanism).label}, an average round had "
        f"{_format_seats(average.loads[path])} on {path_names[path]}, where the equilibrium has "
        f"{_format_seats(average.theory_loads[path])}. The class got {number(average.delivered)} "
        f"a seat, against {number(average.theory_delivered)}."
    )
    paid_voluntarily = average.mechanism == "none" and average.costs[path] > 0
    if paid_voluntarily and _visibly_exceeds(average.delivered, average.theory_delivered):
        text += (
            " Those drivers paid for PoIs that everyone shared, so a few generous ones can lift a "
            "whole class."
        )
    return text


def _format_seats(count: float) -> str:
    """An average number of seats, such as '1 seat' or '2.5 seats'."""
    amount = f"{count:,.1f}".removesuffix(".0")
    return f"{amount} seat" if amount == "1" else f"{amount} seats"


@dataclass(frozen=True)
class FreeRiding:
    """The mean payoff in a round of free riders, who take a cheapest path, and of the others."""

    free_riders: float
    others: float  # seats of the free riders' own types, on costlier paths in the same rounds


def free_riding(rounds: Sequence[PlayedRound]) -> FreeRiding | None:
    """Compare the free riders' payoffs with those of the other seats of their type.

    Each type in each round is weighted by its number of free riders. None if no type ever had
    seats on a cheapest path and on a costlier one in the same round.
    """
    rider_counts = []
    rider_payoffs = []
    other_payoffs = []
    for played in rounds:
        is_cheapest = played.score.cost[0] == 0
        flow_by_type = played.score.flow_by_type[0]
        payoffs_by_type = played.score.payoff[0]
        for flow, payoffs in zip(flow_by_type, payoffs_by_type, strict=True):
            free_paths = is_cheapest & (flow > 0)
            costly_paths = ~is_cheapest & (flow > 0)
            if free_paths.any() and costly_paths.any():
                rider_counts.append(played.seat_count * flow[free_paths].sum())
                rider_payoffs.append(np.average(payoffs[free_paths], weights=flow[free_paths]))
                other_payoffs.append(np.average(payoffs[costly_paths], weights=flow[costly_paths]))
    if not rider_counts:
        return None
    return FreeRiding(
        free_riders=float(np.average(rider_payoffs, weights=rider_counts)),
        others=float(np.average(other_payoffs, weights=rider_counts)),
    )
