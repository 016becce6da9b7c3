"""The payoffs of one round among n seats.

Each seat carries 1/n of the drivers, so one seat does move the flow. Shapes: m types, k paths.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from poicore.arrays import Floats, Ints
from poicore.games import Games
from poicore.mechanisms import mechanism
from poicore.mechanisms.base import Mechanism
from poicore.payoff import payoff
from poicore.scenario import Scenario
from poicore.scoring import Score, score

# How many seats of each type (a row) are on each path (a column). Tuples, so that it can key a
# cache. The same table as an array (m, k) is called `counts`, and its sum over types `loads`.
Seating = tuple[tuple[int, ...], ...]


@lru_cache(maxsize=64)
def fitted_mechanism(scenario: Scenario, name: str) -> Mechanism:
    """The mechanism with this name, fitted to the scenario's own shares, whoever plays."""
    mechanism_class = mechanism(name)
    return mechanism_class(Games.of(scenario))


def seating_of(counts: Ints) -> Seating:
    """Freeze an array of seat counts (m, k) into a `Seating`."""
    return tuple(map(tuple, counts.tolist()))


def score_seating(rule: Mechanism, counts: Ints) -> Score:
    """Score the flow that these seat counts (m, k) make, as a batch of one."""
    return score(rule, counts[None] / counts.sum())


def payoffs_of_moving(rule: Mechanism, counts: Ints, path: int) -> Floats:
    """What a seat of each type would earn on each path (m, k), after moving there from `path`.

    `counts` (m, k) is the seating before the move, and must have a seat on `path`.
    """
    k = counts.shape[1]
    destinations = np.arange(k)
    # A payoff depends on the total flow alone, so it does not matter which type's seat is moved.
    moved_type = counts[:, path].argmax()
    counts_after = np.tile(counts, (k, 1, 1))  # (k, m, k): one seating for each destination
    counts_after[:, moved_type, path] -= 1
    counts_after[destinations, moved_type, destinations] += 1
    payoffs = score(rule, counts_after / counts.sum()).payoff
    return np.diagonal(payoffs, axis1=0, axis2=2)  # from each seating, its own destination


@dataclass(frozen=True)
class Receipt:
    """The parts of one seat's payoff in one round."""

    utility: float  # u
    access: float  # γ
    cost: float  # c
    charge: float  # t
    elsewhere: tuple[float, ...]  # the payoff on each path, had this seat alone moved there

    @property
    def payoff(self) -> float:
        """What the seat earned: γ u − c − t."""
        return payoff(self.access, self.utility, self.cost, self.charge)


@lru_cache(maxsize=1024)
def receipt(rule: Mechanism, seating: Seating, type_index: int, path: int) -> Receipt:
    """The receipt of a seat on `path` in this seating."""
    counts = np.array(seating)
    round_score = score_seating(rule, counts)
    return Receipt(
        utility=float(round_score.utility[0, type_index]),
        access=float(round_score.access[0, path]),
        cost=float(round_score.cost[0, path]),
        charge=float(round_score.charge[0, path]),
        elsewhere=tuple(payoffs_of_moving(rule, counts, path)[type_index].tolist()),
    )
