"""What one seat would really have gained by switching path, while all the others stayed put."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass

import numpy as np

from poicore.arrays import Ints, Mask
from poicore.classroom.payoffs import score_seating
from poicore.classroom.results import PlayedRound
from poicore.mechanisms.base import Mechanism


@dataclass(frozen=True)
class Switch:
    """How a switch changes the parts of the seat's own payoff, and the payoffs of the others."""

    cost_saved: float
    value_gained: float  # of the PoIs that it sees, γ u
    money_gained: float  # a lower charge or a higher reward
    gain_of_others: float  # for the average one of the other seats

    @property
    def gain(self) -> float:
        """How much more the seat earns. Negative if it earns less."""
        return self.cost_saved + self.value_gained + self.money_gained


def average_switch(
    rule: Mechanism, rounds: Sequence[PlayedRound], origins: Mask, destination: int
) -> Switch | None:
    """The mean switch to `destination`, over every seat that was on one of the `origins` (k,).

    None if no seat was on any of them, in any of these rounds.
    """
    switches = []
    seat_counts = []
    for counts, type_index, path in _occupied_places(rounds, origins):
        switches.append(astuple(_switch(rule, counts, type_index, path, destination)))
        seat_counts.append(counts[type_index, path])
    if not switches:
        return None
    return Switch(*np.average(switches, axis=0, weights=seat_counts).tolist())


def _occupied_places(
    rounds: Sequence[PlayedRound], origins: Mask
) -> Iterator[tuple[Ints, int, int]]:
    """Each round's seat counts (m, k), with each type and origin that had a seat in it."""
    for played in rounds:
        counts = np.array(played.seating)
        for type_index, path in np.argwhere(counts * origins).tolist():
            yield counts, type_index, path


def _switch(rule: Mechanism, counts: Ints, type_index: int, old: int, new: int) -> Switch:
    """Move one seat of this type from the old path to the new one, and score both seatings."""
    others = counts.copy()
    others[type_index, old] -= 1
    counts_after = others.copy()
    counts_after[type_index, new] += 1
    before = score_seating(rule, counts)
    after = score_seating(rule, counts_after)

    value_before = before.access[0, old] * before.utility[0, type_index]
    value_after = after.access[0, new] * after.utility[0, type_index]
    taken = others > 0  # a path that nobody takes may offer an infinite reward
    gains_of_others = after.payoff[0][taken] - before.payoff[0][taken]
    return Switch(
        cost_saved=float(before.cost[0, old] - after.cost[0, new]),
        value_gained=float(value_after - value_before),
        money_gained=float(before.charge[0, old] - after.charge[0, new]),
        gain_of_others=float(np.average(gains_of_others, weights=others[taken])),
    )
