"""CSV: its delimiter, its quotation marks and the length of a line."""

import csv
import gzip
import io
import random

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


PROSE = [
    "", "Teal Bakery", "buns at 7 and bread at 9 daily", 'the "atlas" shelf', '"Best" in town',
    'Sign says\n"closed, back soon" most days\n', '12" pizza; 2 for 1', 'a | "b', 'so; "good',
    "open 9, 10, 11\nor 12, 13, 14\nnever", "https://maps.example/place/a", 'say\t"hi', "4.5 stars",
]  # fmt: skip


def prose_table(seed, with_positions):
    """Return a valid CSV file of awkward text, with or without the columns of PLACES."""
    rng = random.Random(seed)
    width = rng.randint(1, 4)
    rows = [["Title", "Note", "URL", "Comment"][:width] + ["lat", "lon"] * with_positions]
    for place in PLACES * rng.randint(1, 3):
        rows.append(rng.choices(PROSE, k=width) + place * with_positions)
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows(rows)
    return text.getvalue().encode()


def test_a_valid_table_with_no_positions_is_refused_for_that():
    for seed in range(200):
        with pytest.raises(InputError, match="latitude and longitude"):
            read_pois(prose_table(seed, with_positions=False))


def test_awkward_text_does_not_hide_the_positions():
    for seed in range(200):
        poi_file = read_pois(prose_table(seed, with_positions=True))
        assert poi_file.places.points[:3].tolist() == PLACES
        assert poi_file.skipped == 0
