"""What the mechanisms that limit access have in common: how their equilibria are found."""

from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from poicore.arrays import Floats, Ints, log, normalised
from poicore.equilibria.logit_path import logit_limit
from poicore.equilibria.two_path_enumeration import RestPoint, rest_points
from poicore.games import Games, PathOrder
from poicore.mechanisms.base import Mechanism, Proposal

# Restarts for a lost logit path. A prior is in logs, so a tilt of 5 favours a path e⁵ to 1.
SECOND_FREE_PATH = -200.0  # all but shuts a free path that ties with an earlier one
TILT_ANGLE = 2.4  # the golden angle: its multiples' cosines never repeat, so they break every tie
SLIGHT_TILT = 1e-3
STRONG_TILT = 5

# Starts of the search for the worst and the best.
SEARCHED_PATHS, TOWARD_ONE_PATH = 6, 25  # so many of the heaviest paths each get a start
TOWARD_COST = (-20, 10)  # times a path's cost over the mean: to the cheap, and to the costly
NEARLY_EMPTY = 1e-12  # the others' prior in the start on the cheapest paths


class AccessMechanism(Mechanism):
    """Sets γ_j and charges nothing. Works on `ranked`: the games in the paper's path order."""

    def __init__(self, games: Games) -> None:
        super().__init__(games)
        self.order = PathOrder.of_the_paper(games)
        self.ranked = self.order.apply_to_games(games)

    @abstractmethod
    def smooth_access(
        self, games: Games, rows: Ints, odds: Floats, log_flow: Floats, flow_change: Floats
    ) -> tuple[Floats, Floats]:
        """The rule and its derivative, for the logit path: see `SmoothAccess`."""

    @abstractmethod
    def lead(self, row: int, flow: Floats) -> Floats:
        """With two paths: γ_1 − γ_2 in one game, at each given flow on the costlier path."""

    @abstractmethod
    def corners(self) -> list[Proposal]:
        """Candidates with nearly every path empty, which the logit path can miss."""

    def shortcut(self) -> tuple[Floats, Floats]:
        """Ranked y_ij and splits for the games that need no logit path; NaN for the others."""
        return self._blank()

    def fallbacks(self, rows: Ints) -> Iterator[Proposal]:
        """Candidates, needed only for these games, whose logit path was lost from every start."""
        yield from self.corners()

    def typical(self) -> Proposal:
        """The limit of the logit quantal response equilibrium, followed from an even split."""
        flows, split = self.shortcut()
        method = np.full(len(self.games), "type sorting", dtype=object)
        for name, prior, caution in self._starts():
            profile = Proposal(self.order.undo(flows), split, method)
            rows = np.flatnonzero(~self.check(profile).certified)
            if not len(rows):
                return profile
            limit = logit_limit(self.ranked, self.smooth_access, rows, prior[rows], caution)
            (flows[rows], split[rows]), method[rows] = limit, name

        profile = Proposal(self.order.undo(flows), split, method)
        lost = ~self.check(profile).certified
        for candidate in self.fallbacks(np.flatnonzero(lost)):
            profile.flow_by_type[lost], method[lost] = (
                candidate.flow_by_type[lost],
                candidate.method,
            )
            if candidate.split is not None:
                split[lost] = candidate.split[lost]
            lost = ~self.check(profile).certified
            if not lost.any():
                break
        return profile

    def _starts(self) -> Iterator[tuple[str, Floats, float]]:
        """A method's name, a log prior (B, k) and a caution: the even split, then restarts."""
        even, restart = np.zeros_like(self.ranked.costs), "logit path, restarted"
        yield "logit path", even, 1
        # With two free paths the last flows can drain too slowly to follow; this hurries them.
        free = self.ranked.costs == 0
        yield restart, SECOND_FREE_PATH * (free & (free.cumsum(axis=1) > 1)), 2
        # Symmetry can put a fork in the path, and a tilt picks one side.
        tilt = even + np.cos(TILT_ANGLE * np.arange(self.games.paths))
        yield restart, SLIGHT_TILT * tilt, 3
        yield restart, STRONG_TILT * tilt, 1.5

    def rivals(self) -> list[Proposal]:
        return self.corners() + (self._enumerated if self.games.paths == 2 else self._search())

    def quick_rivals(self) -> list[Proposal]:
        return [self.typical(), *self.corners()]

    def rest_points(self, row: int) -> list[RestPoint]:
        """With two paths: the equilibria of one game."""
        return rest_points(self.ranked.take([row]), lambda flow: self.lead(row, flow))

    def _blank(self) -> tuple[Floats, Floats]:
        count, types, paths = self.games.preferences.shape
        return np.full((count, types, paths), np.nan), np.full((count, paths - 1), np.nan)

    def _profile(self, ranked_flows: Floats, split: Floats, method: str) -> Proposal:
        return Proposal(self.order.undo(ranked_flows), split, method)

    @cached_property
    def _enumerated(self) -> list[Proposal]:
        """The first rest point of each game, then the second, and so on; NaN past its last."""
        points = [self.rest_points(row) for row in range(len(self.games))]
        layers = [self._blank() for _ in range(max(map(len, points)))]
        for row, shares in enumerate(self.games.shares):
            for (flows, split), point in zip(layers, points[row], strict=False):
                flows[row] = np.column_stack([point.riders, shares - point.riders])
                split[row] = point.flow
        return [self._profile(*layer, "two-path enumeration") for layer in layers]

    def _search(self) -> list[Proposal]:
        """Logit paths from starts that lean hard toward one path, or by cost."""
        count, paths = self.games.costs.shape
        costs = self.ranked.costs
        priors = [
            *(np.tile(TOWARD_ONE_PATH * one, (count, 1)) for one in np.eye(paths)[:SEARCHED_PATHS]),
            log(normalised(costs == 0) + NEARLY_EMPTY),
            *(lean * (normalised(costs) * paths) for lean in TOWARD_COST),
        ]
        rows = np.tile(np.arange(count), len(priors))
        flows, split = logit_limit(self.ranked, self.smooth_access, rows, np.concatenate(priors))
        pairs = zip(np.split(flows, len(priors)), np.split(split, len(priors)), strict=True)
        return [self._profile(*pair, "logit path, lopsided start") for pair in pairs]
