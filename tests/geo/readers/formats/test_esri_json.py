"""Esri JSON: its multipoints, paths and rings."""

import pytest

from poicore.geo.readers import read_pois
from tests.support.sample_files import MILL, PLACES, as_json, route_lengths


def esri_file(geometry, **attributes):
    """Return a file of one Esri feature."""
    return as_json({"features": [{"attributes": attributes, "geometry": geometry}]})


def test_a_multipoint_shares_its_count():
    poi_file = read_pois(esri_file({"points": [[lon, lat] for lat, lon in PLACES]}, count=6))
    assert poi_file.places.points.tolist() == PLACES
    assert poi_file.places.weights.tolist() == [2, 2, 2]


def test_paths_are_a_route():
    assert route_lengths(esri_file({"paths": [MILL[:3], MILL[2:]]}, name="Mill")) == {"Mill": 6080}


def test_rings_are_one_place():
    poi_file = read_pois(esri_file({"rings": [[*MILL, MILL[0]]]}))
    assert poi_file.places.points.tolist() == [pytest.approx([47.316, 8.15])]
