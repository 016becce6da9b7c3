import numpy as np
import pytest

from poicore.geo.geometry import nearest_route
from poicore.geo.los_angeles import boulevards
from tests.support.distances import distance_to


def test_the_nearest_route_agrees_with_brute_force():
    points = np.random.default_rng(0).uniform((34.05, -118.41), (34.1, -118.24), (300, 2))
    distances = np.array([distance_to(route, points) for route in boulevards()])
    nearest, distance = nearest_route(points, boulevards(), 500)
    near = nearest >= 0
    assert distance[near] == pytest.approx(distances.min(axis=0)[near], abs=3)
    assert distance[near] == pytest.approx(distances[nearest, np.arange(300)][near], abs=3)
    assert distances.min(axis=0)[~near].min() > 500
