"""GeoJSON: members that are not its own, and geometries of many positions or of none."""

import pytest

from poicore.geo.readers import read_pois
from tests.support.sample_files import (
    FAR_FEATURE,
    MILL_AMONG_STRAYS,
    PLACE_FEATURES,
    PLACE_GEOMETRIES,
    PLACES,
    as_json,
    collection,
    route_lengths,
)

WITH_FOREIGN_MEMBERS = {
    "members of features": [
        {"features": [FAR_FEATURE], "routes": [], **feature} for feature in PLACE_FEATURES
    ],
    "members in capitals": [
        {**feature, "Geometry": None, "TYPE": "shop"} for feature in PLACE_FEATURES
    ],
    "members of geometries": [
        {**point, "geometry": None, "geometries": PLACE_GEOMETRIES} for point in PLACE_GEOMETRIES
    ],
}


def assert_holds_the_places(document):
    poi_file = read_pois(as_json(document))
    assert poi_file.places.points.tolist() == PLACES
    assert poi_file.skipped == 0


@pytest.mark.parametrize("name", WITH_FOREIGN_MEMBERS)
def test_foreign_members_of_records_are_passed_over(name):
    assert_holds_the_places(WITH_FOREIGN_MEMBERS[name])


@pytest.mark.parametrize("key", ["routes", "trip", "elements", "data", "points", "geometry", "x"])
@pytest.mark.parametrize(
    "value", ["a", [[1.5, 2.5]], [FAR_FEATURE], [{"legs": []}], {"features": [FAR_FEATURE]}]
)
def test_foreign_members_are_passed_over(key, value):
    geometries = {"type": "GeometryCollection", "geometries": PLACE_GEOMETRIES}
    one_feature = {"type": "Feature", "geometry": geometries}
    many_features = {"type": "FeatureCollection", "features": PLACE_FEATURES}
    for document in (many_features, one_feature):
        # The foreign member comes first, and then last. It never replaces one of the document's.
        assert_holds_the_places({key: value} | document)
        assert_holds_the_places(document | {key: value} | document)


def test_a_multipoints_count_is_divided_and_empty_geometries_are_listed():
    data = collection(
        ("MultiPoint", [[lon, lat] for lat, lon in PLACES], {"count": 12}),
        ("Point", [], {}),
        ("Point", [0, 0], {"count": 1}),
    )
    poi_file = read_pois(data)
    assert poi_file.places.weights.tolist() == [4, 4, 4]
    assert [number for number, _ in poi_file.problems] == [2, 3]


def test_lone_points_and_empty_lines_are_passed_over():
    data = collection(("MultiLineString", MILL_AMONG_STRAYS, {"name": "Mill"}))
    assert route_lengths(data) == {"Mill": 6080}
