"""A pure Nash equilibrium for a class of a given size: no seat gains by moving alone."""

import itertools
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from poicore.arrays import Floats, Ints, normalised
from poicore.checker import TOLERANCE
from poicore.classroom.payoffs import Seating, payoffs_of_moving, seating_of
from poicore.mechanisms.base import Mechanism
from poicore.solver import equilibrium

RANDOM_STARTS = 4
MOVES_PER_SEAT = 3  # best responses can cycle, so each start gets only so many


def is_nash(rule: Mechanism, seating: Seating) -> bool:
    """Whether no seat would gain by moving alone. It knows nothing of the search."""
    games, loads = rule.games, np.sum(seating, axis=0)

    def payoff(kind: int, path: int, seats: Ints) -> float:
        flow = seats[None] / seats.sum()
        return float(rule.payoffs(flow)[0, kind, path])

    one = np.eye(len(loads), dtype=int)
    return all(
        payoff(kind, other, loads - one[path] + one[other])
        <= payoff(kind, path, loads) + TOLERANCE * games.scale[0]
        for kind, path in np.argwhere(seating)
        for other in range(len(loads))
    )


@lru_cache(maxsize=256)
def class_equilibrium(rule: Mechanism, sizes: tuple[int, ...]) -> Seating | None:
    """For this many seats of each type, by best responses from the continuum's equilibrium.

    None if no start leads to one; a finite game need not have any.
    """
    for start in _starts(rule):
        counts = np.array([_apportioned(*pair) for pair in zip(start, sizes, strict=True)])
        if is_nash(rule, seating := _respond(rule, counts)):
            return seating
    return None


def _starts(rule: Mechanism) -> Iterator[Floats]:
    typical, (m, k) = equilibrium(rule), rule.games.preferences.shape[1:]
    if typical.certified[0]:
        yield typical.flow_by_type[0]
    yield np.ones((m, k))
    yield from np.random.default_rng(0).dirichlet(np.ones(k), (RANDOM_STARTS, m))


def _apportioned(weights: Floats, seats: int) -> Ints:
    edges = np.round(seats * normalised(weights).cumsum()).astype(int)
    return np.diff(edges, prepend=0)


def _respond(rule: Mechanism, counts: Ints) -> Seating:
    """Move the seat with most to gain, until none gains or a seating comes round again."""
    seen: set[Seating] = set()
    for moves in itertools.count():
        if (seating := seating_of(counts)) in seen or moves > MOVES_PER_SEAT * counts.sum():
            break
        seen.add(seating)
        gains = np.zeros((*counts.shape, counts.shape[1]))  # type, from, to
        for path in np.flatnonzero(counts.sum(axis=0)).tolist():
            payoffs = payoffs_of_moving(rule, counts, path)
            gains[:, path] = (payoffs - payoffs[:, [path]]) * (counts[:, [path]] > 0)
        if gains.max() <= TOLERANCE * rule.games.scale[0] / 2:
            break
        kind, old, new = np.unravel_index(gains.argmax(), gains.shape)
        counts[kind, old] -= 1
        counts[kind, new] += 1
    return seating
