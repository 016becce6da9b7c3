"""Every Wardrop equilibrium of a two-path game under a rule that limits access.

x is the flow on the costlier path, and a type's advantage is what it gains by taking that path.
At an equilibrium either some type is indifferent, or x is the share of those with an advantage.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, Ints, bisect, find_peak
from poicore.games import Games

# Roots crowd at the two ends, where a power curve is steepest.
_ENDS = np.logspace(-15, -3, 49)
_GRID = np.unique(np.concatenate([_ENDS, np.linspace(0, 1, 801), 1 - _ENDS]))
INDIFFERENT = 1e-11  # an advantage this small, as a share of the game's scale, is none
SAME_POINT = 1e-8
PUSH = 1e-6  # the change in flow by which stability is tested


@dataclass(frozen=True)
class RestPoint:
    flow: float  # on the costlier path
    riders: Floats  # each type's mass on the costlier path
    stable: bool  # whether drivers drift back after a small push either way


def two_path_flow(flow: Floats) -> Floats:
    """(x, 1 − x) along a new last axis."""
    return np.stack([flow, 1 - flow], axis=-1)


def rest_points(game: Games, lead: Callable[[Floats], Floats]) -> list[RestPoint]:
    """The equilibria of one game, costlier path first, where `lead(x)` is γ_1 − γ_2.

    None is missed if each advantage is unimodal where it is positive, as under AIR: its peak is
    located first, so two roots cannot hide between neighbouring points of the grid.
    """
    shares, preferences, cost = game.shares[0], game.preferences[0], game.costs[0, 0]
    slack = INDIFFERENT * game.scale[0]

    def advantage(flow: Floats, types: Ints | slice = slice(None)) -> Floats:
        """For flows whose last axis runs over the chosen types, or has length 1."""
        gathered = game.gathered(two_path_flow(flow))
        return lead(flow) * (gathered * preferences[types]).sum(axis=-1) - cost

    top = advantage(_GRID[:, None]).argmax(axis=0)
    peaks = find_peak(
        advantage, _GRID[np.maximum(top - 1, 0)], _GRID[np.minimum(top + 1, len(_GRID) - 1)]
    )
    grid = np.unique(np.concatenate([_GRID, peaks]))
    gains = advantage(grid[:, None]) > 0
    cell, kind = np.nonzero((gains[1:] != gains[:-1]) & (shares > 0))
    inside = gains[cell, kind]
    roots = bisect(lambda x: (advantage(x, kind) > 0) == inside, grid[cell], grid[cell + 1])
    touching = peaks[np.abs(advantage(peaks)) <= slack]
    whole_types = np.minimum(np.unique(gains @ shares), 1)

    def tempted(flow: float, margin: float) -> Floats:
        return shares * (advantage(np.array([[flow]]))[0] > margin)

    points: list[RestPoint] = []
    for flow in np.concatenate([[0, 1], whole_types, roots, touching]):
        sure, willing = tempted(flow, slack), tempted(flow, -slack)
        known = any(abs(flow - point.flow) < SAME_POINT for point in points)
        if known or not sure.sum() - 1e-12 <= flow <= willing.sum() + 1e-12:
            continue
        indifferent = willing - sure
        riders = sure + indifferent * np.clip((flow - sure.sum()) / (indifferent.sum() or 1), 0, 1)
        below, above = flow - PUSH, flow + PUSH
        stable = (below < 0 or tempted(below, 0).sum() > below) and (
            above > 1 or tempted(above, -1e-300).sum() < above
        )
        points.append(RestPoint(float(flow), riders, bool(stable)))
    return sorted(points, key=lambda point: point.flow)
