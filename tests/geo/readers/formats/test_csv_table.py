"""CSV: its delimiter, its quotation marks and the length of a line."""

import gzip

import pytest

from poicore.errors import InputError
from poicore.files.limits import MAX_VALUE_LENGTH
from poicore.geo.readers import read_pois, read_routes
from tests.support.sample_files import (
    LOS_ANGELES_CSV,
    MILL,
    PLACES,
    RIDGE,
    table,
    wkt_positions,
)


def test_a_semicolon_in_the_first_name_is_no_delimiter():
    data = table("name,lat,lon", "A,{lat},{lon}").replace(b"A,", b"A&nbsp;,", 1)
    assert read_pois(data).places.points.tolist() == PLACES


def test_long_ids_keep_every_digit():
    ids = ["7301958824405517781", "7301958824405517782"]
    rows = [
        "route_id;WKT",
        f"{ids[0]};LINESTRING ({wkt_positions(MILL)})",
        f"{ids[1]};LINESTRING ({wkt_positions(RIDGE)})",
    ]
    routes, _ = read_routes("\n".join(rows).encode())
    assert [route.name for route in routes] == ids


def test_a_quotation_mark_that_is_not_closed():
    with pytest.raises(InputError, match="line 2: a quotation mark"):
        read_pois(LOS_ANGELES_CSV.replace("Café", '"Café').encode())


def test_a_line_that_is_too_long():
    with pytest.raises(InputError, match="line 1 is longer"):
        read_pois(gzip.compress(b"1," * MAX_VALUE_LENGTH, 1))
