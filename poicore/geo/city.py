"""Places shared out among routes, and the paths of the game that they make."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from poicore.arrays import Floats, Ints
from poicore.errors import ColumnsError, InputError
from poicore.geo.geometry import Bounds, Places, Route, bounds_of, inside
from poicore.geo.stretches import nearest_route
from poicore.scenario import Path

# The reach is how far from a route, in metres, a place may be and still count for it.
DEFAULT_REACH = 300
MAX_REACH = 5000
DEFAULT_MAX_COST = 50  # of the longest route
MIN_POIS = 2  # on a path; the coverage curve needs more than one
MAX_SWAP_SAMPLE = 5000  # places that are tried with latitude and longitude swapped
MIN_DRAWING_MARGIN = 0.05  # degrees around the routes


def costs_by_length(routes: Sequence[Route]) -> list[float]:
    """Each route's cost, in proportion to its extra length: from 0 to `DEFAULT_MAX_COST`."""
    lengths = np.array([round(route.length) for route in routes], dtype=float)
    extra_lengths = lengths - lengths.min()
    if extra_lengths.max() == 0:
        return [0.0 for _ in routes]
    costs = DEFAULT_MAX_COST * extra_lengths / extra_lengths.max()
    return list(costs.round(1).tolist())


@dataclass(frozen=True, eq=False)
class City:
    """Routes, and places that each count for the nearest route if it is within reach."""

    routes: tuple[Route, ...]
    places: Places
    nearest: Ints  # the index of each place's nearest route; −1 if none was in reach
    distance: Floats  # to it, in metres; infinite for a place that no route may have
    reach: float  # metres
    box: Bounds | None = None  # outside which no place counts
    credit: str = ""  # the attribution to show with the places

    @classmethod
    def assign(
        cls, routes: tuple[Route, ...], places: Places, reach: float, box: Bounds | None = None
    ) -> "City":
        """A city in which each place in the box goes to the nearest route within `reach` metres."""
        nearest, distance = nearest_route(places.points, routes, reach)
        if box:
            distance[~inside(places.points, box)] = np.inf
        return cls(routes, places, nearest, distance, reach, box)

    def with_reach(self, reach: float) -> "City":
        """The same city with a shorter reach. A longer one than it was built with adds no place."""
        return replace(self, reach=reach)

    @cached_property
    def counts(self) -> Floats:
        """The number of PoIs that count for each route: the paper's N_j."""
        in_reach = self.distance <= self.reach
        totals = np.bincount(
            self.nearest[in_reach],
            weights=self.places.weights[in_reach],
            minlength=len(self.routes),
        )
        return totals.astype(float)

    def paths(self) -> list[Path]:
        """The game's path for each route. Raises InputError if the city cannot make a game."""
        if len(self.routes) < 2:
            raise InputError("a game needs at least two paths")
        if not self.counts.any():
            raise InputError("no PoI is near a path. Widen the distance, or check your files")
        rows = zip(self.routes, costs_by_length(self.routes), self.counts.tolist(), strict=True)
        return [Path(route.name, cost, max(count, MIN_POIS)) for route, cost, count in rows]

    def counts_by_name(self) -> dict[str, float]:
        """The number of PoIs that count for each route, by the route's name."""
        names = [route.name for route in self.routes]
        return dict(zip(names, self.counts.tolist(), strict=True))

    def check_orientation(self) -> None:
        """Raise ColumnsError if places are in reach only with latitude and longitude swapped."""
        if (self.distance <= self.reach).any():
            return
        stride = len(self.nearest) // MAX_SWAP_SAMPLE + 1
        swapped_sample = self.places.points[::stride, ::-1]
        nearest, _ = nearest_route(swapped_sample, self.routes, self.reach)
        if (nearest >= 0).any():
            raise ColumnsError(
                "latitude and longitude look swapped, either in this file or in the routes "
                "(GeoJSON puts the longitude first)"
            )

    def sample_places(self, max_count: int) -> Ints:
        """The indices of at most this many places around the routes, in a fixed random order."""
        south, west, north, east = self.bounds
        margin = max(north - south, east - west, MIN_DRAWING_MARGIN)
        surroundings = (south - margin, west - margin, north + margin, east + margin)
        nearby = np.flatnonzero(inside(self.places.points, surroundings))
        return np.random.default_rng(0).permutation(nearby)[:max_count]

    @cached_property
    def bounds(self) -> Bounds:
        """The smallest box that holds all the routes."""
        lines = [line for route in self.routes for line in route.lines]
        return bounds_of(np.concatenate(lines))

    @property
    def ends(self) -> tuple[Floats, Floats]:
        """The origin and the destination: the two ends of the first route."""
        return self.routes[0].ends
