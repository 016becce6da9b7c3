"""From drawn lines to routes: their ends, and the streets that they share."""

import numpy as np
import pytest

from poicore.geo import route_tracing
from poicore.geo.city import City
from poicore.geo.geometry import Places


def line(*points):
    """Positions from metres east and north of a spot in a town."""
    return np.array([(52.6 + north / 111_195, 9.4 + east / 67_537) for east, north in points])


# A U-shaped route, and a short side street off its top.
U = [(0, 0), (0, 3000), (500, 3000), (1000, 3000), (1000, 0)]
SPUR = [(500, 3000), (500, 3100)]
# For each way of drawing it: the lines as drawn, and the course whose ends the route must have.
DRAWINGS = {
    "a turn-back at the top of a U": ([[*U[:2], *SPUR, *U[2:]]], U),
    "a long one": ([[*U[:3], (500, 4500), *U[2:]]], U),
    "one in two lines": ([[*U[:2], *SPUR], [SPUR[1], *U[2:]]], U),
    "a stub of its own": ([U, SPUR], U),
    "one just before the end": ([[*U[:4], (1000, 100), (1300, 100), (1000, 100), U[4]]], U),
    "one just after the start": ([[U[0], (0, 100), (-300, 100), (0, 100), *U[1:]]], U),
    "one at the end too": ([[*U[:2], *SPUR, *U[2:], (1000, 150)]], U),
    "one at the start too": ([[(0, 150), *U[:2], *SPUR, *U[2:]]], U),
    "out and back": ([[*U[:2], *SPUR, *U[2:], *U[::-1]]], U),
    "with a gap": ([[*U[:2], *SPUR, U[2]], [(800, 3000), *U[3:]]], U),
    "halves that meet": ([U[:3], U[:1:-1]], U),
    "the other half first": ([U[:1:-1], U[:3]], U[::-1]),
    "a first piece across the way": ([U[:2], U[:1:-1], U[1:3]], U),
    "halves that part": ([U[2:], U[2::-1]], U),
}


@pytest.mark.filterwarnings("error")
def test_a_route_of_very_many_points_is_smoothed_without_a_warning(monkeypatch):
    monkeypatch.setattr(route_tracing, "MAX_TOTAL_VERTICES", 100)
    straight_line = np.linspace((47.3, 8.1), (47.31, 8.1), 500)
    ((line,),), notes = route_tracing.simplify_if_too_detailed([[straight_line]])
    assert len(line) == 2
    assert "smoothed to within 1 m" in notes[0]


@pytest.mark.parametrize("drawing", DRAWINGS)
def test_a_routes_ends_whatever_the_rounding(drawing):
    lines, course = DRAWINGS[drawing]
    rng = np.random.default_rng(0)
    for _ in range(4):
        nudged = [line(*points) + rng.normal(0, 1e-9, (len(points), 2)) for points in lines]
        (route,), _ = route_tracing.trace_routes({"A": nudged})
        assert np.array(route.ends) == pytest.approx(line(course[0], course[-1]), abs=1e-6)


@pytest.mark.parametrize(
    ("apart", "counts"), [(0, [40, 1]), (4, [40, 1]), (30, [40, 1]), (90, [20, 21])]
)
@pytest.mark.parametrize("direction", [1, -1])
def test_the_first_route_takes_both_sides_of_a_shared_street(apart, counts, direction):
    inner = line((0, 0), (1000, 0), (1000, 1000), (0, 2000))
    outer = line((0, -apart), (1000 + apart, -apart), (1000 + apart, 1000), (2000, 2000))
    routes, notes = route_tracing.trace_routes({"A": [inner], "B": [outer[::direction]]})
    sides = [(east, north) for east in range(0, 760, 40) for north in (100, -150)]
    points = line(*sides, (900, 100), (1150, -150), (1900, 2000))
    city = City.assign(routes, Places(points, np.ones(41)), reach=300)
    assert city.counts.tolist() == counts
    assert any("'B' shares 2." in note for note in notes) == (apart < 40)


def test_a_route_keeps_its_street_where_it_crosses_or_continues_another():
    drawn = {
        "first": [line((0, 0), (1000, 0))],
        "crossing": [line((500, -500), (500, 500))],
        "continuing": [line((1000, 0), (2000, 0))],
    }
    routes, _ = route_tracing.trace_routes(drawn)
    places = Places(line((505, 25), (1025, 50)), np.ones(2))
    assert City.assign(routes, places, reach=300).counts.tolist() == [0, 1, 1]
