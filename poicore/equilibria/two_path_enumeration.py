"""Every Wardrop equilibrium of a two-path game under a rule that limits access.

x is the flow on the costlier path, and a type's gain is what it earns there, less on the other. At
an equilibrium either some type is indifferent, or x is the share of those who gain.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from poicore.arrays import TINY, Floats, Ints, Mask, bisect, find_peak
from poicore.equilibria.splits import two_path_flow
from poicore.games import Games

# Roots crowd at the two ends, where a power curve is steepest.
_NEAR_ZERO = np.logspace(-15, -3, 49)
_GRID = np.unique(np.concatenate([_NEAR_ZERO, np.linspace(0, 1, 801), 1 - _NEAR_ZERO]))
_GAIN_TOLERANCE = 1e-11  # a gain this small, as a share of the game's scale, is indifference
_FLOW_TOLERANCE = 1e-8  # flows that differ by less are the same
_SHARE_ROUNDING = 1e-12  # in a sum of types' shares
_PERTURBATION = 1e-6  # the change in flow by which stability is tested


@dataclass(frozen=True)
class RestPoint:
    """An equilibrium of a two-path game."""

    flow: float  # on the costlier path
    mass_by_type: Floats  # (m,): each type's mass on the costlier path
    stable: bool  # whether drivers drift back after a small push either way


def rest_points(game: Games, access_difference: Callable[[Floats], Floats]) -> list[RestPoint]:
    """The equilibria of one game whose costlier path is first, by rising flow on that path.

    `access_difference(x)` gives γ_1 − γ_2. No equilibrium is missed if each gain is unimodal
    where it is positive, as under AIR.
    """
    gains = _Gains(game, access_difference)
    points: list[RestPoint] = []
    for flow in _candidate_flows(gains):
        if any(abs(flow - point.flow) < _FLOW_TOLERANCE for point in points):
            continue
        masses = _equilibrium_masses(gains, flow)
        if masses is not None:
            points.append(RestPoint(float(flow), masses, _is_stable(gains, flow)))
    return sorted(points, key=lambda point: point.flow)


class _Gains:
    """What each type of one game gains by taking the costlier path, as the flow on it varies."""

    def __init__(self, game: Games, access_difference: Callable[[Floats], Floats]) -> None:
        self.game = game
        self.access_difference = access_difference
        self.shares = game.shares[0]
        self.preferences = game.preferences[0]
        self.cost = game.costs[0, 0]
        self.tolerance = _GAIN_TOLERANCE * game.scale[0]

    def at(self, flow: Floats, types: Ints | slice = slice(None)) -> Floats:
        """The chosen types' gains, at flows whose last axis runs over them or has length 1."""
        gathered = self.game.gathered(two_path_flow(flow))
        utility = (gathered * self.preferences[types]).sum(axis=-1)
        return self.access_difference(flow) * utility - self.cost

    def masses_gaining(self, flow: float, more_than: float) -> Floats:
        """Each type's share (m,) if it gains more than this at the flow, and 0 if it does not."""
        gains = self.at(np.array([[flow]]))[0]
        return np.where(gains > more_than, self.shares, 0)


def _candidate_flows(gains: _Gains) -> Floats:
    """The flows that may be equilibria: 0, 1, the shares of those who gain, and the gains' roots.

    Each gain's peak is added to the grid, so two roots cannot hide between neighbouring points.
    """
    highest = gains.at(_GRID[:, None]).argmax(axis=0)
    before_highest = _GRID[np.maximum(highest - 1, 0)]
    after_highest = _GRID[np.minimum(highest + 1, len(_GRID) - 1)]
    peaks = find_peak(gains.at, before_highest, after_highest)
    grid = np.unique(np.concatenate([_GRID, peaks]))

    gaining = gains.at(grid[:, None]) > 0  # (points, m)
    cells, types = np.nonzero((gaining[1:] != gaining[:-1]) & (gains.shares > 0))
    gaining_at_cell_start = gaining[cells, types]

    def is_before_root(flow: Floats) -> Mask:
        return (gains.at(flow, types) > 0) == gaining_at_cell_start

    crossing_roots = bisect(is_before_root, grid[cells], grid[cells + 1])
    touching_roots = peaks[np.abs(gains.at(peaks)) <= gains.tolerance]
    gaining_shares = np.minimum(np.unique(gaining @ gains.shares), 1)
    return np.concatenate([[0, 1], gaining_shares, crossing_roots, touching_roots])


def _equilibrium_masses(gains: _Gains, flow: float) -> Floats | None:
    """Each type's mass (m,) on the costlier path if this flow is an equilibrium, or else None.

    The flow must hold all who gain. The indifferent types fill the rest, in proportion.
    """
    gaining = gains.masses_gaining(flow, more_than=gains.tolerance)
    not_losing = gains.masses_gaining(flow, more_than=-gains.tolerance)
    if not gaining.sum() - _SHARE_ROUNDING <= flow <= not_losing.sum() + _SHARE_ROUNDING:
        return None
    indifferent = not_losing - gaining
    if indifferent.sum() == 0:
        return gaining
    fraction_needed = (flow - gaining.sum()) / indifferent.sum()
    return gaining + indifferent * np.clip(fraction_needed, 0, 1)


def _is_stable(gains: _Gains, flow: float) -> bool:
    """Whether drivers drift back to this flow from just below it and from just above it."""
    below = flow - _PERTURBATION
    above = flow + _PERTURBATION
    rises_from_below = below < 0 or gains.masses_gaining(below, more_than=0).sum() > below
    if not rises_from_below:
        return False
    # Those who are exactly indifferent have no reason to leave, so they are counted too.
    falls_from_above = above > 1 or gains.masses_gaining(above, more_than=-TINY).sum() < above
    return bool(falls_from_above)
