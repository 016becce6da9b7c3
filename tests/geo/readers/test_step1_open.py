"""Step 1, open: gzip, zip archives and the encodings of text."""

import gzip

import pytest

from poicore.errors import InputError
from poicore.files.limits import MAX_UPLOAD
from poicore.geo.readers import read_pois, read_routes
from tests.support.sample_files import (
    LOS_ANGELES_CSV,
    MILL,
    PLACES,
    los_angeles_workbook,
    places_kml,
    table,
    wkt_positions,
    zipped,
)


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("시설명,경도,위도", "cp949"),
        ("정류장명,정류장경도(WGS84),정류장위도(WGS84)", "cp949"),
        ("상호,X좌표,Y좌표", "cp949"),
        ("施設名,経度,緯度", "cp932"),
        ("表示名,経度_世界測地系,緯度_世界測地系", "cp932"),
        ("ソフト①,東経,北緯", "cp932"),
        ("名前,X座標,Y座標", "cp932"),
        ("施設名,経度,緯度", "euc-jp"),
        ("名称,经度,纬度", "gbk"),
        ("名稱,經度,緯度", "cp950"),
        ("Имя,Долгота,Широта", "cp1251"),
    ],
)
def test_a_header_gives_its_code_page_away(header, encoding):
    text = table(header, "A,{lon},{lat}").decode() + "\nB,," * 9
    poi_file = read_pois(text.encode(encoding))
    latitude_name = header.split(",")[2]
    assert poi_file.places.points.tolist() == PLACES
    assert latitude_name in " ".join(poi_file.notes)


def test_a_route_keeps_its_name_in_a_code_page():
    text = f'路線名,name,WKT\n1,表参道,"LINESTRING ({wkt_positions(MILL)})"'
    routes, _ = read_routes(text.encode("cp932"))
    assert routes[0].name == "表参道"


def test_a_member_behind_a_dot_is_not_hidden():
    data = zipped({"./places.csv": table("lat,lon", "{lat},{lon}"), "./.hidden.csv": "1.5,2.5"})
    assert read_pois(data).places.total == 3


def test_a_workbook_in_a_zip():
    assert read_pois(zipped({"book.xlsx": los_angeles_workbook()})).places.total == 1203


def three_archives_deep():
    innermost = zipped({"c.kml": places_kml()})
    return zipped({"a.zip": zipped({"b.zip": innermost})})


@pytest.mark.parametrize(
    ("make_file", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: bytes(range(256)), "not text"),
        (lambda: b"PK\x03\x04 nonsense", "not a readable .xlsx"),
        (lambda: gzip.compress(LOS_ANGELES_CSV.encode())[:-9], "cut short"),
        (lambda: gzip.compress(bytes(MAX_UPLOAD + 1), 1), "limit of 50 MB"),
        (lambda: zipped({"xl/sharedStrings.xml": bytes(MAX_UPLOAD + 1)}), "limit of 50 MB"),
        (lambda: zipped({"a.kml": places_kml(), "b.kml": places_kml()}), "'a.kml', 'b.kml'"),
        (three_archives_deep, "archives inside each other"),
    ],
)
def test_files_that_cannot_be_opened(make_file, cause):
    with pytest.raises(InputError, match=cause):
        read_pois(make_file())
