"""The equilibria of any rule on two paths, by a scan of the one number that fixes the flow.

A type's gain is what it earns on the first path, less on the second. A flow x on the first path is
an equilibrium if it holds all who gain, and none who lose. So x is a root of some type's gain, or
the share of some whole types, or lies in a stretch over which a type is indifferent.

Flows are held as log-odds, which stay exact beside either end. Shapes: B games, m types, n points.
"""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, Ints, bisect, find_peak, log
from poicore.checker import TOLERANCE
from poicore.equilibria.rule_protocol import AnyRule

CELLS = 400
INDIFFERENT = 1e-11  # a gain this small, as a share of the game's scale, is none
WILLING = TOLERANCE / 2  # a type may be seated on a path where it loses this much
EMPTY = 750.0  # log-odds at which a path's flow is 0 in floats
ZOOMS = 9  # each keeps a quarter of the range around a stretch's extreme
TYPES_AT_ONCE = 500  # in all the games that are scanned together, which bounds the memory


def _odds(flow: Floats) -> Floats:
    flow = np.clip(flow, 0, 1)
    return np.clip(log(flow) - log(1 - flow), -EMPTY, EMPTY)


def _flows(odds: Floats) -> Floats:
    """(x, 1 − x) along a new last axis."""
    return np.exp(-np.logaddexp(0, np.stack([-odds, odds], axis=-1)))


# Roots crowd at the two ends, where a power curve is steepest.
_TAIL = np.geomspace(4, 660, 40)
_GRID = np.unique(np.concatenate([-_TAIL, _odds(np.linspace(0, 1, CELLS + 1)), _TAIL]))


@dataclass(frozen=True, eq=False)
class ScannedEquilibria:
    """Certified equilibria of a batch of games. A stretch of them is given by many points."""

    rows: Ints  # the game of each, (n,)
    masses: Floats  # y_ij, (n, m, 2)
    delivered: Floats  # (n,)

    def least(self, values: Floats) -> Ints:
        """In each game that has any point, the position of the one with the least value."""
        order = np.lexsort((values, self.rows))
        _, firsts = np.unique(self.rows[order], return_index=True)
        return order[firsts]


def every_equilibrium(rule: AnyRule) -> ScannedEquilibria:
    """The equilibria of each two-path game. docs/algorithms.md says what the scan can miss."""
    count = len(rule.games)
    with np.errstate(all="ignore"):
        rows = np.repeat(np.arange(count), len(_GRID))
        gains = _gains(rule.take(rows), np.tile(_GRID, count)).reshape(count, len(_GRID), -1)
        root_rows, roots = _roots(rule, gains)
        whole_rows, whole_types = _whole_types(rule, root_rows, roots, gains)

        stretch_rows, nodes = np.nonzero((_side(gains) == 0).any(axis=2))
        each = np.arange(count)
        candidates = [
            (each, np.full(count, -EMPTY)),
            (each, np.full(count, EMPTY)),
            (root_rows, roots),
            (whole_rows, whole_types),
            (stretch_rows, _GRID[nodes]),
        ]
        rows = np.concatenate([games for games, _ in candidates])
        odds = np.concatenate([places for _, places in candidates])
        masses, delivered = _judged(rule.take(rows), odds)
    certified = ~np.isnan(delivered)
    return ScannedEquilibria(rows[certified], masses[certified], delivered[certified])


def worst_and_best(rule: AnyRule) -> list[Floats]:
    """The masses y_ij (B, m, 2) that deliver least, and most. NaN for a game with none."""
    count, types, _ = rule.games.preferences.shape
    extremes = [np.full_like(rule.games.preferences, np.nan) for _ in range(2)]
    size = max(TYPES_AT_ONCE // types, 1)
    for rows in np.split(np.arange(count), range(size, count, size)):
        points = every_equilibrium(rule.take(rows))
        if len(points.rows) == 0:
            continue
        for masses, sign in zip(extremes, (1, -1), strict=True):
            chosen = points.least(sign * points.delivered)
            solved = rows[points.rows[chosen]]
            masses[solved] = _polished(rule.take(solved), points.masses[chosen], sign)
    return extremes


def _gains(rule: AnyRule, odds: Floats) -> Floats:
    """Each type's gain (n, m), in units of max_j U_j(1). The rule has one game for each point."""
    payoffs = rule.payoffs(_flows(odds))
    return (payoffs[:, :, 0] - payoffs[:, :, 1]) / rule.games.scale[:, None]


def _side(gains: Floats) -> Floats:
    """1 for a gain, −1 for a loss, and 0 for indifference."""
    return np.where(np.abs(gains) <= INDIFFERENT, 0, np.sign(gains))


def _roots(rule: AnyRule, gains: Floats) -> tuple[Ints, Floats]:
    """The games and log-odds at which a gain changes side, or comes nearest to doing so.

    Each change is approached from both ends of its cell, which finds both edges of a stretch.
    """
    sides = _side(gains)
    rows, cells, types = np.nonzero(sides[:, 1:] != sides[:, :-1])
    dip_rows, nodes, dip_types, dips = _dips(rule, gains)
    brackets = [
        (rows, types, _GRID[cells], _GRID[cells + 1]),
        (rows, types, _GRID[cells + 1], _GRID[cells]),
        (dip_rows, dip_types, _GRID[nodes - 1], dips),
        (dip_rows, dip_types, _GRID[nodes + 1], dips),
    ]
    rows, types, near, far = (np.concatenate(column) for column in zip(*brackets, strict=True))
    if len(rows) == 0:
        return rows, near
    copies = rule.take(rows)

    def side_at(odds: Floats) -> Floats:
        return _side(_gains(copies, odds)[np.arange(len(rows)), types])

    first_side = side_at(near)
    return rows, bisect(lambda odds: side_at(odds) == first_side, near, far)


def _dips(rule: AnyRule, gains: Floats) -> tuple[Ints, Ints, Ints, Floats]:
    """Where a gain turns back just short of 0 on the grid, and so may hide two roots in a cell.

    Returns each dip's game, its node of the grid, its type, and the log-odds of its lowest point.
    """
    sides = _side(gains[:, 1:-1])
    here = sides * gains[:, 1:-1]
    before = sides * gains[:, :-2]
    after = sides * gains[:, 2:]
    turning = (here < before) & (here <= after)
    within_reach = here < 2 * (np.maximum(before, after) - here)
    rows, inner, types = np.nonzero(turning & within_reach)
    nodes = inner + 1
    if len(rows) == 0:
        return rows, nodes, types, np.zeros(0)
    twice = rule.take(np.tile(rows, 2))  # `peak` probes two points at once

    def depth(odds: Floats) -> Floats:
        probed = _gains(twice, odds.ravel()).reshape(2, len(rows), -1)
        return -sides[rows, inner, types] * probed[:, np.arange(len(rows)), types]

    return rows, nodes, types, find_peak(depth, _GRID[nodes - 1], _GRID[nodes + 1])


def _whole_types(rule: AnyRule, rows: Ints, roots: Floats, gains: Floats) -> tuple[Ints, Floats]:
    """The games and log-odds of every share of drivers who gain together, at some flow."""
    shares = rule.games.shares
    on_grid = ((gains > INDIFFERENT) * shares[:, None, :]).sum(axis=2)
    grid_rows, cells = np.nonzero(np.diff(on_grid, axis=1, prepend=-1))
    pairs = [np.column_stack([grid_rows, on_grid[grid_rows, cells]])]
    if len(rows):
        at_roots = _gains(rule.take(rows), roots)
        for margin in (WILLING, -WILLING):
            tempted = np.where(at_roots > margin, shares[rows], 0).sum(axis=1)
            pairs.append(np.column_stack([rows, tempted]))
    distinct = np.unique(np.concatenate(pairs), axis=0)
    return distinct[:, 0].astype(np.intp), _odds(distinct[:, 1])


def assign_types(shares: Floats, gains: Floats, flows: Floats) -> Floats:
    """Masses y_ij (n, m, 2) with these flows (n, 2), and those who gain most on the first path.

    The emptier path is filled, and the other takes the rest, so that a tiny flow is kept.
    """
    first_is_emptier = (flows[:, 0] <= flows[:, 1])[:, None]
    order = np.argsort(np.where(first_is_emptier, -gains, gains), axis=1, kind="stable")
    queue = np.take_along_axis(shares, order, axis=1)
    room = flows.min(axis=1, keepdims=True)
    ahead = queue.cumsum(axis=1) - queue
    taken = np.clip(room - ahead, 0, queue)
    # Rounding must not leave a sliver of a type on a path that it would not take.
    taken = np.where(taken <= 1e-13 * room, 0, taken)
    taken = np.where(queue - taken <= 1e-13 * room, queue, taken)
    few = np.take_along_axis(taken, order.argsort(axis=1), axis=1)
    masses = np.stack([few, shares - few], axis=2)
    return np.where(first_is_emptier[:, :, None], masses, masses[:, :, ::-1])


def _judged(rule: AnyRule, odds: Floats) -> tuple[Floats, Floats]:
    """The masses at each point, and what they deliver; NaN where the checker refuses them."""
    masses = assign_types(rule.games.shares, _gains(rule, odds), _flows(odds))
    return masses, rule.delivered(masses)


def _polished(rule: AnyRule, masses: Floats, sign: int) -> Floats:
    """Move each point that is in a stretch to where sign × delivered is least nearby."""
    with np.errstate(all="ignore"):
        flow = masses[:, :, 0].sum(axis=1)
        beside = flow + np.array([[-1], [1]]) / (4 * CELLS)
        twice = rule.take(np.tile(np.arange(len(flow)), 2))
        _, delivered = _judged(twice, _odds(beside).ravel())
        open_sides = ~np.isnan(delivered).reshape(beside.shape) & (beside > 0) & (beside < 1)
        rows = np.flatnonzero(open_sides.any(axis=0))
        if len(rows) == 0:
            return masses

        offsets = np.linspace(-1, 1, 9)[:, None]
        copies = rule.take(np.tile(rows, len(offsets)))
        centre = flow[rows]
        polished = masses.copy()
        for zoom in range(ZOOMS):
            probes = centre + offsets / CELLS / 4**zoom
            tried, delivered = _judged(copies, _odds(probes).ravel())
            values = np.nan_to_num(sign * delivered, nan=np.inf).reshape(probes.shape)
            chosen = values.argmin(axis=0) * len(rows) + np.arange(len(rows))
            found = ~np.isnan(delivered[chosen])
            centre = np.where(found, probes.ravel()[chosen], centre)
            polished[rows[found]] = tried[chosen[found]]
    return polished
