import json

import numpy as np
import pytest

from poicore.geo.geometry import Route
from poicore.geo.los_angeles import PAPER_POIS, boulevards, illustrative_city
from tests.support.distances import distance_to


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


def test_illustrative_points_are_the_papers_counts():
    assert illustrative_city().counts.tolist() == list(PAPER_POIS)
