"""Made-up routes, to draw paths that have no place on a map."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from poicore.geo.city import City
from poicore.geo.geometry import Places, Route

# The lanes lie on the equator, where a degree is as wide as it is high.
HALF_WIDTH = 0.08  # degrees
HALF_HEIGHT = 0.024
HEIGHT_PER_LANE = 0.3  # as a fraction of the full height, so that a few lanes stay close together
LANE_VERTICES = 41

# An arc's bulge is a fraction of the distance from the origin to the destination.
MIN_BULGE = 0.06
BULGE_RANGE = 0.09  # the last arc bulges by this much more
ARC_VERTICES = 25

_NO_PLACES = Places(points=np.empty((0, 2)), weights=np.empty(0))


@lru_cache(maxsize=16)
def schematic_city(names: tuple[str, ...]) -> City:
    """A city with one lane for each name, side by side from one origin to one destination."""
    x = np.linspace(-1, 1, LANE_VERTICES)
    longitudes = HALF_WIDTH * x
    lane_shape = 1 - x**6  # flat in the middle, and 0 at both ends
    height_used = min(1, HEIGHT_PER_LANE * len(names))
    lane_latitudes = np.linspace(1, -1, len(names)) * HALF_HEIGHT * height_used
    routes = []
    for name, latitude in zip(names, lane_latitudes, strict=True):
        line = np.column_stack([latitude * lane_shape, longitudes])
        routes.append(Route(name, lines=(line,)))
    return without_places(tuple(routes))


def without_places(routes: tuple[Route, ...]) -> City:
    """A city that has these routes and no places."""
    return City(
        routes, _NO_PLACES, nearest=np.empty(0, dtype=np.intp), distance=np.empty(0), reach=0
    )


def routes_for(city: City, names: Sequence[str]) -> list[Route]:
    """The city's route of each name. A name with none gets a plain arc, to mark it as made up."""
    route_by_name = {route.name: route for route in city.routes}
    origin, destination = city.ends
    arc_count = sum(name not in route_by_name for name in names)
    progress = np.linspace(0, 1, ARC_VERTICES)[:, None]
    straight_line = origin + progress * (destination - origin)
    perpendicular = np.array([destination[1] - origin[1], origin[0] - destination[0]])
    # A parabola that is 0 at both ends, and the whole of `perpendicular` in the middle.
    parabola = perpendicular * 4 * progress * (1 - progress)

    routes = []
    arc_number = 0
    for name in names:
        if name in route_by_name:
            routes.append(route_by_name[name])
            continue
        # The arcs take turns on the two sides, each wider than the last.
        arc_number += 1
        side = (-1) ** arc_number
        bulge = side * (MIN_BULGE + BULGE_RANGE * arc_number / arc_count)
        routes.append(Route(name, lines=(straight_line + bulge * parabola,)))
    return routes
