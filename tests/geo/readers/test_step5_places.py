"""Step 5, places: hemispheres, minutes, counts, and the rows that are skipped."""

import pytest

from poicore.errors import InputError
from poicore.files.limits import MAX_ROWS
from poicore.geo.readers import read_pois
from tests.support.sample_files import LOS_ANGELES_CSV, PLACES, table


def test_unusable_rows_are_counted_with_their_lines():
    bad_rows = "\nA,nan,1,1\nB,34,,1\nC,95,200,1\nD,34,-118,-5\nE,34,07,-118,4,1\nF,34\n"
    poi_file = read_pois((LOS_ANGELES_CSV + bad_rows).encode())
    assert poi_file.places.total == 1203
    assert poi_file.skipped == 6
    assert [line for line, _ in poi_file.problems] == [6, 7, 8, 9, 10, 11]
    assert poi_file.problems[0] == (6, "latitude 'nan' is not a number")


@pytest.mark.exhaustive
def test_one_row_too_many():
    with pytest.raises(InputError, match="limit of 1,000,000 rows"):
        read_pois(b"lat,lon\n" + b"1,2\n" * (MAX_ROWS + 1))


@pytest.mark.parametrize(
    ("header", "row_template"),
    [
        ("latitud,longitud", "{lat}° N,{lon}° O"),
        ("lat,lon", "{lat} Norte,{lon} Oeste"),
        ("lat,NS,lon,EW", "{lat},N,{lon},W"),
        ("lat,lon,lat_dir,lon_dir", "{lat},{lon},North,West"),
        ("lat,a,lon,b", "{lat},N,{lon},O"),
        ("Latitude (N),Longitude (W)", "{lat},{lon}"),
        ("Latitude (N),Longitude (W)", "{lat},-{lon}"),
    ],
)
def test_west_is_not_lost(header, row_template):
    western_places = [[lat, -lon] for lat, lon in PLACES]
    assert read_pois(table(header, row_template)).places.points.tolist() == western_places


def test_degrees_and_minutes_in_their_own_columns():
    data = b"LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n41,5,24,S,80,39,0,W"
    assert read_pois(data).places.points[0] == pytest.approx([-41.09, -80.65])


@pytest.mark.parametrize(
    ("position", "cells", "counts"),
    [
        ("47,31;8,12", ["1.250", "0.250"], [1.25, 0.25]),
        ("47,31;8,12", ["12.5", "1.250"], [12.5, 1.25]),
        ("47,31;8,12", ["1.250"] * 300 + ["1234.500"], [1.25] * 300 + [1234.5]),
        ("47,31;8,12", ["1.250", "0,250", "n.a."], [1250, 0.25]),
        ("47.31;8.12", ["1,250", "0,250"], [1.25, 0.25]),
        ("47.31;8.12", ["1,250", "0.250"], [1250, 0.25]),
        ("47.31;8.12", ["1.250", "1.000.000"], [1250, 1e6]),
        ("47.31;8.12", ["1.250", "2.000,5"], [1250, 2000.5]),
    ],
)
def test_a_column_of_counts_has_one_scale(position, cells, counts):
    rows = [f"{position};{cell}" for cell in cells]
    poi_file = read_pois("\n".join(["lat;lon;count", *rows]).encode())
    assert poi_file.places.weights.tolist() == counts
    assert "Counts such as '1" in poi_file.notes[-1]


def test_whole_degrees_in_one_row_do_not_change_its_count():
    poi_file = read_pois(b"lat;lon;count\n47;8;1.250\n47,31;8,12;1.250")
    assert poi_file.places.weights.tolist() == [1250, 1250]
