"""Bots choose as people in route-choice experiments do: with inertia, and with noise."""

from collections.abc import Sequence

import numpy as np

from poicore.classroom.payoffs import payoffs_of_moving
from poicore.mechanisms.base import Mechanism

INERTIA = 0.3  # the chance that a bot keeps its last path without comparing payoffs
NOISE = 0.05  # otherwise, the chance that it picks a path at random and not the best one

Player = tuple[int, int | None]  # a type's index, and the path taken last round, if any


def choose(
    rule: Mechanism,
    bots: Sequence[Player],
    people: Sequence[Player],
    rng: np.random.Generator,
    inertia: float = INERTIA,
) -> list[int]:
    """Pick each bot's path for a round, without seeing what the people chose in it.

    The bots decide in turn, each knowing what the others intend, so that they do not all swing at
    once. They expect a person to keep their last path, or else to decide as a bot would.
    """
    if not bots:
        return []
    type_count, path_count = rule.games.preferences.shape[1:]

    counts = np.zeros((type_count, path_count), dtype=np.intp)  # the seating that the bots expect
    deciders = list(bots)
    for type_index, last_path in people:
        if last_path is None:
            deciders.append((type_index, last_path))
        else:
            counts[type_index, last_path] += 1

    intended_paths = []
    for type_index, last_path in deciders:
        path = int(rng.integers(path_count)) if last_path is None else last_path
        intended_paths.append(path)
        counts[type_index, path] += 1

    for index in rng.permutation(len(deciders)):
        type_index, last_path = deciders[index]
        if last_path is not None and rng.random() < inertia:
            continue
        old_path = intended_paths[index]
        if rng.random() < NOISE:
            new_path = int(rng.integers(path_count))
        else:
            new_path = int(payoffs_of_moving(rule, counts, old_path)[type_index].argmax())
        intended_paths[index] = new_path
        counts[type_index, old_path] -= 1
        counts[type_index, new_path] += 1
    return intended_paths[: len(bots)]
