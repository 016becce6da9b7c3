"""The search for each point's nearest route."""

import numpy as np
import pytest

from poicore.geo.los_angeles import boulevards
from poicore.geo.stretches import nearest_route
from tests.support.distances import distance_to


def test_the_nearest_route_agrees_with_brute_force():
    points = np.random.default_rng(0).uniform((34.05, -118.41), (34.1, -118.24), (300, 2))
    brute_force = np.array([distance_to(route, points) for route in boulevards()])
    nearest, distance = nearest_route(points, boulevards(), reach=500)
    in_reach = nearest >= 0
    assert distance[in_reach] == pytest.approx(brute_force.min(axis=0)[in_reach], abs=3)
    assert distance[in_reach] == pytest.approx(
        brute_force[nearest, np.arange(300)][in_reach], abs=3
    )
    assert brute_force.min(axis=0)[~in_reach].min() > 500
