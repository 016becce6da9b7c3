"""The flows at which a rule on two paths may have an equilibrium, found from a grid.

A type's gain is what it earns on the first path, less on the second. A flow x on the first path is
an equilibrium if it holds all who gain, and none who lose. So x is 0, 1, a root of some type's
gain, the share of those who gain, or within an interval over which a type is indifferent.

Flows are held as log-odds, which stay exact beside either end. Shapes: B games, m types, n points.
`rows` (n,) says which game each point belongs to.
"""

import numpy as np

from poicore.arrays import Floats, Ints, Mask, bisect, find_peak, log
from poicore.checker import TOLERANCE
from poicore.equilibria.rule_protocol import AnyRule

GRID_CELLS = 400  # of equal width in the flow
_GAIN_TOLERANCE = 1e-11  # a gain this small, as a share of the game's scale, is indifference
_MAX_LOSS = TOLERANCE / 2  # a type may be put on a path where it loses this much
_MAX_ODDS = 750.0  # at these log-odds a path's flow is 0 in floats


def odds_of_first_path(flow: Floats) -> Floats:
    """The log-odds of a flow x on the first path, kept finite at 0 and 1."""
    flow = np.clip(flow, 0, 1)
    return np.clip(log(flow) - log(1 - flow), -_MAX_ODDS, _MAX_ODDS)


def flows_at(log_odds: Floats) -> Floats:
    """Both paths' flows (…, 2), x and 1 − x, from the log-odds (…) of x."""
    return np.exp(-np.logaddexp(0, np.stack([-log_odds, log_odds], axis=-1)))


# In log-odds. Roots crowd at the two ends, where a power curve is steepest.
_TAIL = np.geomspace(4, 660, 40)
_EVEN_POINTS = odds_of_first_path(np.linspace(0, 1, GRID_CELLS + 1))
_GRID = np.unique(np.concatenate([-_TAIL, _EVEN_POINTS, _TAIL]))


def gains_at(rule: AnyRule, log_odds: Floats) -> Floats:
    """Each type's gain (n, m), in units of max_j U_j(1). The rule has one game for each point."""
    payoffs = rule.payoffs(flows_at(log_odds))
    return (payoffs[:, :, 0] - payoffs[:, :, 1]) / rule.games.scale[:, None]


def find_candidates(rule: AnyRule) -> tuple[Ints, Floats]:
    """The rows and the log-odds (n,) of every flow that may be an equilibrium."""
    count = len(rule.games)
    every_row = np.arange(count)
    grid_rows = np.repeat(every_row, len(_GRID))
    grid_gains = gains_at(rule.take(grid_rows), np.tile(_GRID, count))
    grid_gains = grid_gains.reshape(count, len(_GRID), -1)  # (B, grid points, m)

    root_rows, roots = _find_roots(rule, grid_gains)
    share_rows, share_odds = _gaining_shares(rule, grid_gains, root_rows, roots)
    indifferent_rows, nodes = np.nonzero((_sign(grid_gains) == 0).any(axis=2))
    candidates = [
        (every_row, np.full(count, -_MAX_ODDS)),
        (every_row, np.full(count, _MAX_ODDS)),
        (root_rows, roots),
        (share_rows, share_odds),
        (indifferent_rows, _GRID[nodes]),
    ]
    all_rows = np.concatenate([rows for rows, _ in candidates])
    all_odds = np.concatenate([log_odds for _, log_odds in candidates])
    return all_rows, all_odds


def _sign(gains: Floats) -> Floats:
    """1 for a gain, −1 for a loss, and 0 for indifference."""
    return np.where(np.abs(gains) <= _GAIN_TOLERANCE, 0, np.sign(gains))


def _find_roots(rule: AnyRule, grid_gains: Floats) -> tuple[Ints, Floats]:
    """The rows and the log-odds at which a gain changes sign, or comes nearest to doing so.

    Each change is approached from both ends of its cell, which finds both edges of an interval of
    indifference. Each dip is approached from both sides too.
    """
    signs = _sign(grid_gains)
    cell_rows, cells, cell_types = np.nonzero(signs[:, 1:] != signs[:, :-1])
    dip_rows, nodes, dip_types, dip_odds = _find_dips(rule, grid_gains)
    # Four groups of brackets: cells from the left and the right, then dips likewise.
    rows = np.concatenate([cell_rows, cell_rows, dip_rows, dip_rows])
    types = np.concatenate([cell_types, cell_types, dip_types, dip_types])
    starts = np.concatenate([_GRID[cells], _GRID[cells + 1], _GRID[nodes - 1], _GRID[nodes + 1]])
    ends = np.concatenate([_GRID[cells + 1], _GRID[cells], dip_odds, dip_odds])
    if len(rows) == 0:
        return rows, starts
    copies = rule.take(rows)

    def sign_at(log_odds: Floats) -> Floats:
        return _sign(gains_at(copies, log_odds)[np.arange(len(rows)), types])

    sign_at_start = sign_at(starts)

    def is_before_root(log_odds: Floats) -> Mask:
        return sign_at(log_odds) == sign_at_start

    return rows, bisect(is_before_root, starts, ends)


def _find_dips(rule: AnyRule, grid_gains: Floats) -> tuple[Ints, Ints, Ints, Floats]:
    """Where a gain turns back just short of 0 on the grid, and so may hide two roots in a cell.

    Returns each dip's row, its node of the grid, its type, and the log-odds of its turning point.
    """
    # How far the gain is from 0 at each inner node, and at its two neighbours on the same side.
    signs = _sign(grid_gains[:, 1:-1])
    here = signs * grid_gains[:, 1:-1]
    before = signs * grid_gains[:, :-2]
    after = signs * grid_gains[:, 2:]
    turning = (here < before) & (here <= after)
    may_reach_zero = here < 2 * (np.maximum(before, after) - here)
    rows, inner_nodes, types = np.nonzero(turning & may_reach_zero)
    nodes = inner_nodes + 1
    if len(rows) == 0:
        return rows, nodes, types, np.zeros(0)
    copies = rule.take(np.tile(rows, 2))  # `find_peak` tries two points at once

    def depth(log_odds: Floats) -> Floats:
        gains = gains_at(copies, log_odds.ravel()).reshape(2, len(rows), -1)
        return -signs[rows, inner_nodes, types] * gains[:, np.arange(len(rows)), types]

    return rows, nodes, types, find_peak(depth, _GRID[nodes - 1], _GRID[nodes + 1])


def _gaining_shares(
    rule: AnyRule, grid_gains: Floats, root_rows: Ints, roots: Floats
) -> tuple[Ints, Floats]:
    """The rows and the log-odds of each distinct share of drivers who gain together at some flow.

    At a root, the share is taken both without and with the types that are indifferent there.
    """
    shares = rule.games.shares
    on_grid = ((grid_gains > _GAIN_TOLERANCE) * shares[:, None, :]).sum(axis=2)
    # The first node of each game, and each node at which the share changes.
    grid_rows, nodes = np.nonzero(np.diff(on_grid, axis=1, prepend=-1))
    row_share_pairs = [np.column_stack([grid_rows, on_grid[grid_rows, nodes]])]
    if len(root_rows):
        root_gains = gains_at(rule.take(root_rows), roots)
        for threshold in (_MAX_LOSS, -_MAX_LOSS):
            at_roots = np.where(root_gains > threshold, shares[root_rows], 0).sum(axis=1)
            row_share_pairs.append(np.column_stack([root_rows, at_roots]))
    distinct = np.unique(np.concatenate(row_share_pairs), axis=0)
    return distinct[:, 0].astype(np.intp), odds_of_first_path(distinct[:, 1])
