"""JSON tables that list their columns apart from their rows."""

import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_pois
from tests.support.sample_files import MILL, PLACES, as_json, route_lengths, wkt_positions

BOOKKEEPING = [{"name": name, "dataTypeName": "meta_data"} for name in ("sid", "position", "meta")]
LOCATION = {
    "name": "Location 1",
    "subColumnTypes": ["human_address", "latitude", "longitude", "machine_address"],
}


def socrata(columns, rows, **view):
    """Return a portal's export, with the columns and cells that it adds for its own use."""
    described = [{"name": column} if isinstance(column, str) else column for column in columns]
    return {
        "meta": {"view": {"name": "Places", "columns": BOOKKEEPING + described, **view}},
        "data": [[f"row-{n}", n, "{ }", *row] for n, row in enumerate(rows)],
    }


TEXT_ROWS = [[str(lon), str(lat)] for lat, lon in PLACES]
DOCUMENTS = {
    "two columns": socrata(["Longitude", "Latitude"], TEXT_ROWS),
    "rows first": dict(reversed(socrata(["Longitude", "Latitude"], TEXT_ROWS).items())),
    "a location": socrata([LOCATION], [[["{}", lat, lon, None]] for lon, lat in TEXT_ROWS]),
    "both": socrata(
        ["Longitude", "Latitude", LOCATION],
        [[lon, lat, ["{}", lat, lon, None]] for lon, lat in TEXT_ROWS],
    ),
    "WKT": socrata(["the_geom"], [[f"POINT ({lon} {lat})"] for lon, lat in TEXT_ROWS]),
    "many columns": socrata(
        [*(f"Field {n}" for n in range(120)), "lng", "lat"], [[None] * 120 + r for r in TEXT_ROWS]
    ),
    "with statistics": socrata(
        [{"name": "lng", "cachedContents": {"top": [{"item": "8.1", "count": "2"}]}}, "lat"],
        TEXT_ROWS,
        approvals=[{"state": "approved"}],
        tags=["a", "b"],
    ),
    "pandas": {"columns": ["lon", "lat"], "index": [0, 1, 2], "data": TEXT_ROWS},
    "CKAN": {"fields": [{"id": "lon"}, {"id": "lat"}], "records": TEXT_ROWS},
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_the_columns_name_the_cells(name):
    poi_file = read_pois(as_json(DOCUMENTS[name]))
    assert poi_file.places.points.tolist() == PLACES
    assert poi_file.places.total == 3
    assert poi_file.skipped == 0


def test_counts_and_rows_without_a_position():
    rows = [[None, None, "9"], *([*row, "2"] for row in TEXT_ROWS)]
    poi_file = read_pois(as_json(socrata(["lon", "lat", "Visits"], rows)))
    assert poi_file.places.total == 6
    assert poi_file.skipped == 1


def test_a_table_of_lines_gives_routes():
    document = socrata(["the_geom", "Name"], [[f"LINESTRING ({wkt_positions(MILL)})", "Mill"]])
    assert route_lengths(as_json(document)) == {"Mill": 6080}


def test_a_table_with_no_positions_is_refused_for_that():
    with pytest.raises(InputError, match="no column holds latitude and longitude"):
        read_pois(as_json(socrata(["Name", "Fee"], [["A", "1.5"], ["B", "2.5"]])))
