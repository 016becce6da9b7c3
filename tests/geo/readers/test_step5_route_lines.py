"""Step 5, for routes: lines are checked, and joined under their names."""

from itertools import pairwise

import numpy as np
import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_routes
from tests.geo.readers.every_format import ROUTE_FILES
from tests.support.sample_files import MILL, collection, shifted_north


def subdivided(line):
    """Return the same line with each of its segments cut into forty."""
    segments = [np.linspace(start, end, 40, endpoint=False) for start, end in pairwise(line)]
    return np.concatenate([*segments, line[-1:]]).tolist()


FINE_MILL = subdivided(MILL)
SHUFFLED_BLOCK_STARTS = np.random.default_rng(0).permutation(np.arange(0, 160, 2))
MILL_DRAWINGS = {
    "out and back in one line": [MILL + MILL[-2::-1]],
    "two carriageways": [MILL, shifted_north(FINE_MILL, 20)[::-1]],
    "overlapping pieces": [FINE_MILL[:100], FINE_MILL[60:]],
    "blocks, shuffled": [FINE_MILL[start : start + 3] for start in SHUFFLED_BLOCK_STARTS],
    "a piece drawn backward": [MILL[1:], MILL[1::-1]],
    "pieces with gaps": [shifted_north(MILL[2:], 5), MILL[:3]],
}


def test_lines_that_share_a_name_are_one_route():
    line = [[2.0, 48.0], [2.0, 48.01]]
    data = collection(
        ("LineString", line, {"name": "A"}),
        ("MultiLineString", [line, line], {"NAME": "A"}),
        ("LineString", line, None),
        ("Point", [1, 2], {}),
    )
    routes, notes = read_routes(data)
    assert [route.name for route in routes] == ["A", "Route 3"]
    assert [round(route.length) for route in routes] == [1112, 1112]
    assert any("not lines: 1" in note for note in notes)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ([[34, -118], [34, -117]], "swapped"),
        ([[4e5, 4e6], [5e5, 4e6]], "projected"),
        ([[1, 2]], "two or more"),
        (None, "two or more"),
        ([[1, None], [1, 2]], "two or more"),
    ],
)
def test_bad_routes(line, cause):
    with pytest.raises(InputError, match=cause):
        read_routes(collection(("LineString", line, {})))


@pytest.mark.parametrize("drawing", MILL_DRAWINGS)
def test_a_street_counts_once_and_runs_from_end_to_end(drawing):
    features = [("LineString", line, {"RouteName": "Mill"}) for line in MILL_DRAWINGS[drawing]]
    (route,), _ = read_routes(collection(*features))
    assert route.name == "Mill"
    assert route.length == pytest.approx(6080, rel=0.01)
    assert np.array(route.ends) == pytest.approx(np.array([[47.31, 8.12], [47.31, 8.18]]), abs=1e-4)


def test_names_that_look_the_same_are_one_route():
    data = collection(
        ("LineString", MILL[:3], {"name": "Rue Café"}),
        ("LineString", MILL[2:], {"name": " Rue\u00a0Cafe\u0301"}),
    )
    routes, _ = read_routes(data)
    assert [route.name for route in routes] == ["Rue Café"]


def test_a_shared_street_is_pointed_out():
    detour = [*MILL[:3], [8.16, 47.34], MILL[-1]]
    data = collection(("LineString", MILL, {"name": "A"}), ("LineString", detour, {"name": "B"}))
    _, notes = read_routes(data)
    # 3.05 km on the same line, and 0.45 km within 40 m as they close in on the destination.
    assert "'B' shares 3.5 km of street with 'A'" in notes[-1]
    _, notes_of_separate_routes = read_routes(ROUTE_FILES["Nom"])
    assert not any("shares" in note for note in notes_of_separate_routes)
