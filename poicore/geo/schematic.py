"""Routes for paths that have no place on a map."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from poicore.geo.city import City
from poicore.geo.geometry import Places, Route

_HALF_WIDTH, _HALF_HEIGHT = 0.08, 0.024  # degrees, at the equator, where they are square
_NOWHERE = Places(np.empty((0, 2)), np.empty(0))


@lru_cache(maxsize=16)
def schematic(names: tuple[str, ...]) -> City:
    """Lanes side by side, which part at the origin and meet at the destination."""
    along = np.linspace(-1, 1, 41)
    lanes = np.linspace(1, -1, len(names)) * _HALF_HEIGHT * min(1, 0.3 * len(names))
    routes = tuple(
        Route(name, (np.column_stack([lane * (1 - along**6), _HALF_WIDTH * along]),))
        for name, lane in zip(names, lanes, strict=True)
    )
    return without_places(routes)


def without_places(routes: tuple[Route, ...]) -> City:
    """A city that has only these routes."""
    return City(routes, _NOWHERE, np.empty(0, dtype=np.intp), np.empty(0), 0)


def routes_for(city: City, names: Sequence[str]) -> list[Route]:
    """The route of each name. A name with none gets a plain arc, to mark it as hypothetical."""
    known = {route.name: route for route in city.routes}
    start, end = city.ends
    steps, missing = np.linspace(0, 1, 25)[:, None], sum(name not in known for name in names)
    sideways = np.array([end[1] - start[1], start[0] - end[0]]) * 4 * steps * (1 - steps)
    bulges = ((-1) ** n * (0.06 + 0.09 * n / missing) for n in range(1, missing + 1))
    return [
        known.get(name) or Route(name, (start + steps * (end - start) + next(bulges) * sideways,))
        for name in names
    ]
