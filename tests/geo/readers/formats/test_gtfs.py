"""GTFS stops: a station and its platforms are one place. And shapes.txt, given alone."""

import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_pois
from tests.support.sample_files import (
    PLACES,
    ROUTE_LINES,
    ROUTE_METRES,
    route_lengths,
    table,
    zipped,
)

STOPS = """stop_id,stop_lat,stop_lon,location_type,parent_station
platform,47.3102,8.1203,0,station
boarding area,,,4,platform
station,47.3101,8.1202,1,
entrance,47.3103,8.1204,2,station
stop,47.3131,8.1341,,
one side,47.3162,8.1247,0,not listed
other side,47.3163,8.1248,0,not listed
"""


@pytest.mark.parametrize(
    "data",
    [
        STOPS.encode(),
        f"All stops\n\n{STOPS.replace('_', ' ').title()}".encode(),
        zipped({"stops.txt": STOPS, "routes.txt": "route_id"}),
    ],
    ids=["alone", "retyped under a title", "in a feed"],
)
def test_a_station_counts_once(data):
    poi_file = read_pois(data)
    assert poi_file.places.points.tolist() == PLACES
    assert poi_file.skipped == 0
    assert any("station counts once" in note for note in poi_file.notes)


def test_platforms_with_counts_of_their_own_are_kept():
    data = table("stop_id,stop_lat,stop_lon,parent_station,visits", "{n},{lat},{lon},1,{n}")
    assert read_pois(data).places.total == 6


SHAPES_HEADER = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence"
SHAPE_ROWS = "".join(
    f"\n{name},{lat},{lon},{number}"
    for name, line in ROUTE_LINES.items()
    for number, (lon, lat) in enumerate(line)
)


@pytest.mark.parametrize(
    "header", [f"sep=,\n{SHAPES_HEADER}", f"Shapes\n\n{SHAPES_HEADER.replace('_', ' ').title()}"]
)
def test_shapes_that_went_through_a_spreadsheet(header):
    assert route_lengths((header + SHAPE_ROWS).encode()) == ROUTE_METRES


def test_shapes_with_no_ids_are_not_mixed_into_one():
    with pytest.raises(InputError, match="no shape_id"):
        route_lengths((SHAPES_HEADER.replace("shape_id", "x") + SHAPE_ROWS).encode())
