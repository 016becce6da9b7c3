from itertools import pairwise

import numpy as np
import pytest

from poicore.errors import InputError
from poicore.geo.readers.routes import read_routes
from tests.support.sample_files import MILL, ROUTE_FILES, collection, shifted


def finer(line):
    return np.concatenate(
        [np.linspace(a, b, 40, endpoint=False) for a, b in pairwise(line)] + [line[-1:]]
    ).tolist()


MILL_WAYS = {
    "out and back in one line": [MILL + MILL[-2::-1]],
    "two carriageways": [MILL, shifted(finer(MILL), 20)[::-1]],
    "overlapping pieces": [finer(MILL)[:100], finer(MILL)[60:]],
    "blocks, shuffled": [
        finer(MILL)[at : at + 3]
        for at in np.random.default_rng(0).permutation(np.arange(0, 160, 2))
    ],
    "a piece drawn backward": [MILL[1:], MILL[1::-1]],
    "pieces with gaps": [shifted(MILL[2:], 5), MILL[:3]],
}


def test_lines_that_share_a_name_are_one_route():
    line = [[2.0, 48.0], [2.0, 48.01]]
    routes, notes = read_routes(
        collection(
            ("LineString", line, {"name": "A"}),
            ("MultiLineString", [line, line], {"NAME": "A"}),
            ("LineString", line, None),
            ("Point", [1, 2], {}),
        )
    )
    assert [(route.name, round(route.length)) for route in routes] == [
        ("A", 1112),
        ("Route 3", 1112),
    ]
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


@pytest.mark.parametrize("kind", MILL_WAYS)
def test_a_street_counts_once_and_runs_from_end_to_end(kind):
    (route,), _ = read_routes(
        collection(*(("LineString", line, {"RouteName": "Mill"}) for line in MILL_WAYS[kind]))
    )
    assert (route.name, route.length) == ("Mill", pytest.approx(6080, rel=0.01))
    assert np.array(route.ends) == pytest.approx(np.array([[47.31, 8.12], [47.31, 8.18]]), abs=1e-4)


@pytest.mark.parametrize("kind", ROUTE_FILES)
def test_routes_in_every_format(kind):
    routes, _ = read_routes(ROUTE_FILES[kind])
    assert {route.name: route.length for route in routes} == pytest.approx(
        {"Mill": 6080, "Ridge": 7713}, rel=0.01
    )
    assert all(route.lines[0][0].tolist() == [47.31, 8.12] for route in routes)


def test_names_that_look_the_same_are_one_route():
    names = "Rue Café", " Rue\u00a0Cafe\u0301"
    pieces = zip((MILL[:3], MILL[2:]), names, strict=True)
    routes, _ = read_routes(collection(*(("LineString", line, {"name": n}) for line, n in pieces)))
    assert [route.name for route in routes] == ["Rue Café"]


def test_a_shared_street_is_pointed_out():
    detour = [*MILL[:3], [8.16, 47.34], MILL[-1]]
    _, notes = read_routes(
        collection(("LineString", MILL, {"name": "A"}), ("LineString", detour, {"name": "B"}))
    )
    # 3.05 km on the same line, and 0.45 km within 40 m as they close in on the destination.
    assert "'B' shares 3.5 km of street with 'A'" in notes[-1]
    assert not any("shares" in note for note in read_routes(ROUTE_FILES["Nom"])[1])
