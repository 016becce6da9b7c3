"""Marginal access on a power curve: the Wardrop equilibrium that uses every valued path.

There a path's access gives its flow in closed form, however tiny. So for fixed utilities the flows
follow from one number, the top worth max v_j, by filling the paths from the costliest down. The
utilities are then updated from the flows. docs/algorithms.md has the derivation.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from poicore.arrays import Floats
from poicore.games import Games

MAX_TURNS = 300
RECOVERY = 1.2  # a type whose utility see-saws halves its stride, and regains it at this rate
PATIENCE = 15  # after so many turns the longest stride shrinks, which damps a cycle
LEANING_STARTS, LEAN = 4, 0.9
COST_MARGIN = 1e-6  # by which the top utility exceeds the highest cost
ROUNDING = 1e-12  # in a mass
SETTLED = 1e-10  # the last turn's change in utility, as a share of the game's scale
LOG_RANGE = 700.0  # the log of the top worth lies within ± this, as floats do


@dataclass(frozen=True)
class _Shot:
    fits: bool  # whether the drivers sufficed to fill every path
    entries: list[tuple[float, float]]  # for each path: what is left of its first type; its access
    masses: list[tuple[int, int, float]]  # type, path, y_ij


@dataclass(frozen=True)
class _Ladder:
    """Paths by falling cost, and types by falling utility."""

    costs: list[float]
    log_worth: list[float]  # log v_j(1)
    stretch: float  # 1 / (1 − e)
    shares: list[float]
    utilities: list[float]

    def shoot(self, level: float, borders: dict[int, float]) -> _Shot:
        """Fill at this log of the top worth. `borders`: the access of paths that start a type."""
        shot, kind, left, access = _Shot(False, [], []), 0, self.shares[0], 1.0
        for j, log_worth in enumerate(self.log_worth):
            if j in borders:
                kind, access = kind + 1, borders[j]
                if kind == len(self.shares):
                    return shot
                left = self.shares[kind]
            elif j:
                access -= (self.costs[j - 1] - self.costs[j]) / self.utilities[kind]
            shot.entries.append((left, access))
            if access <= 0:
                return shot
            flow = math.exp(min((log_worth - level - math.log(access)) * self.stretch, 1))
            while flow > left:
                shot.masses.append((kind, j, left))
                kind, flow = kind + 1, flow - left
                if kind == len(self.shares):
                    return shot
                left = self.shares[kind]
            shot.masses.append((kind, j, flow))
            left -= flow
        return _Shot(True, shot.entries, shot.masses)

    def fill(self) -> _Shot:
        """The fullest shot that fits.

        The total jumps where a border passes from one type to the next. If it jumps past 1, that
        border stays between the two, and its path's access becomes the number to bisect on.
        """
        borders: dict[int, float] = {}
        level, shot = _edge(partial(self.shoot, borders=borders), LOG_RANGE, -LOG_RANGE)

        def with_border(j: int, access: float) -> _Shot:
            return self.shoot(level, borders | {j: access})

        for j in range(1, len(self.costs) if shot.fits else 0):
            left, access = shot.entries[j]
            if left < ROUNDING and with_border(j, access).fits:
                borders[j], shot = _edge(partial(with_border, j), access, 0)
        return shot


def _edge(shoot: Callable[[float], _Shot], good: float, bad: float) -> tuple[float, _Shot]:
    """Bisect to the last value that fits, and return it with its shot."""
    for _ in range(64):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if shoot(middle).fits else (good, middle)
    return good, shoot(good)


def _respond(game: Games, utilities: Floats) -> Floats | None:
    """y_ij if the utilities were fixed at these; None if nobody could bear the highest cost."""
    costs, weights, shares = game.costs[0], game.weights[0], game.shares[0]
    paths = [j for j in np.argsort(-costs, kind="stable") if weights[j] > 0]
    if costs[paths[-1]] > 0:  # the free path is worthless, and takes whoever is left
        paths.append(costs.argmin())
    types = [i for i in np.argsort(-utilities, kind="stable") if shares[i] > 0]
    shot = _Ladder(
        costs[paths].tolist(),
        game.log_marginal(np.zeros_like(costs))[0, paths].tolist(),
        1 / (1 - game.curve_parameter.item()),
        shares[types].tolist(),
        np.maximum(utilities[types], 1e-300).tolist(),
    ).fill()
    if not shot.fits:
        return None
    masses = np.zeros_like(game.preferences[0])
    for kind, j, mass in shot.masses:
        masses[types[kind], paths[j]] = mass
    if weights[paths[-1]] == 0:
        left = shares - masses.sum(axis=1)
        masses[:, paths[-1]] += left * (left > ROUNDING)
    return masses


def _settle(game: Games, utilities: Floats) -> Floats | None:
    """y_ij once the utilities repeat; None if they do not, or are too low for the highest cost."""
    present = game.shares[0] > 0
    least_top = (1 + COST_MARGIN) * game.costs[game.weights > 0].max()
    stride, last_change = np.ones_like(utilities), np.zeros_like(utilities)
    for turn in range(MAX_TURNS):
        # Someone must bear the highest cost, if only until the utilities recover.
        masses = _respond(game, utilities * max(1, least_top / utilities[present].max()))
        if masses is None:
            return None
        change = game.utilities(masses.sum(axis=0))[0] - utilities
        if np.abs(change[present]).max() < SETTLED * game.scale[0]:
            return masses if utilities[present].max() >= least_top else None
        regained = np.minimum(RECOVERY * stride, PATIENCE / max(turn, PATIENCE))
        stride = np.where(change * last_change < 0, stride / 2, regained)
        utilities, last_change = utilities + stride * change, change
    return None


def interior_equilibrium(game: Games) -> Floats:
    """y_ij (m, k) for one game, or NaN.

    Utilities start from the most that each type could get, and then from flows that lean to one of
    the heaviest paths, each of which may favour another type.
    """
    k = game.paths
    leaning = (LEAN * np.eye(k) + (1 - LEAN) / k)[np.argsort(-game.weights[0])[:LEANING_STARTS]]
    for flow in (np.ones(k), *leaning):
        if (masses := _settle(game, game.utilities(flow)[0])) is not None:
            return masses
    return np.full_like(game.preferences[0], np.nan)
