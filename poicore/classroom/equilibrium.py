"""A pure Nash equilibrium for a class of a given size: no seat gains by moving alone.

Shapes: m types, k paths.
"""

import itertools
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from poicore.arrays import Floats, Ints, normalised
from poicore.checker import TOLERANCE
from poicore.classroom.payoffs import Seating, payoffs_of_moving, seating_of
from poicore.mechanisms.base import Mechanism
from poicore.solver import equilibrium_of_each

RANDOM_STARTS = 4
MAX_MOVES_PER_SEAT = 3  # best responses can cycle, so each start gets only so many


def is_nash(rule: Mechanism, seating: Seating) -> bool:
    """Whether no seat would gain by moving alone.

    It tries each move on the rule itself, and shares only the payoff formula with the search.
    """
    loads = np.sum(seating, axis=0)
    tolerance = TOLERANCE * rule.games.scale[0]

    def payoff_after_move(type_index: int, old_path: int, new_path: int) -> float:
        new_loads = loads.copy()
        new_loads[old_path] -= 1
        new_loads[new_path] += 1
        flow = new_loads[None] / new_loads.sum()
        return float(rule.payoffs(flow)[0, type_index, new_path])

    for type_index, path in np.argwhere(seating):
        staying = payoff_after_move(type_index, path, path)
        moving = (payoff_after_move(type_index, path, j) for j in range(len(loads)))
        if not all(payoff <= staying + tolerance for payoff in moving):
            return False
    return True


@lru_cache(maxsize=256)
def class_equilibrium(rule: Mechanism, sizes: tuple[int, ...]) -> Seating | None:
    """Find an equilibrium for a class with `sizes[i]` seats of type i, by best responses.

    None if no starting point leads to one; a finite game need not have any.
    """
    for start in _starting_weights(rule):
        counts = [_apportion(weights, size) for weights, size in zip(start, sizes, strict=True)]
        seating = _follow_best_responses(rule, np.array(counts))
        if is_nash(rule, seating):
            return seating
    return None


def _starting_weights(rule: Mechanism) -> Iterator[Floats]:
    """Ways to spread each type over the paths, each (m, k), the most promising first.

    They are the continuum's equilibrium, an even split, and a few random splits.
    """
    continuum = equilibrium_of_each(rule)
    if continuum.certified[0]:
        yield continuum.flow_by_type[0]
    m, k = rule.games.preferences.shape[1:]
    yield np.ones((m, k))
    yield from np.random.default_rng(0).dirichlet(np.ones(k), size=(RANDOM_STARTS, m))


def _apportion(weights: Floats, seat_count: int) -> Ints:
    """Deal whole seats to the paths (k,), in proportion to their weights (k,)."""
    running_totals = np.round(seat_count * normalised(weights).cumsum()).astype(int)
    return np.diff(running_totals, prepend=0)


def _follow_best_responses(rule: Mechanism, counts: Ints) -> Seating:
    """From `counts` (m, k), keep moving the seat with most to gain, and return the last seating.

    It stops when no seat gains, a seating comes round again, or the moves run out. `counts` is
    changed in place.
    """
    max_moves = MAX_MOVES_PER_SEAT * counts.sum()
    seen: set[Seating] = set()
    for moves in itertools.count():
        seating = seating_of(counts)
        if seating in seen or moves > max_moves:
            break
        seen.add(seating)
        gains = _gains_of_moving(rule, counts)
        if gains.max() <= TOLERANCE * rule.games.scale[0] / 2:
            break
        type_index, old_path, new_path = np.unravel_index(gains.argmax(), gains.shape)
        counts[type_index, old_path] -= 1
        counts[type_index, new_path] += 1
    return seating


def _gains_of_moving(rule: Mechanism, counts: Ints) -> Floats:
    """What one seat gains by moving, by type, old path and new path (m, k, k).

    The gain is 0 where the type has no seat on the old path.
    """
    m, k = counts.shape
    gains = np.zeros((m, k, k))
    used_paths = np.flatnonzero(counts.sum(axis=0)).tolist()
    for path in used_paths:
        payoffs = payoffs_of_moving(rule, counts, path)
        has_seat = counts[:, [path]] > 0
        gains[:, path] = (payoffs - payoffs[:, [path]]) * has_seat
    return gains
