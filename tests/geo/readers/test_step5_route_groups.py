"""Step 5, for routes: which lines make one route, and what each route is called."""

import numpy as np
import pytest

from poicore.files.notes import Caution
from poicore.geo.readers import read_routes
from poicore.scenario import MAX_NAME_LENGTH
from tests.support.sample_files import (
    MILL,
    RIDGE,
    ROUTE_METRES,
    collection,
    gpx,
    gpx_route,
    gpx_track,
    route_lengths,
    shifted_north,
)

MILL_METRES = ROUTE_METRES["Mill"]
RIDGE_METRES = ROUTE_METRES["Ridge"]
STRAIGHT = [MILL[0], MILL[-1]]
MILL_WITH_DETOUR = [*MILL[:3], [8.16, 47.326], *MILL[3:]]
MILL_TURNS = [MILL[0], MILL[1], MILL[3], MILL[4]]


def named(name, *lines):
    return collection(*(("LineString", line, {"name": name}) for line in lines))


@pytest.mark.parametrize(
    ("lines", "metres"),
    [
        ([MILL, RIDGE], [MILL_METRES, RIDGE_METRES]),
        ([MILL, RIDGE, STRAIGHT], [MILL_METRES, RIDGE_METRES, 4524]),
        ([MILL, MILL_WITH_DETOUR], [MILL_METRES, 6323]),
        ([MILL, shifted_north(MILL, 150)], [MILL_METRES, MILL_METRES]),
        ([MILL, shifted_north(RIDGE, -300)], [MILL_METRES, RIDGE_METRES]),
        ([MILL, RIDGE, MILL], [MILL_METRES, RIDGE_METRES]),
        ([MILL, RIDGE, MILL[::-1]], [MILL_METRES, RIDGE_METRES]),
        ([MILL[:3], MILL[2:], RIDGE[:2], RIDGE[1:]], [MILL_METRES, RIDGE_METRES]),
        ([MILL, MILL[::-1], RIDGE, RIDGE[::-1]], [MILL_METRES, RIDGE_METRES]),
    ],
    ids=[
        "either side", "three", "one detour", "a block apart", "other ends", "one twice",
        "one both ways", "in legs", "each there and back",
    ],
)  # fmt: skip
def test_alternatives_of_one_name_are_separate_routes(lines, metres):
    names = ["Untitled Path", "Untitled Path (2)", "Untitled Path (3)"]
    assert route_lengths(named("Untitled Path", *lines)) == dict(zip(names, metres, strict=False))


@pytest.mark.parametrize(
    "lines",
    [
        [MILL[:3], MILL[2:]],
        [MILL, MILL],
        [MILL, shifted_north(MILL, 20)],
        [MILL, shifted_north(MILL, 150)[::-1]],
        [MILL, [[8.115, 47.31], *MILL]],
        [MILL, [MILL[2], [8.15, 47.33]]],
    ],
    ids=["halves", "twice", "two lanes", "a one-way pair", "a longer copy", "a branch"],
)
def test_other_lines_of_one_name_are_joined_with_a_caution(lines):
    routes, notes = read_routes(named("Mill", *lines))
    assert [route.name for route in routes] == ["Mill"]
    assert any(isinstance(note, Caution) and "joined" in note for note in notes)


def test_separate_alternatives_are_not_said_to_be_joined():
    _, notes = read_routes(named("X", MILL, RIDGE))
    assert [note for note in notes if "joined" in note or isinstance(note, Caution)] == []
    assert any("separate paths" in note for note in notes)


def test_a_number_does_not_take_a_name_that_the_file_uses():
    lines = [(MILL, "X"), (RIDGE, "X"), (STRAIGHT, "X (2)")]
    data = collection(*(("LineString", line, {"name": name}) for line, name in lines))
    assert route_lengths(data) == {"X": MILL_METRES, "X (3)": RIDGE_METRES, "X (2)": 4524}


@pytest.mark.parametrize("length", [201, 300, 5000])
@pytest.mark.parametrize("endings", [("north", "south"), ("", "")])
def test_long_names_are_shortened_and_stay_apart(length, endings):
    features = [
        ("LineString", line, {"name": "é" * length + ending})
        for line, ending in zip([MILL, RIDGE], endings, strict=True)
    ]
    (first, second), notes = read_routes(collection(*features))
    assert first.name == "é" * (MAX_NAME_LENGTH - 1) + "…"
    assert second.name == "é" * (MAX_NAME_LENGTH - 5) + "… (2)"
    assert any("shortened" in note for note in notes)


@pytest.mark.parametrize(
    "elements",
    [
        [gpx_route(MILL_TURNS), gpx_track(MILL, "Mill")],
        [gpx_track(MILL, "Mill"), gpx_route(MILL_TURNS, "Mill")],
        [gpx_route(MILL_TURNS, "Mill"), gpx_track(MILL)],
        [gpx_route(MILL_TURNS, "Cue sheet"), gpx_track(MILL, "Mill")],
        [gpx_route(STRAIGHT, "Mill"), gpx_track(MILL, "Mill")],
        [gpx_route(shifted_north(MILL_TURNS, 60)), gpx_track(MILL, "Mill")],
    ],
)
def test_a_list_of_turns_gives_way_to_its_track(elements):
    assert route_lengths(gpx(*elements)) == {"Mill": MILL_METRES}
    _, notes = read_routes(gpx(*elements))
    assert any("list of turns" in note for note in notes)


@pytest.mark.parametrize("names", [("Mill", "Ridge"), ("Ride", "Ride")])
def test_two_journeys_that_each_have_a_list_of_turns(names):
    plans = [gpx_route(MILL[::2], names[0]), gpx_route(RIDGE[::2], names[1])]
    tracks = [gpx_track(MILL, names[0]), gpx_track(RIDGE, names[1])]
    assert list(route_lengths(gpx(*plans, *tracks)).values()) == [MILL_METRES, RIDGE_METRES]


@pytest.mark.parametrize("names", [("Mill", "Ridge"), ("Ride", "Ride"), ("", "")])
def test_a_planned_route_on_other_streets_is_kept(names):
    data = gpx(
        gpx_route(MILL[::2], names[0]), gpx_route(RIDGE, names[1]), gpx_track(MILL, names[0])
    )
    routes, _ = read_routes(data)
    lengths = np.sort([route.length for route in routes])
    assert lengths == pytest.approx([MILL_METRES, RIDGE_METRES], rel=0.01)
