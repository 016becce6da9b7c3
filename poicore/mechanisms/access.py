"""What the mechanisms that limit access have in common: how their equilibria are found."""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from poicore.arrays import Floats, Ints, log, normalised
from poicore.equilibria.logit import logit_limit
from poicore.equilibria.two_paths import RestPoint, rest_points
from poicore.games import Games, PathOrder
from poicore.mechanisms.base import Mechanism, Profile


class AccessMechanism(Mechanism):
    """Sets γ_j and charges nothing. Works on `ranked`: the games in the paper's path order."""

    def __init__(self, games: Games) -> None:
        super().__init__(games)
        self.order = PathOrder.of_the_paper(games)
        self.ranked = self.order.games(games)

    @abstractmethod
    def smooth_access(
        self, games: Games, rows: Ints, odds: Floats, log_flow: Floats, flow_change: Floats
    ) -> tuple[Floats, Floats]:
        """The rule and its derivative, for the logit path: see `SmoothAccess`."""

    @abstractmethod
    def lead(self, row: int, flow: Floats) -> Floats:
        """With two paths: γ_1 − γ_2 in one game, at each given flow on the costlier path."""

    @abstractmethod
    def corners(self) -> list[Profile]:
        """Candidates with nearly every path empty, which the logit path can miss."""

    def shortcut(self) -> tuple[Floats, Floats]:
        """Ranked y_ij and splits for the games that need no logit path; NaN for the others."""
        return self._blank()

    def typical(self) -> Profile:
        """The limit of the logit equilibrium, followed from an even split."""
        flows, split = self.shortcut()
        for prior, caution in self._starts():
            rows = np.flatnonzero(~self.check(self._profile(flows, split)).certified)
            if not len(rows):
                return self._profile(flows, split)
            found = logit_limit(self.ranked, self.smooth_access, rows, prior[rows], caution)
            flows[rows], split[rows] = found
        profile = self._profile(flows, split)
        for corner in self.corners():
            lost = ~self.check(profile).certified
            profile.flow_by_type[lost] = corner.flow_by_type[lost]
            if corner.split is not None:
                split[lost] = corner.split[lost]
        return profile

    def _starts(self) -> Iterator[tuple[Floats, float]]:
        """The even split, then nearby starts for the rare game whose path is lost."""
        even = np.zeros_like(self.ranked.costs)
        yield even, 1
        # With two free paths the last flows can drain too slowly to follow; this hurries them.
        free = self.ranked.costs == 0
        yield -200.0 * (free & (free.cumsum(axis=1) > 1)), 2
        # Symmetry can put a fork in the path, and a tilt picks one side.
        tilt = even + np.cos(2.4 * np.arange(self.games.paths))
        yield 1e-3 * tilt, 3
        for lean in (-2, 5, -12):
            yield lean * tilt, 1.5

    def rivals(self) -> list[Profile]:
        return self.corners() + (self._enumerate() if self.games.paths == 2 else self._search())

    def rest_points(self, row: int) -> list[RestPoint]:
        """With two paths: the equilibria of one game."""
        return rest_points(self.ranked.take([row]), lambda flow: self.lead(row, flow))

    def _blank(self) -> tuple[Floats, Floats]:
        count, types, paths = self.games.preferences.shape
        return np.full((count, types, paths), np.nan), np.full((count, paths - 1), np.nan)

    def _profile(self, ranked_flows: Floats, split: Floats) -> Profile:
        return Profile(self.order.undo(ranked_flows), split)

    def _enumerate(self) -> list[Profile]:
        points = [self.rest_points(row) for row in range(len(self.games))]
        found = [self._blank() for _ in range(max(map(len, points)))]
        for row, shares in enumerate(self.games.shares):
            for (flows, split), point in zip(found, points[row], strict=False):
                flows[row] = np.column_stack([point.riders, shares - point.riders])
                split[row] = point.flow
        return [self._profile(*pair) for pair in found]

    def _search(self) -> list[Profile]:
        """Logit paths from starts that lean hard toward one path, or toward the cheap ones."""
        count, paths = self.games.costs.shape
        costs = self.ranked.costs
        leaning = [np.tile(25 * start, (count, 1)) for start in np.eye(paths)[:6]]
        cheapest, relative = log(normalised(costs == 0) + 1e-12), normalised(costs) * paths
        priors = np.concatenate([*leaning, cheapest, -20 * relative, 10 * relative])
        starts = len(priors) // count
        rows = np.tile(np.arange(count), starts)
        flows, split = logit_limit(self.ranked, self.smooth_access, rows, priors)
        pairs = zip(np.split(flows, starts), np.split(split, starts), strict=True)
        return [self._profile(*pair) for pair in pairs]
