import gzip
import io
import zipfile

import numpy as np
import pytest

from poicore.errors import ColumnsError, InputError
from poicore.files.limits import MAX_ROWS, MAX_UPLOAD
from poicore.geo.readers.pois import chosen_columns, read_pois
from poicore.geo.readers.step4_columns.choose import Columns
from tests.support.sample_files import POINTS, collection, workbook

CLEAN = "name,lat,lon,count\nCafé,34.07,-118.4,2\nPark,34.085,-118.35,1200\nZoo,34.09,-118.25,1\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
SAME = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850")
    },
    "gzip": gzip.compress(CLEAN.encode()),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "spaces": CLEAN.replace(",", "   ").encode(),
    "old Mac": CLEAN.replace("\n", "\r").encode(),
    "decimal commas": GERMAN.encode(),
    "German thousands": GERMAN.replace("1200", "1.200").encode(),
    "English thousands": CLEAN.replace("1200", '"1,200"').encode(),
    "capitals": CLEAN.upper().encode(),
    **{
        names: CLEAN.replace("lat,lon", names).encode()
        for names in ("Lat,lng", "latitude,long", "poiLat,poiLon", "Y,X", "Lat (°),Long (°)")
    },
    "title": ("Places by lat and lon, 2024\n\nsep=,\n" + CLEAN).encode(),
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n").encode(),
    "degrees": CLEAN.replace("34.07,-118.4", "34°4′12″N,118.4° W").encode(),
    "cell of two lines": CLEAN.replace("Park", '"Big\nPark"').encode(),
    "xlsx": workbook(),
    "GeoJSON": collection(
        *(
            ("Point", p[::-1], {"Count": n, "lat": 0})
            for p, n in zip(POINTS, (2, 1200, 1), strict=True)
        )
    ),
}


def zip_bomb():
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(MAX_UPLOAD + 1))
    return file.getvalue()


@pytest.mark.parametrize("variant", SAME)
def test_files_as_people_save_them(variant):
    found = read_pois(SAME[variant])
    assert found.places.points == pytest.approx(np.array(POINTS))
    assert (found.places.weights.tolist(), found.skipped) == ([2, 1200, 1], 0)


@pytest.mark.parametrize(
    "row",
    [
        "{0},{1}",
        "{1}\t{0}",
        "Café;{0};{1}",
        "{2},{0},{1}",
        "7\t2010-10-19T23:55:27Z\t{0}\t{1}\t22847",
        "7\t2010-10-19T23:55:27Z\t{0}\t{1}\t22847\t",
    ],
)
def test_files_with_no_header(row):
    found = read_pois("\n".join(row.format(*point, at) for at, point in enumerate(POINTS)).encode())
    assert (found.places.points.tolist(), found.places.total) == (POINTS, 3)


def test_unusable_rows_are_counted_with_their_lines():
    bad = "\nA,nan,1,1\nB,34,,1\nC,95,200,1\nD,34,-118,-5\nE,34,07,-118,4,1\nF,34\n"
    found = read_pois((CLEAN + bad).encode())
    assert (found.places.total, found.skipped) == (1203, 6)
    assert [line for line, _ in found.problems] == [6, 7, 8, 9, 10, 11]
    assert found.problems[0][1] == "latitude 'nan' is not a number"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CLEAN.replace("lat,lon", "lon,lat"), "swapped"),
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
    data = CLEAN.replace("lat,lon", "lon,lat").encode()
    assert chosen_columns(data, "LON,3,count") == Columns(1, 2, 3)
    assert read_pois(data, Columns(1, 2, 3)).places.points.tolist() == POINTS


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: b"lat,lon\n", "no rows"),
        (lambda: bytes(range(256)), "not text"),
        (lambda: b"PK\x03\x04 nonsense", "not a readable .xlsx"),
        (lambda: gzip.compress(CLEAN.encode())[:-9], "cut short"),
        (lambda: gzip.compress(bytes(MAX_UPLOAD + 1), 1), "limit of 50 MB"),
        (zip_bomb, "limit of 50 MB"),
        pytest.param(
            lambda: b"lat,lon\n" + b"1,2\n" * (MAX_ROWS + 1),
            "limit of 1,000,000 rows",
            marks=pytest.mark.exhaustive,
        ),
        (lambda: b'{"features":' + b"[" * 99_999, "nested deeper"),
        (lambda: CLEAN.replace("Café", '"Café').encode(), "line 2: a quotation mark"),
    ],
)
def test_files_that_cannot_be_read(make, cause):
    with pytest.raises(InputError, match=cause):
        read_pois(make())


def test_mangled_files_never_raise_anything_else():
    random, read = np.random.default_rng(0), 0
    for data in [*SAME.values()] * 15:
        mangled = bytearray(data)
        for at in random.integers(len(data), size=3):
            mangled[at] = random.choice(list(b'0,;"[]{}\n-. x\xff'))
        try:
            read += len(read_pois(bytes(mangled)).places.weights) > 0
        except InputError as error:
            assert "\n" not in str(error)
    assert read > 50


@pytest.mark.parametrize(
    ("name", "count", "south"),
    [
        ("melbourne_pois.csv", 88, -37.97),
        ("dc_bars.geojson", 30, 38.82),
        ("gowalla_sf_latlon.dat", 6159, 37.71),
    ],
)
def test_published_files(shared, name, count, south):
    found = read_pois((shared / "uploads" / name).read_bytes())
    assert (found.places.total, found.skipped) == (count, 0)
    assert found.places.points[:, 0].min() == pytest.approx(south, abs=0.01)
