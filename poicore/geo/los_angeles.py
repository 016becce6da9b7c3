"""The paper's Los Angeles: six boulevards from Beverly Hills to Chinatown."""

import csv
from functools import cache

import numpy as np

from poicore.files.folders import SHIPPED_DATA
from poicore.geo.city import City, costs_by_length
from poicore.geo.geometry import Places, Route
from poicore.scenario import Path

PAPER_POIS = (3875, 3426, 2933, 2116, 3258, 2116)  # N_j, in the order of the routes
PAPER_USERS = 2000  # M
PAPER_BOX = (34.06028, -118.40500, 34.09972, -118.24111)  # south, west, north, east
END_NAMES = ("Beverly Hills", "Chinatown")  # the names of the origin and the destination
MAX_SCATTER = 0.003  # degrees, each way, between an illustrative point and its route


@cache
def boulevards() -> tuple[Route, ...]:
    """The six routes, read from the waypoints in data/la_routes.csv."""
    waypoints: dict[str, list[tuple[float, float]]] = {}
    with (SHIPPED_DATA / "la_routes.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            point = (float(row["latitude"]), float(row["longitude"]))
            waypoints.setdefault(row["route"], []).append(point)
    return tuple(Route(name, lines=(np.array(points),)) for name, points in waypoints.items())


@cache
def paper_paths() -> tuple[Path, ...]:
    """The boulevards as paths, with the paper's PoI counts and costs that follow their lengths."""
    rows = zip(boulevards(), costs_by_length(boulevards()), PAPER_POIS, strict=True)
    return tuple(Path(route.name, cost, pois) for route, cost, pois in rows)


@cache
def illustrative_city() -> City:
    """The boulevards, each with the paper's number of PoIs at seeded, meaningless positions."""
    rng = np.random.default_rng(0)
    points_by_route = [
        route.along(rng.random(count))
        for route, count in zip(boulevards(), PAPER_POIS, strict=True)
    ]
    points = np.concatenate(points_by_route)
    points += rng.uniform(-MAX_SCATTER, MAX_SCATTER, points.shape)
    # Each point counts for the route that it was drawn on, even if another is nearer.
    return City(
        routes=boulevards(),
        places=Places(points, weights=np.ones(len(points))),
        nearest=np.repeat(np.arange(len(PAPER_POIS)), PAPER_POIS),
        distance=np.zeros(len(points)),
        reach=0,
    )
