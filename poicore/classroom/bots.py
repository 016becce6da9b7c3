"""Bots choose as people in route-choice experiments do: with inertia, and with noise."""

from collections.abc import Sequence

import numpy as np

from poicore.classroom.payoffs import payoffs_of_moving
from poicore.mechanisms.base import Mechanism

INERTIA = 0.3  # the chance of keeping yesterday's path without a thought
NOISE = 0.05  # the chance, on thinking, of a path at random


def choose(
    rule: Mechanism,
    bots: Sequence[tuple[int, int | None]],
    people: Sequence[tuple[int, int | None]],
    random: np.random.Generator,
    inertia: float = INERTIA,
) -> list[int]:
    """Each bot's path. Both lists hold a type and yesterday's path: no bot sees today's choices.

    They think in turn, each knowing what the others intend, so that they do not all swing at once.
    A person with no yesterday still counts: the bots expect them to think as a bot would.
    """
    if not bots:
        return []
    types, paths = rule.games.preferences.shape[1:]
    thinkers = [*bots, *(person for person in people if person[1] is None)]
    intended = [int(random.integers(paths)) if path is None else path for _, path in thinkers]
    counts = np.zeros((types, paths), dtype=np.intp)
    for kind, path in people:
        if path is not None:
            counts[kind, path] += 1
    for (kind, _), path in zip(thinkers, intended, strict=True):
        counts[kind, path] += 1

    for at in random.permutation(len(thinkers)):
        kind, yesterday = thinkers[at]
        if yesterday is not None and random.random() < inertia:
            continue
        old = intended[at]
        best = payoffs_of_moving(rule, counts, old)[kind].argmax()
        intended[at] = int(random.integers(paths) if random.random() < NOISE else best)
        counts[kind, old] -= 1
        counts[kind, intended[at]] += 1
    return intended[: len(bots)]
