"""The equilibria of any rule on two paths, by a scan of the one number that fixes the flow.

two_path_candidates.py finds the flows that may be equilibria. Here the types are assigned to the
paths at each, and the checker decides. Shapes: B games, m types, n points.
"""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, Ints
from poicore.equilibria.rule_protocol import AnyRule
from poicore.equilibria.two_path_candidates import (
    GRID_CELLS,
    find_candidates,
    flows_at,
    gains_at,
    odds_of_first_path,
)

_MAX_TYPES_AT_ONCE = 500  # in all the games that are scanned together, which bounds the memory
_MASS_ROUNDING = 1e-13  # as a fraction of the emptier path's flow

# The search for an extreme between the grid's points.
_REFINEMENTS = 9
_POINTS_PER_REFINEMENT = 9
_RANGE_DIVISOR = 4  # each refinement keeps a quarter of the range


@dataclass(frozen=True, eq=False)
class ScannedEquilibria:
    """Certified equilibria of a batch of games. An interval of them is given by many points."""

    rows: Ints  # the game of each, (n,)
    masses: Floats  # y_ij, (n, m, 2)
    delivered: Floats  # (n,)

    def argmin_by_game(self, values: Floats) -> Ints:
        """The index of the point with the least of `values` (n,), in each game that has a point."""
        by_game_then_value = np.lexsort((values, self.rows))
        _, first_of_each_game = np.unique(self.rows[by_game_then_value], return_index=True)
        return by_game_then_value[first_of_each_game]


def scan_equilibria(rule: AnyRule) -> ScannedEquilibria:
    """Scan each two-path game for equilibria. docs/algorithms.md says what it can miss."""
    with np.errstate(all="ignore"):
        rows, log_odds = find_candidates(rule)
        masses, delivered = _masses_and_delivered(rule.take(rows), log_odds)
    certified = ~np.isnan(delivered)
    return ScannedEquilibria(rows[certified], masses[certified], delivered[certified])


def worst_and_best(rule: AnyRule) -> list[Floats]:
    """The masses y_ij (B, m, 2) of the equilibria that deliver least and most; NaN if none."""
    count, types, _ = rule.games.preferences.shape
    worst = np.full_like(rule.games.preferences, np.nan)
    best = np.full_like(rule.games.preferences, np.nan)
    batch_size = max(_MAX_TYPES_AT_ONCE // types, 1)
    for rows in np.split(np.arange(count), range(batch_size, count, batch_size)):
        points = scan_equilibria(rule.take(rows))
        if len(points.rows) == 0:
            continue
        for result, sign in ((worst, 1), (best, -1)):
            extreme = points.argmin_by_game(sign * points.delivered)
            solved = rows[points.rows[extreme]]
            result[solved] = _refine_extremes(rule.take(solved), points.masses[extreme], sign)
    return [worst, best]


def assign_types(shares: Floats, gains: Floats, flows: Floats) -> Floats:
    """Masses y_ij (n, m, 2) with these flows (n, 2), and those who gain most on the first path.

    `shares` and `gains` are (n, m). The emptier path is filled, and the other takes the rest, so
    that a tiny flow is kept.
    """
    first_is_emptier = (flows[:, 0] <= flows[:, 1])[:, None]
    loss_on_emptier = np.where(first_is_emptier, -gains, gains)
    order = np.argsort(loss_on_emptier, axis=1, kind="stable")
    sorted_shares = np.take_along_axis(shares, order, axis=1)
    emptier_flow = flows.min(axis=1, keepdims=True)
    share_ahead = sorted_shares.cumsum(axis=1) - sorted_shares
    placed = np.clip(emptier_flow - share_ahead, 0, sorted_shares)

    # Rounding must not leave a trace of a type on a path that it would not take.
    rounding = _MASS_ROUNDING * emptier_flow
    placed = np.where(placed <= rounding, 0, placed)
    placed = np.where(sorted_shares - placed <= rounding, sorted_shares, placed)

    on_emptier = np.take_along_axis(placed, order.argsort(axis=1), axis=1)
    emptier_first = np.stack([on_emptier, shares - on_emptier], axis=2)
    return np.where(first_is_emptier[:, :, None], emptier_first, emptier_first[:, :, ::-1])


def _masses_and_delivered(rule: AnyRule, log_odds: Floats) -> tuple[Floats, Floats]:
    """The masses (n, m, 2) at these log-odds, and what they deliver: NaN if no equilibrium."""
    masses = assign_types(rule.games.shares, gains_at(rule, log_odds), flows_at(log_odds))
    return masses, rule.delivered(masses)


def _refine_extremes(rule: AnyRule, masses: Floats, sign: int) -> Floats:
    """The masses (B, m, 2), each moved to the nearby equilibrium where sign × delivered is least.

    Only a point in an interval of equilibria moves. It is searched on ever finer grids.
    """
    with np.errstate(all="ignore"):
        flow = masses[:, :, 0].sum(axis=1)
        rows = _rows_in_an_interval(rule, flow)
        if len(rows) == 0:
            return masses

        offsets = np.linspace(-1, 1, _POINTS_PER_REFINEMENT)[:, None]
        copies = rule.take(np.tile(rows, len(offsets)))
        centre = flow[rows]
        refined = masses.copy()
        for level in range(_REFINEMENTS):
            trial_flows = centre + offsets / GRID_CELLS / _RANGE_DIVISOR**level  # (points, rows)
            trial_odds = odds_of_first_path(trial_flows).ravel()
            trial_masses, delivered = _masses_and_delivered(copies, trial_odds)
            values = np.nan_to_num(sign * delivered, nan=np.inf).reshape(trial_flows.shape)
            least = values.argmin(axis=0) * len(rows) + np.arange(len(rows))  # as flat indices
            certified = ~np.isnan(delivered[least])
            centre = np.where(certified, trial_flows.ravel()[least], centre)
            refined[rows[certified]] = trial_masses[least[certified]]
    return refined


def _rows_in_an_interval(rule: AnyRule, flow: Floats) -> Ints:
    """The games that have another equilibrium a quarter of a cell to one side of this flow (B,)."""
    neighbours = flow + np.array([[-1], [1]]) / (4 * GRID_CELLS)  # (2, B)
    copies = rule.take(np.tile(np.arange(len(flow)), 2))
    _, delivered = _masses_and_delivered(copies, odds_of_first_path(neighbours).ravel())
    certified = ~np.isnan(delivered).reshape(neighbours.shape)
    interior = (neighbours > 0) & (neighbours < 1)
    return np.flatnonzero((certified & interior).any(axis=0))
