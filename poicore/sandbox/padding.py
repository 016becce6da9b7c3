"""Extra paths and types, drawn from a seed, that come into play when a slider asks for more."""

import random
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from poicore.geo.city import MIN_POIS
from poicore.scenario import MAX_PATHS, Path, Scenario, UserType

PADDED_COUNT = 12  # a draft has at least this many paths, and as many types
_MAX_DRAW = 100
_STREAMS_PER_SEED = 1000
_TYPE_NAMES = (
    "Diners", "Tourists", "Shoppers", "Commuters", "Students", "Night owls",
    "Families", "Couriers", "Art lovers", "Film buffs", "Joggers", "Collectors",
)  # fmt: skip


def draw_numbers(seed: int, stream: int, count: int) -> list[float]:
    """Draw whole numbers from 1 to 100, from one of a seed's streams.

    Type i uses stream i, and path j stream MAX_PATHS + j. Only `random()` is called, since Python
    promises that its sequence never changes.
    """
    generator = random.Random(seed * _STREAMS_PER_SEED + stream)
    return [float(1 + int(_MAX_DRAW * generator.random())) for _ in range(count)]


def draw_type(seed: int, i: int, path_count: int) -> UserType:
    """Draw a seed's type number i: a share, and a preference for each path, all from 1 to 100."""
    share, *preferences = draw_numbers(seed, stream=i, count=1 + path_count)
    name = _TYPE_NAMES[i] if i < len(_TYPE_NAMES) else f"Type {i + 1}"
    return UserType(name, share, preferences)


def padded_paths(paths: Sequence[Path], seed: int) -> tuple[Path, ...]:
    """The paths, followed by hypothetical ones up to PADDED_COUNT.

    Each of those costs up to 80% of the highest cost, and has 70% to 100% of the mean PoI count.
    """
    highest_cost = max(path.cost for path in paths)
    mean_pois = np.mean([path.pois for path in paths])
    extra_paths = []
    for j in range(len(paths), PADDED_COUNT):
        cost_draw, pois_draw = draw_numbers(seed, stream=MAX_PATHS + j, count=2)
        cost = round(0.008 * cost_draw * highest_cost, 1)
        pois = round(mean_pois * (0.7 + 0.003 * pois_draw))
        extra_paths.append(Path(f"Hypothetical {j + 1}", cost, max(pois, MIN_POIS)))
    return (*paths, *extra_paths)


def padded_types(scenario: Scenario, path_count: int, seed: int) -> tuple[UserType, ...]:
    """The scenario's types, followed by drawn ones up to PADDED_COUNT.

    Each has preferences for `path_count` paths. What is drawn is put on the scenario's own scale:
    a share is at most its mean share, and a type's added preference at most that type's mean.
    """
    k = len(scenario.paths)
    types = []
    for i, user_type in enumerate(scenario.types):
        drawn = draw_type(seed, i, path_count)
        scale = sum(user_type.preferences) / k / _MAX_DRAW
        extra_preferences = [scale * preference for preference in drawn.preferences[k:]]
        types.append(replace(user_type, preferences=(*user_type.preferences, *extra_preferences)))

    mean_share = float(np.mean([user_type.share for user_type in scenario.types]))
    share_scale = mean_share / _MAX_DRAW
    for i in range(len(scenario.types), PADDED_COUNT):
        drawn = draw_type(seed, i, path_count)
        types.append(replace(drawn, share=drawn.share * share_scale))
    return tuple(types)
