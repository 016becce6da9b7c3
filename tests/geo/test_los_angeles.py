"""The six boulevards, and the illustrative points beside them."""

import json

import numpy as np
import pytest

from poicore.geo.geometry import Route
from poicore.geo.los_angeles import PAPER_POIS, boulevards, illustrative_city
from tests.support.distances import distance_to


@pytest.mark.parametrize("route", boulevards(), ids=lambda route: route.name)
def test_a_route_keeps_within_150_metres_of_its_streets(shared, route):
    lines = []
    for file_name, name_key in (("boulevards.geojson", "name"), ("context.geojson", "route")):
        collection = json.loads((shared / "streets" / file_name).read_text())
        for feature in collection["features"]:
            if feature["properties"].get(name_key) == route.name:
                longitude_first = np.array(feature["geometry"]["coordinates"])
                lines.append(longitude_first[:, ::-1])
    streets = Route("", tuple(lines))
    points_on_route = route.along(np.linspace(0, 1, 500))
    assert distance_to(streets, points_on_route).max() < 150


def test_routes_share_their_ends_and_have_10_to_25_waypoints():
    lines = [route.lines[0] for route in boulevards()]
    assert all(10 <= len(line) <= 25 for line in lines)
    distinct_ends = {(*line[0], *line[-1]) for line in lines}
    assert len(distinct_ends) == 1


def test_illustrative_points_are_the_papers_counts():
    assert illustrative_city().counts.tolist() == list(PAPER_POIS)
