"""Bring costs and preferences to a chosen maximum, for the sliders and the sweep alike.

Arrays may have leading axes, written …, for a batch of games with m types and k paths. Shares and
each type's preferences sum to 1.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from poicore.arrays import Floats, Mask, bisect, normalised

_TRACE = 1e-9  # a preference too small to show in any rounded figure


def ones_if_all_zero(values: Sequence[float]) -> Sequence[float]:
    """The values, or as many ones if all are zero.

    Dropping paths or types can leave only zeros, which then stand for indifference.
    """
    return values if any(values) else [1.0] * len(values)


def rescale_costs(costs: Floats, highest: Floats | float) -> Floats:
    """Costs (…, k) shifted and scaled to run from 0 to `highest` (…).

    If a game's costs are all equal, they are spread evenly, with the first path's the highest.
    """
    descending = np.arange(costs.shape[-1])[::-1]
    costs_differ = np.ptp(costs, axis=-1, keepdims=True) > 0
    costs = np.where(costs_differ, costs, descending)
    costs = costs - costs.min(axis=-1, keepdims=True)
    return costs / costs.max(axis=-1, keepdims=True) * np.asarray(highest)[..., None]


def stretched_costs(costs: list[float], highest: float | None) -> list[float]:
    """One game's costs rescaled to run from 0 to `highest`, to six decimals.

    They are returned as they are if they already do, or if `highest` is None.
    """
    if highest is None or (min(costs) == 0 and max(costs) == highest):
        return costs
    return list(_rescale_and_round(tuple(costs), highest))


# Cached, since every cost's slider asks for the same stretch on every move.
@lru_cache(maxsize=256)
def _rescale_and_round(costs: tuple[float, ...], highest: float) -> tuple[float, ...]:
    rescaled = rescale_costs(np.array(costs, float), highest)
    return tuple(rescaled.round(6).tolist())


def path_weights(shares: Floats, preferences: Floats) -> Floats:
    """Each path's weight a_j (…, k): the preferences (…, m, k) averaged by the shares (…, m)."""
    return (shares[..., None] * preferences).sum(axis=-2)


def with_top_weight(shares: Floats, preferences: Floats, target: Floats | float) -> Floats:
    """The preferences (…, m, k), changed so that the greatest path weight is `target` (…).

    To raise it, every type is blended toward the path that has it. To lower it, every type is
    blended toward even preferences, so it goes no lower than 1/k.
    """
    weights = path_weights(shares, preferences)
    k = weights.shape[-1]
    top_weight = weights.max(axis=-1)
    rising = target > top_weight
    heaviest_path_only = np.eye(k)[weights.argmax(axis=-1)]
    return _blend(
        preferences,
        goal=np.where(rising[..., None], heaviest_path_only, 1 / k),
        wanted_change=np.abs(target - top_weight),
        full_change=np.where(rising, 1 - top_weight, top_weight - 1 / k),
    )


def with_path_weight(shares: Floats, preferences: Floats, path: Floats, target: Floats) -> Floats:
    """The preferences (…, m, k), changed so that one path's weight is `target` (…).

    `path` (…, k) is 1 for that path and 0 for the others. To lower its weight, its column is scaled
    down. To raise it, every type is blended toward that path.
    """

    # A type that values no other path gets a trace of each, so that its row too can be scaled.
    values_others = (preferences * (1 - path[..., None, :])).any(axis=-1, keepdims=True)
    preferences = np.where(values_others, preferences, preferences + _TRACE)
    column = (preferences * path[..., None, :]).sum(axis=-1)  # each type's preference for it
    other_columns = (preferences * (1 - path[..., None, :])).sum(axis=-1)
    present_weight = (shares * column).sum(axis=-1)

    def is_light_enough(factor: Floats) -> Mask:
        scaled = factor[..., None] * column
        return (shares * scaled / (scaled + other_columns)).sum(axis=-1) <= target

    # The factor is 1 where the weight must rise, and the blend does nothing where it must fall.
    factor = np.where(target == 0, 0.0, 1.0)
    if ((target > 0) & (target < present_weight)).any():
        factor = bisect(is_light_enough, np.zeros_like(target), factor)
    column_factors = 1 - (1 - factor[..., None]) * path
    return _blend(
        normalised(preferences * column_factors[..., None, :]),
        goal=path,
        wanted_change=target - present_weight,
        full_change=1 - present_weight,
    )


def _blend(preferences: Floats, goal: Floats, wanted_change: Floats, full_change: Floats) -> Floats:
    """Move every type's preferences (…, m, k) part of the way to the row `goal` (…, k).

    Going all the way would change a path's weight by `full_change` (…). They go just far enough to
    change it by `wanted_change` (…), but never backward or past the goal.
    """
    fraction = wanted_change / np.maximum(full_change, 1e-15)  # they may be at the goal already
    fraction = np.clip(fraction, 0, 1)[..., None, None]
    return (1 - fraction) * preferences + fraction * goal[..., None, :]
