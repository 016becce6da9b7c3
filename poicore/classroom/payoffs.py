"""One round among n seats. Each carries 1/n of the drivers, so one seat does move the flow."""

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

Seating = tuple[tuple[int, ...], ...]  # how many seats of each type are on each path


@lru_cache(maxsize=64)
def fitted_mechanism(scenario: Scenario, name: str) -> Mechanism:
    """The rule for a whole class, fitted once to the scenario's own shares."""
    return mechanism(name)(Games.of(scenario))


def seating_of(counts: Ints) -> Seating:
    return tuple(map(tuple, counts.tolist()))


def score_seating(rule: Mechanism, counts: Ints) -> Score:
    return score(rule, counts[None] / counts.sum())


def payoffs_of_moving(rule: Mechanism, counts: Ints, path: int) -> Floats:
    """(m, k): what a seat of each type on `path` would earn on each, once it has moved there."""
    kind, k = counts[:, path].argmax(), counts.shape[1]
    moved = np.tile(counts, (k, 1, 1))  # a payoff depends on the flow alone, so any type can move
    moved[:, kind, path] -= 1
    moved[np.arange(k), kind, np.arange(k)] += 1
    return np.diagonal(score(rule, moved / counts.sum()).payoff, axis1=0, axis2=2)


@dataclass(frozen=True)
class Receipt:
    """One seat's payoff, γ u − c − t, taken apart."""

    utility: float
    access: float
    cost: float
    charge: float
    elsewhere: tuple[float, ...]  # on each path, with the seat really moved there

    @property
    def payoff(self) -> float:
        return payoff(self.access, self.utility, self.cost, self.charge)


@lru_cache(maxsize=1024)
def receipt(rule: Mechanism, seating: Seating, kind: int, path: int) -> Receipt:
    counts = np.array(seating)
    today = score_seating(rule, counts)
    access, cost, charge = (float(v[0, path]) for v in (today.access, today.cost, today.charge))
    elsewhere = tuple(payoffs_of_moving(rule, counts, path)[kind].tolist())
    return Receipt(float(today.utility[0, kind]), access, cost, charge, elsewhere)
