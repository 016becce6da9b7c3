"""Step 4, columns: which hold the position and the count, and when the user is asked."""

import pytest

from poicore.errors import ColumnsError, InputError
from poicore.geo.readers import Columns, parse_column_choice, read_pois
from tests.support.sample_files import LOS_ANGELES_CSV, LOS_ANGELES_PLACES, PLACES, table

SWAPPED_CSV = LOS_ANGELES_CSV.replace("lat,lon", "lon,lat")


@pytest.mark.parametrize(
    "row_template", ["{lat},{lon}", "{lon}\t{lat}", "Café;{lat};{lon}", "{id},{lat},{lon}"]
)
def test_files_with_no_header(row_template):
    rows = [
        row_template.format(id=index, lat=lat, lon=lon)
        for index, (lat, lon) in enumerate(LOS_ANGELES_PLACES)
    ]
    poi_file = read_pois("\n".join(rows).encode())
    assert poi_file.places.points.tolist() == LOS_ANGELES_PLACES
    assert poi_file.places.total == 3


def test_a_header_with_no_rows():
    with pytest.raises(InputError, match="no rows"):
        read_pois(b"lat,lon\n")


def test_unknown_names_are_settled_by_values_beyond_the_poles():
    data = table("name,foo,bar", "A,-11{lon},{lat}")
    assert read_pois(data).places.points[0].tolist() == [47.3101, -118.1202]


@pytest.mark.parametrize(
    ("name", "is_counted", "is_in_a_note"),
    [
        ("checkinsCount", True, True),
        ("num_checkins", True, True),
        ("Total check-ins", True, True),
        ("visit_count", True, True),
        ("bed_count", False, True),
        ("total", False, True),
        ("county", False, False),
        ("weight_kg", False, False),
    ],
)
def test_counts_are_found_and_named(name, is_counted, is_in_a_note):
    poi_file = read_pois(table(f"lat,lon,{name}", "{lat},{lon},{n}"))
    assert poi_file.places.total == (6 if is_counted else 3)
    assert (f"in a row comes from '{name}'" in poi_file.notes[0]) == is_counted
    assert (name in " ".join(poi_file.notes)) == is_in_a_note


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SWAPPED_CSV, "swapped"),
        ("x,y\n385000.5,3770000.1\n385100.5,3770100.1", "projected"),
        ("start_lat,start_lon,end_lat,end_lon\n1.5,2.5,3.5,4.5", "more than one column"),
        ("34.07,-118.4,2\n34.08,-118.3,9", "whether column 3 is a count"),
        ("1.5,2.5,3.5\n4.5,5.5,6.5", "numbers do not tell"),
    ],
)
def test_doubt_names_its_cause(text, cause):
    with pytest.raises(ColumnsError, match=cause):
        read_pois(text.encode())


def test_picked_columns_settle_the_doubt():
    data = SWAPPED_CSV.encode()
    columns = Columns(latitude=1, longitude=2, weight=3)
    assert parse_column_choice(data, "LON,3,count") == columns
    assert read_pois(data, columns).places.points.tolist() == LOS_ANGELES_PLACES


@pytest.mark.parametrize(
    ("data", "cause", "answer"),
    [
        (table("Beds,Rating", "{n}0,{n}.5"), "no column holds", None),
        (table("Site,Mean,Price", "A,4.{n}123,{n}0.5123"), "no column holds", None),
        (table("Site,Ost-Wert,Hoch", "A,{lon},{lat}"), "which of 'Ost-Wert' and 'Hoch'", "3,2"),
        (
            table("a,where", 'A,"[{lon}, {lat}]"'),
            "which number in 'where'",
            "where (second),where (first)",
        ),
        (table("from,to", '"{lat}, {lon}","48.{n}001, 9.0001"'), "more than one column", "3,4"),
        (table("lat,lon", "47,3{n},8,1{n}"), "wider than the header", None),
        (table("lat,lon", "{lon} E,{lat} N"), "swapped", "lon,lat"),
    ],
)
def test_where_nothing_settles_it_we_ask_and_the_answer_is_used(data, cause, answer):
    with pytest.raises(ColumnsError, match=cause):
        read_pois(data)
    if answer:
        assert read_pois(data, parse_column_choice(data, answer)).places.points.tolist() == PLACES
