import json

import numpy as np
import pytest

from poicore.errors import ColumnsError
from poicore.geo.city import City
from poicore.geo.geometry import Places, Route, earth_centred, nearest_route
from poicore.geo.los_angeles import PAPER_POIS, boulevards, illustrative_city


def distance_to(route, points):
    """By brute force, to within a few metres."""
    samples = earth_centred(route.along(np.linspace(0, 1, 4000)))
    return np.array(
        [np.linalg.norm(samples - point, axis=1).min() for point in earth_centred(points)]
    )


@pytest.mark.parametrize("route", boulevards(), ids=lambda route: route.name)
def test_a_route_keeps_within_150_metres_of_its_streets(shared, route):
    lines = [
        np.array(feature["geometry"]["coordinates"])[:, ::-1]
        for file, key in (("boulevards", "name"), ("context", "route"))
        for feature in json.loads((shared / "streets" / f"{file}.geojson").read_text())["features"]
        if feature["properties"].get(key) == route.name
    ]
    assert distance_to(Route("", tuple(lines)), route.along(np.linspace(0, 1, 500))).max() < 150


def test_routes_share_their_ends_and_have_10_to_25_waypoints():
    lines = [route.lines[0] for route in boulevards()]
    assert all(10 <= len(line) <= 25 for line in lines)
    assert len({(*line[0], *line[-1]) for line in lines}) == 1


def test_the_nearest_route_agrees_with_brute_force():
    points = np.random.default_rng(0).uniform((34.05, -118.41), (34.1, -118.24), (300, 2))
    distances = np.array([distance_to(route, points) for route in boulevards()])
    nearest, distance = nearest_route(points, boulevards(), 500)
    near = nearest >= 0
    assert distance[near] == pytest.approx(distances.min(axis=0)[near], abs=3)
    assert distance[near] == pytest.approx(distances[nearest, np.arange(300)][near], abs=3)
    assert distances.min(axis=0)[~near].min() > 500


def test_swapped_coordinates_are_noticed_from_the_routes():
    route = Route("A", (np.array([[48.0, 2.0], [48.1, 2.0]]),))
    with pytest.raises(ColumnsError, match="swapped"):
        City.assign((route,), Places(np.array([[2.0, 48.05]]), np.ones(1)), 300).check_orientation()


def test_illustrative_points_are_the_papers_counts():
    assert illustrative_city().counts.tolist() == list(PAPER_POIS)
