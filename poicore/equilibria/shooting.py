"""Marginal access on a power curve: the Wardrop equilibrium that uses every valued path.

There a path's access gives its flow in closed form, however tiny. So for fixed utilities the flows
follow from one number, the top marginal value max v_j, by filling the paths from the costliest
down. The utilities are then updated from the flows. docs/algorithms.md has the derivation.
Each function here takes a batch of one game, with m types and k paths.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from poicore.arrays import TINY, Floats
from poicore.games import Games

_MAX_LOPSIDED_STARTS = 4  # so many of the heaviest paths each get a start that favours that path
_LOPSIDED_SHARE = 0.9  # of the drivers go to the favoured path, and the rest split evenly

# The damped iteration on the utilities.
_MAX_ITERATIONS = 300
_STEP_GROWTH = 1.2  # a type whose utility oscillates halves its step size, and regains it this fast
_FULL_STEP_ITERATIONS = 15  # after so many the greatest step size shrinks, which damps a cycle
_UTILITY_TOLERANCE = 1e-10  # for the last change in utility, as a share of the game's scale
_COST_MARGIN = 1e-6  # the fraction by which the top utility must exceed the highest cost

# Filling the paths.
_BISECTIONS = 64  # past the last bit of a float
_MAX_LOG_VALUE = 700.0  # the log of the top marginal value lies within ± this, as floats do
_MIN_MASS = 1e-12  # a smaller mass of drivers is rounding


def interior_equilibrium(game: Games) -> Floats:
    """The masses y_ij (m, k) of the equilibrium that uses every valued path; NaN if none is found.

    Utilities start from the most that each type could get, and then from flows that favour one of
    the heaviest paths, each of which may suit another type.
    """
    k = game.paths
    heaviest_paths = np.argsort(-game.weights[0])[:_MAX_LOPSIDED_STARTS]
    lopsided_flows = _LOPSIDED_SHARE * np.eye(k) + (1 - _LOPSIDED_SHARE) / k
    for flow in (np.ones(k), *lopsided_flows[heaviest_paths]):
        masses = _iterate_utilities(game, game.utilities(flow)[0])
        if masses is not None:
            return masses
    return np.full_like(game.preferences[0], np.nan)


def _iterate_utilities(game: Games, utilities: Floats) -> Floats | None:
    """The masses y_ij (m, k) once the utilities (m,) that they give are those that gave them.

    None if the utilities do not converge, or end too low for anyone to bear the highest cost.
    """
    has_drivers = game.shares[0] > 0
    min_top_utility = (1 + _COST_MARGIN) * game.costs[game.weights > 0].max()
    step_size = np.ones_like(utilities)
    last_change = np.zeros_like(utilities)
    for iteration in range(_MAX_ITERATIONS):
        # Someone must bear the highest cost, so utilities are scaled up until they recover.
        top_utility = utilities[has_drivers].max()
        boost = max(1, min_top_utility / top_utility)
        masses = _masses_at_utilities(game, utilities * boost)
        if masses is None:
            return None
        change = game.utilities(masses.sum(axis=0))[0] - utilities
        if np.abs(change[has_drivers]).max() < _UTILITY_TOLERANCE * game.scale[0]:
            return masses if top_utility >= min_top_utility else None

        max_step_size = _FULL_STEP_ITERATIONS / max(iteration, _FULL_STEP_ITERATIONS)
        longer_step = np.minimum(_STEP_GROWTH * step_size, max_step_size)
        oscillating = change * last_change < 0
        step_size = np.where(oscillating, step_size / 2, longer_step)
        utilities = utilities + step_size * change
        last_change = change
    return None


def _masses_at_utilities(game: Games, utilities: Floats) -> Floats | None:
    """The masses y_ij (m, k) at fixed utilities (m,); None if nobody can bear the highest cost."""
    costs = game.costs[0]
    weights = game.weights[0]
    shares = game.shares[0]
    paths = [j for j in np.argsort(-costs, kind="stable") if weights[j] > 0]
    if costs[paths[-1]] > 0:  # the free path is worthless, and takes whoever is left
        paths.append(costs.argmin())
    types = [i for i in np.argsort(-utilities, kind="stable") if shares[i] > 0]
    sorted_game = _SortedGame(
        costs=costs[paths].tolist(),
        log_values=game.log_marginal(np.zeros_like(costs))[0, paths].tolist(),
        flow_exponent=1 / (1 - game.curve_parameter.item()),
        shares=shares[types].tolist(),
        utilities=np.maximum(utilities[types], TINY).tolist(),
    )
    shot = sorted_game.fullest_shot()
    if not shot.feasible:
        return None

    masses = np.zeros_like(game.preferences[0])
    for i, j, mass in shot.masses:
        masses[types[i], paths[j]] = mass
    if weights[paths[-1]] == 0:
        unplaced = shares - masses.sum(axis=1)
        unplaced[unplaced <= _MIN_MASS] = 0
        masses[:, paths[-1]] += unplaced
    return masses


@dataclass(frozen=True)
class _Shot:
    """One attempt to fill the paths. Types and paths are numbered as in `_SortedGame`."""

    feasible: bool  # whether the drivers and the access lasted to the end of the last path
    path_starts: list[tuple[float, float]]  # for each path: its first type's mass left; its access
    masses: list[tuple[int, int, float]]  # i, j, y_ij


_INFEASIBLE = _Shot(feasible=False, path_starts=[], masses=[])


@dataclass(frozen=True)
class _SortedGame:
    """A game in plain floats, with its paths by falling cost and its types by falling utility."""

    costs: list[float]
    log_values: list[float]  # log v_j(1), each path's marginal value when everyone takes it
    flow_exponent: float  # 1 / (1 − e)
    shares: list[float]
    utilities: list[float]

    def shoot(self, log_top_value: float, border_access: dict[int, float]) -> _Shot:
        """Fill each path in turn with the next drivers, given the log of the top marginal value.

        Access falls from path to path so that the type on both is indifferent. A path that is in
        `border_access` starts with the next type instead, and has the access given there.
        """
        path_starts: list[tuple[float, float]] = []
        masses: list[tuple[int, int, float]] = []
        i = 0
        unplaced = self.shares[0]  # of type i
        access = 1.0
        for j, log_value in enumerate(self.log_values):
            if j in border_access:
                i += 1
                if i == len(self.shares):
                    return _INFEASIBLE
                unplaced = self.shares[i]
                access = border_access[j]
            elif j > 0:
                access -= (self.costs[j - 1] - self.costs[j]) / self.utilities[i]
            path_starts.append((unplaced, access))
            if access <= 0:
                return _INFEASIBLE

            log_flow = (log_value - log_top_value - math.log(access)) * self.flow_exponent
            unfilled = math.exp(min(log_flow, 1))  # the cap avoids overflow, and is still too many
            while unfilled > unplaced:
                masses.append((i, j, unplaced))
                unfilled -= unplaced
                i += 1
                if i == len(self.shares):
                    return _INFEASIBLE
                unplaced = self.shares[i]
            masses.append((i, j, unfilled))
            unplaced -= unfilled
        return _Shot(True, path_starts, masses)

    def fullest_shot(self) -> _Shot:
        """The feasible shot that places the most drivers, or an infeasible one if there is none.

        The total jumps where a border between paths passes from one type to the next. If it jumps
        past 1, that border stays between the two, and its path's access is bisected instead.
        """
        border_access: dict[int, float] = {}
        log_top_value, shot = _last_feasible(
            partial(self.shoot, border_access=border_access),
            feasible=_MAX_LOG_VALUE,
            infeasible=-_MAX_LOG_VALUE,
        )
        if not shot.feasible:
            return shot

        def shoot_with_border(j: int, access: float) -> _Shot:
            return self.shoot(log_top_value, border_access | {j: access})

        for j in range(1, len(self.costs)):
            unplaced, access = shot.path_starts[j]
            if unplaced < _MIN_MASS and shoot_with_border(j, access).feasible:
                access, shot = _last_feasible(
                    partial(shoot_with_border, j), feasible=access, infeasible=0
                )
                border_access[j] = access
        return shot


def _last_feasible(
    shoot: Callable[[float], _Shot], feasible: float, infeasible: float
) -> tuple[float, _Shot]:
    """Bisect a bracket down to the last value whose shot is feasible. Returns it and its shot."""
    for _ in range(_BISECTIONS):
        middle = (feasible + infeasible) / 2
        if shoot(middle).feasible:
            feasible = middle
        else:
            infeasible = middle
    return feasible, shoot(feasible)
