"""Bring costs and preferences to a chosen maximum, for the sliders and the sweep alike."""

import numpy as np

from poicore.arrays import Floats, bisect, normalised


def rescale_costs(costs: Floats, highest: Floats | float) -> Floats:
    """Costs rescaled to run from 0 to `highest`. Equal costs are spread evenly, first highest."""
    ramp = np.arange(costs.shape[-1])[::-1]
    costs = np.where(np.ptp(costs, axis=-1, keepdims=True) > 0, costs, ramp)
    costs = costs - costs.min(axis=-1, keepdims=True)
    return costs / costs.max(axis=-1, keepdims=True) * np.asarray(highest)[..., None]


def weights_of(shares: Floats, preferences: Floats) -> Floats:
    """a_j, from normalised shares (…, m) and preferences (…, m, k)."""
    return (shares[..., None] * preferences).sum(axis=-2)


def _blend(preferences: Floats, goal: Floats, move: Floats, room: Floats) -> Floats:
    amount = np.clip(move / np.maximum(room, 1e-15), 0, 1)[..., None, None]
    return (1 - amount) * preferences + amount * goal[..., None, :]


def with_top_weight(shares: Floats, preferences: Floats, target: Floats | float) -> Floats:
    """Blend every type toward the heaviest path, or toward even tastes, until max a_j = target."""
    weights = weights_of(shares, preferences)
    k, top = weights.shape[-1], weights.max(axis=-1)
    rising = target > top
    goal = np.where(rising[..., None], np.eye(k)[weights.argmax(axis=-1)], 1 / k)
    return _blend(preferences, goal, np.abs(target - top), np.where(rising, 1 - top, top - 1 / k))


def with_path_weight(shares: Floats, preferences: Floats, path: Floats, target: Floats) -> Floats:
    """Set the weight of one path, marked 1 in `path`: blend toward it, or scale its column down."""

    def weight(table: Floats) -> Floats:
        return (weights_of(shares, table) * path).sum(axis=-1)

    def scaled(factor: Floats) -> Floats:
        return normalised(preferences * (1 - (1 - factor[..., None]) * path)[..., None, :])

    factor = bisect(lambda f: weight(scaled(f)) <= target, 0 * target, 0 * target + 1)
    now = weight(preferences)
    return _blend(scaled(factor), path, target - now, 1 - now)
