"""The paper's Los Angeles: six boulevards from Beverly Hills to Chinatown."""

import csv
from functools import cache

import numpy as np

from poicore.files.locations import DATA
from poicore.geo.city import City, costs_by_length
from poicore.geo.geometry import Places, Route
from poicore.scenario import Path

PAPER_POIS = (3875, 3426, 2933, 2116, 3258, 2116)  # N_j, in the order of the routes
PAPER_USERS = 2000
PAPER_BOX = (34.06028, -118.40500, 34.09972, -118.24111)
ENDS = ("Beverly Hills", "Chinatown")


@cache
def boulevards() -> tuple[Route, ...]:
    lines: dict[str, list[tuple[float, float]]] = {}
    with (DATA / "la_routes.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            point = float(row["latitude"]), float(row["longitude"])
            lines.setdefault(row["route"], []).append(point)
    return tuple(Route(name, (np.array(line),)) for name, line in lines.items())


@cache
def paper_paths() -> tuple[Path, ...]:
    """The paper's PoI counts, with costs that follow the routes' lengths."""
    rows = zip(boulevards(), costs_by_length(boulevards()), PAPER_POIS, strict=True)
    return tuple(Path(route.name, cost, pois) for route, cost, pois in rows)


@cache
def illustrative_city() -> City:
    """The paper's counts as seeded points beside the routes. The positions mean nothing."""
    random = np.random.default_rng(0)
    route_of = np.repeat(np.arange(len(PAPER_POIS)), PAPER_POIS)
    points = np.concatenate(
        [route.along(random.random(n)) for route, n in zip(boulevards(), PAPER_POIS, strict=True)]
    )
    points += random.uniform(-0.003, 0.003, points.shape)
    return City(
        boulevards(), Places(points, np.ones(len(points))), route_of, np.zeros(len(points)), 0
    )
