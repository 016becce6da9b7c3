"""Bots choose as people in route-choice experiments do: with inertia, and with noise."""

from collections.abc import Sequence

import numpy as np

from poicore.classroom.rules import payoffs_of_moving
from poicore.mechanisms.base import Mechanism

INERTIA = 0.3  # the chance of keeping yesterday's path without a thought
NOISE = 0.05  # the chance, on thinking, of a path at random


def choose(
    rule: Mechanism,
    bots: Sequence[tuple[int, int | None]],
    people: Sequence[tuple[int, int]],
    random: np.random.Generator,
    inertia: float = INERTIA,
) -> list[int]:
    """Each bot's path. Both lists hold a type and yesterday's path: no bot sees today's choices.

    They think in turn, each knowing what the others intend, so that they do not all swing at once.
    """
    m, k = rule.games.preferences.shape[1:]
    paths = [int(random.integers(k)) if path is None else path for _, path in bots]
    counts = np.zeros((m, k), dtype=np.intp)
    for kind, path in [*people, *zip((kind for kind, _ in bots), paths, strict=True)]:
        counts[kind, path] += 1
    for at in random.permutation(len(bots)):
        kind, old = bots[at][0], paths[at]
        if bots[at][1] is not None and random.random() < inertia:
            continue
        best = payoffs_of_moving(rule, counts, old)[kind].argmax()
        paths[at] = int(random.integers(k) if random.random() < NOISE else best)
        counts[kind, old] -= 1
        counts[kind, paths[at]] += 1
    return paths
