"""AIR's Wardrop equilibrium by sorting types over paths, when every round is Case 2.

Lay the types by utility and the paths by cost along one line of drivers. At the border between two
paths, access rises by Δc / u of the type that is there. The rises give the access, the access gives
the flow, and the flow gives the borders again. docs/algorithms.md has the derivation.
Shapes: B games, m types, k paths, k − 1 borders.
"""

import numpy as np

from poicore.arrays import Floats, Ints, Mask, log
from poicore.equilibria.splits import chain_product
from poicore.games import Games, PathOrder
from poicore.payoff import payoff

_MAX_ITERATIONS = 40  # a game that needs more is left to the logit path
_DAMPED_ITERATIONS = 3  # the first ones, before the borders have found their types
_MAX_DAMPED_RISE = (
    0.25  # over k, the most that a rise grows in one: more overshoots to other basins
)
_ACCESS_TOLERANCE = 1e-13  # an iteration that changes the access by less has converged
_FLOW_TOLERANCE = 1e-8  # flows that differ by less are the same
_MAX_FIRST_PATH_COST = 0.6  # as a share of the mean utility at an even split; found by trial

# The iterations at which each border's response to its own rise is measured. That costs k − 1 more
# flows, and changes little once the flow has its rough shape.
_DIFFERENCE_ITERATIONS = (0, 2, 5, 9, 14, 20, 30)
_DIFFERENCE_STEP = 1e-7  # the finite difference in a rise
_MIN_BORDER_SHIFT = 1e-16  # the floor under the response, which is divided by

# An overlap of a type and a path is rounding if it is below both of these.
_MIN_OVERLAP = 1e-11
_MIN_OVERLAP_SHARE = 1e-3  # of the path's flow


def sorted_equilibrium(games: Games) -> tuple[Floats, Floats]:
    """The masses y_ij (B, m, k) and the splits (B, k − 1), for games with paths in weight order.

    The masses are NaN where sorting fails. Access runs out only when costs are high, and then there
    may be several equilibria. So such a game is solved again from the other extreme, and kept only
    if both starts end at one flow.
    """
    free = games.costs == 0
    with np.errstate(all="ignore"):
        flow_by_type, access, ran_out = _iterate_rises(games, initial_rise=0)
        flow = flow_by_type.sum(axis=1)
        utility = games.utilities(flow)

        # Sorting cannot tell which equilibrium the logit path picks unless all of these hold.
        # If it ends with everyone on a free path that is not the first, it may have overshot one.
        one_free_path = free.sum(axis=1) == 1
        all_have_utility = ((utility > 0) | (games.shares == 0)).all(axis=1)
        costly_path_used = (flow * free).sum(axis=1) < 1 - _FLOW_TOLERANCE
        unambiguous = one_free_path & all_have_utility & (costly_path_used | free[:, 0])
        declined = (ran_out & ~unambiguous) | _first_path_is_costly(games)
        flow_by_type[declined] = np.nan

        rows = np.flatnonzero(ran_out & ~declined)
        if len(rows):
            second_masses, _, _ = _iterate_rises(games.take(rows), initial_rise=1)
            agree = np.abs(second_masses.sum(axis=1) - flow[rows]).max(axis=1) < _FLOW_TOLERANCE
            flow_by_type[rows[~agree]] = np.nan
            has_path_without_access = access[rows].min(axis=1) == 0
            for row in rows[agree & has_path_without_access]:
                drivers_utility = utility[row, games.shares[row] > 0, None]
                _share_among_empty_paths(access[row], games.costs[row], drivers_utility)

        if np.isnan(flow_by_type).any():
            rows = np.flatnonzero(one_free_path & _first_path_is_never_worth_it(games))
            flow_by_type[rows] = games.shares[rows, :, None] * free[rows, None, :]
            access[rows] = np.eye(games.paths)[0]
        return flow_by_type, _splits_of_access(access, free)


def _first_path_is_costly(games: Games) -> Mask:
    """The games (B,) in which the first path costs much of what the PoIs are worth.

    Drivers who start from an even split may then desert it for good, although there is also an
    equilibrium in which many take it. Sorting would find that one.
    """
    gathered_at_even_split = games.gathered(np.full_like(games.costs, 1 / games.paths))
    mean_utility = (games.weights * gathered_at_even_split).sum(axis=1)
    return games.costs[:, 0] > _MAX_FIRST_PATH_COST * mean_utility


def _first_path_is_never_worth_it(games: Games) -> Mask:
    """The games (B,) in which no flow can make the PoIs worth the first path's cost to anyone.

    That path then stays empty and gets all the access, so everyone takes a free path. Utility is
    concave, so it cannot rise by more than its steepest slope on the empty roads.
    """
    no_flow = np.zeros_like(games.costs)
    slopes = games.preferences * np.exp(games.log_slope(log(no_flow)))[:, None, :]
    most_utility = games.utilities(no_flow) + slopes.max(axis=2)
    return np.asarray(most_utility.max(axis=1) < games.costs[:, 0])


def _iterate_rises(games: Games, initial_rise: float) -> tuple[Floats, Floats, Mask]:
    """Iterate the rises in access to a fixed point.

    Returns the masses y_ij (B, m, k), which are NaN without convergence; the access (B, k); and
    whether the access ran out in any iteration (B,).
    """
    k = games.paths
    line = _DriverLine(games)
    rises = np.full_like(line.cost_rises, initial_rise)  # (B, k − 1, 1)
    last_residual = rises
    targets = []
    for iteration in range(_MAX_ITERATIONS):
        requested = 1 / k + line.access_above_mean(rises)  # (B, 1, k), as is `flow`
        flow = line.flow_at(requested)
        if iteration in _DIFFERENCE_ITERATIONS:
            rise_per_driver = line.rise_per_driver(requested, flow)
        utility = games.utilities(flow[:, 0])
        type_order = utility.argsort(axis=1)
        target = line.target_rises(rises, flow, utility, type_order, rise_per_driver)

        residual = target - rises
        targets.append(target)
        # This is false for NaN, which no further iteration would mend.
        is_moving = np.abs(residual) > _ACCESS_TOLERANCE
        if not is_moving.any():
            break
        if iteration < _DAMPED_ITERATIONS:
            rises = np.minimum(target, rises + _MAX_DAMPED_RISE / k)
        else:
            rises = target - _anderson_weight(residual, last_residual) * (target - targets[-2])
        last_residual = residual

    flow_by_type = line.masses(flow, type_order)
    flow_by_type[is_moving.any(axis=(1, 2))] = np.nan
    access_at_targets = 1 / k + line.access_above_mean(np.concatenate(targets, axis=2))
    ran_out = np.fmin.reduce(access_at_targets, axis=(1, 2)) <= 0  # fmin passes over NaN
    return flow_by_type, _granted_access(requested)[:, 0], ran_out


class _DriverLine:
    """Each game's drivers along a line from 0 to 1, cut into types and also into paths.

    Types lie by rising utility, in `type_order` (B, m), and paths by rising cost. A flow or an
    access is (B, 1, k), in the games' own order, and a value for each border is (B, k − 1, 1).
    """

    def __init__(self, games: Games) -> None:
        self.shares = games.shares
        self.rows = np.arange(len(games))[:, None]
        self.free = (games.costs == 0)[:, None, :]
        self.by_cost = PathOrder(games.costs.argsort(axis=1, kind="stable"))
        self.cost_rises = np.diff(self.by_cost.to_ranked(games.costs))[:, :, None]
        borders = np.arange(games.paths - 1)[:, None]
        # (B, k − 1, k): 1 where a path is on the cheaper side of a border.
        self.cheaper = (self.by_cost.rank[:, None, :] <= borders).astype(float)
        # (B, k − 1, k): ∂γ_j / ∂(rise at a border), with Σγ fixed.
        self.access_slope = (borders + 1) / games.paths - self.cheaper

    def access_above_mean(self, rises: Floats) -> Floats:
        """How far these rises put each path's access above the mean, 1/k."""
        return rises.swapaxes(1, 2) @ self.access_slope

    def flow_at(self, requested_access: Floats) -> Floats:
        """The flow at which AIR grants this access, or as much of it as can be granted."""
        split = _splits_of_access(_granted_access(requested_access), self.free)
        return chain_product(split, 1 - split)

    def rise_per_driver(self, requested_access: Floats, flow: Floats) -> Floats:
        """The change in each border's rise that moves it along the line by one unit of drivers."""
        moved_flows = self.flow_at(requested_access + _DIFFERENCE_STEP * self.access_slope)
        border_shift = (self.cheaper * (moved_flows - flow)).sum(axis=2, keepdims=True)
        return _DIFFERENCE_STEP / np.maximum(border_shift, _MIN_BORDER_SHIFT)

    def target_rises(
        self,
        rises: Floats,
        flow: Floats,
        utility: Floats,
        type_order: Ints,
        rise_per_driver: Floats,
    ) -> Floats:
        """The rise that each border needs at this flow and these utilities (B, m).

        A border lies inside a type, which must then be indifferent, or exactly between two types.
        """
        type_ends = self.shares[self.rows, type_order].cumsum(axis=1)[:, None, :]  # (B, 1, m)
        border_positions = self.cheaper @ flow.swapaxes(1, 2)
        # (B, k − 1, m): the rise that moves each border to each type's end. This is the largest
        # array of the loop, so it is updated in place.
        rise_by_type = type_ends - border_positions
        rise_by_type *= rise_per_driver
        rise_by_type += rises
        rise_by_type[:, :, -1] = np.inf  # no type comes after the last
        # No type needs more than the rise that leaves it indifferent.
        for_indifference = self.cost_rises / utility[self.rows, type_order][:, None, :]
        np.minimum(for_indifference, rise_by_type, out=rise_by_type)
        return rise_by_type.max(axis=2, keepdims=True)

    def masses(self, flow: Floats, type_order: Ints) -> Floats:
        """The masses y_ij (B, m, k) at a flow (B, 1, k), when types fill the paths in order.

        Drivers stand in one line, cut once by type and once by path; y_ij is where two pieces meet.
        """
        path_sizes = self.by_cost.to_ranked(flow[:, 0])[:, None, :]
        path_ends = path_sizes.cumsum(axis=2)
        path_starts = path_ends - path_sizes
        type_sizes = self.shares[self.rows, type_order]
        type_ends = type_sizes.cumsum(axis=1)[:, :, None]
        type_starts = type_ends - type_sizes[:, :, None]
        overlap = np.minimum(path_ends, type_ends) - np.maximum(path_starts, type_starts)

        # Zero what is negative or mere rounding, then scale each path back to its flow.
        overlap *= overlap > np.minimum(_MIN_OVERLAP, _MIN_OVERLAP_SHARE * path_sizes)
        overlap *= np.where(path_sizes > 0, path_sizes / overlap.sum(axis=1, keepdims=True), 0)
        type_rank = type_order.argsort(axis=1)
        ranked_masses = overlap[self.rows, type_rank] + 0.0  # adding 0 turns −0 into 0
        return self.by_cost.to_input_order(ranked_masses)


def _granted_access(requested: Floats) -> Floats:
    """The access (…, k) that can be given, for a request that sums to 1 but may be negative.

    The request is raised until none of it is negative. The paths then take theirs in order, until
    the total of 1 runs out.
    """
    if requested.min() > 0:
        return requested
    requested = requested - np.minimum(requested.min(axis=-1, keepdims=True), 0)
    available = np.maximum(1 - requested.cumsum(axis=-1) + requested, 0)
    return np.minimum(requested, available)


def _splits_of_access(access: Floats, free: Mask) -> Floats:
    """The splits p (…, k − 1) at which AIR gives this access (…, k).

    Once the access has run out, the drivers who are left go on to the free path.
    """
    remaining = access[..., ::-1].cumsum(axis=-1)[..., ::-1]
    from_this_path = remaining[..., :-1]
    after_this_path = remaining[..., 1:]
    return np.where(from_this_path > 0, after_this_path / from_this_path, free[..., :-1])


def _anderson_weight(residual: Floats, last_residual: Floats) -> Floats:
    """How much of the last iteration to mix in (B, 1, 1), by Anderson's method of depth one.

    A weight of 1 or more would lead to an equilibrium that drivers drift from, so 0 is used then.
    """
    change = residual - last_residual
    weight = (residual * change).sum(axis=1, keepdims=True) / (change**2).sum(axis=1, keepdims=True)
    return np.where(weight < 1, np.maximum(weight, -1), 0)


def _share_among_empty_paths(access: Floats, costs: Floats, utility: Floats) -> None:
    """Divide the access left after the free path as the logit limit does; in place, for one game.

    `access` and `costs` are (k,), and `utility` is (types with drivers, 1). The later paths' flows
    all vanish, and at one rate only if their least regrets are equal. A path whose regret is too
    small for that even with no access takes all who are left, and the paths after it start again.
    """
    start = int(costs.argmin()) + 1
    payoffs = payoff(access[:start], utility, costs[:start], charge=np.zeros(start))
    best_payoff = payoffs.max(axis=1, keepdims=True)
    unshared = access[start:].sum()
    while start < len(costs) and unshared > 0:
        cheapest = start + int(costs[start:].argmin())
        # No path's least regret can be greater than the cheapest one's is with no access.
        regret = costs[cheapest] + best_payoff.min()
        access_at_regret = (best_payoff + costs[start:] - regret) / utility  # (types, later paths)
        needed = access_at_regret.min(axis=0)
        if needed.sum() <= unshared:
            access[start:] = _access_at_equal_regret(access_at_regret, utility, total=unshared)
            return
        access[start:] = unshared * _granted_access(needed / unshared)
        start = cheapest + 1
        unshared = access[start:].sum()


def _access_at_equal_regret(access_at_regret: Floats, utility: Floats, total: float) -> Floats:
    """Each path's access, once their common regret is lowered until the access adds up to `total`.

    `access_at_regret` (types, paths) gives each type that regret on each path, and a path gets the
    least in its column. Their sum is concave and piecewise linear in the regret, so Newton's method
    is exact.
    """
    for _ in range(access_at_regret.size):
        slopes = 1 / utility[access_at_regret.argmin(axis=0), 0]
        regret_fall = (total - access_at_regret.min(axis=0).sum()) / slopes.sum()
        access_at_regret = access_at_regret + regret_fall / utility
        if abs(total - access_at_regret.min(axis=0).sum()) < _ACCESS_TOLERANCE:
            break
    return access_at_regret.min(axis=0)
