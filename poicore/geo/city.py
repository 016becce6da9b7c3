"""Places shared out among routes, and the paths of the game that they make."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from poicore.arrays import Floats, Ints
from poicore.errors import ColumnsError, InputError
from poicore.geo.geometry import Bounds, Places, Route, bounds_of, inside, nearest_route
from poicore.scenario import Path

DEFAULT_REACH = 300  # metres
MAX_REACH = 5000
DEFAULT_MAX_COST = 50
MIN_POIS = 2  # the coverage curve needs more than one


def costs_by_length(routes: Sequence[Route]) -> list[float]:
    """0 for the shortest route and the default maximum for the longest, in proportion between."""
    extra = np.array([round(route.length) for route in routes], dtype=float)
    extra -= extra.min()
    return list((DEFAULT_MAX_COST * extra / (extra.max() or 1)).round(1).tolist())


@dataclass(frozen=True, eq=False)
class City:
    routes: tuple[Route, ...]
    places: Places
    nearest: Ints  # each place's nearest route
    distance: Floats  # to it, in metres; infinite for a place that no route may have
    reach: float
    box: Bounds | None = None  # outside which no place counts
    credit: str = ""  # for its places

    @classmethod
    def assign(
        cls, routes: tuple[Route, ...], places: Places, reach: float, box: Bounds | None = None
    ) -> "City":
        """Give each place in the box to the nearest route within `reach` metres."""
        nearest, distance = nearest_route(places.points, routes, reach)
        if box:
            distance[~inside(places.points, box)] = np.inf
        return cls(routes, places, nearest, distance, reach, box)

    def within(self, reach: float) -> "City":
        """The same city with a shorter reach."""
        return replace(self, reach=reach)

    @cached_property
    def counts(self) -> Floats:
        """N_j."""
        near = self.distance <= self.reach
        totals = np.bincount(self.nearest[near], self.places.weights[near], len(self.routes))
        return totals.astype(float)

    def paths(self) -> list[Path]:
        if len(self.routes) < 2:
            raise InputError("a game needs at least two paths")
        if not self.counts.any():
            raise InputError("no PoI is near a path: widen the distance, or check both files")
        rows = zip(self.routes, costs_by_length(self.routes), self.counts.tolist(), strict=True)
        return [Path(route.name, cost, max(count, MIN_POIS)) for route, cost, count in rows]

    def per_route(self) -> dict[str, float]:
        return dict(zip((route.name for route in self.routes), self.counts.tolist(), strict=True))

    def check_orientation(self) -> None:
        """Refuse places that are near the routes only with latitude and longitude exchanged."""
        if not (self.distance <= self.reach).any():
            exchanged = self.places.points[:: len(self.nearest) // 5000 + 1, ::-1]
            if (nearest_route(exchanged, self.routes, self.reach)[0] >= 0).any():
                raise ColumnsError(
                    "latitude and longitude look swapped, either here or in the routes, "
                    "where GeoJSON puts longitude first"
                )

    def to_draw(self, most: int) -> Ints:
        """At most this many of the places around the routes, in a fixed random order."""
        south, west, north, east = self.bounds
        margin = max(north - south, east - west, 0.05)
        around = inside(
            self.places.points, (south - margin, west - margin, north + margin, east + margin)
        )
        return np.random.default_rng(0).permutation(np.flatnonzero(around))[:most]

    @cached_property
    def bounds(self) -> Bounds:
        """Of the routes."""
        return bounds_of(np.concatenate([line for route in self.routes for line in route.lines]))

    @property
    def ends(self) -> tuple[Floats, Floats]:
        """The origin and the destination: the two ends of the first route."""
        return self.routes[0].ends
