"""The paths and types that wait beyond those in play, drawn from a seed."""

import random
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from poicore.geo.city import MIN_POIS
from poicore.scenario import MAX_PATHS, Path, Scenario, UserType

POOL = 12
_TYPE_NAMES = (
    "Diners", "Tourists", "Shoppers", "Commuters", "Students", "Night owls",
    "Families", "Couriers", "Art lovers", "Film buffs", "Joggers", "Collectors",
)  # fmt: skip


def draws(seed: int, stream: int, count: int) -> list[float]:
    """Whole numbers from 1 to 100. Python promises that this stream never changes."""
    source = random.Random(seed * 1000 + stream)
    return [float(1 + int(100 * source.random())) for _ in range(count)]


def drawn_type(seed: int, i: int, paths: int) -> UserType:
    share, *preferences = draws(seed, i, 1 + paths)
    return UserType(_TYPE_NAMES[i] if i < POOL else f"Type {i + 1}", share, preferences)


def padded_paths(paths: Sequence[Path], seed: int) -> tuple[Path, ...]:
    """With hypothetical paths, like the real ones in cost and PoIs, up to the slider's end."""
    highest, typical = max(path.cost for path in paths), np.mean([path.pois for path in paths])
    extra = []
    for j in range(len(paths), POOL):
        cost, size = draws(seed, MAX_PATHS + j, 2)
        pois = max(round(typical * (0.7 + 0.003 * size)), MIN_POIS)
        extra.append(Path(f"Hypothetical {j + 1}", round(0.008 * cost * highest, 1), pois))
    return (*paths, *extra)


def padded_types(scenario: Scenario, paths: int, seed: int) -> tuple[UserType, ...]:
    """The scenario's types with tastes for the extra paths, and more types, all on its scale."""
    k, m = len(scenario.paths), len(scenario.types)
    share_unit = float(np.mean([kind.share for kind in scenario.types])) / 100
    types = []
    for i in range(max(m, POOL)):
        drawn = drawn_type(seed, i, paths)
        if i < m:
            kind = scenario.types[i]
            unit = sum(kind.preferences) / k / 100
            extra = [unit * value for value in drawn.preferences[k:]]
            types.append(replace(kind, preferences=(*kind.preferences, *extra)))
        else:
            types.append(replace(drawn, share=drawn.share * share_unit))
    return tuple(types)
