"""Tables: their code pages, their counts, the parts of a workbook, and GTFS stops."""

import io
import zipfile

import openpyxl
import pytest

from poicore.geo.readers.pois import read_pois
from poicore.geo.readers.routes import read_routes
from tests.support.harness import ROOT
from tests.support.sample_files import MILL, PLACES, RIDGE, spaced, table, zipped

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
    read = read_pois(text.encode(encoding))
    assert read.places.points.tolist() == PLACES
    assert header.split(",")[2] in " ".join(read.notes)


def test_a_route_keeps_its_name_in_a_code_page():
    text = f'路線名,name,WKT\n1,表参道,"LINESTRING ({spaced(MILL)})"'
    assert read_routes(text.encode("cp932"))[0][0].name == "表参道"


@pytest.mark.parametrize(
    ("target", "member"),
    [
        ("./{}", "xl/{}"),
        ("/xl/{}", "xl/{}"),
        ("../xl/{}", "xl/{}"),
        ("{}", "./xl/{}"),
        ("{}", "/XL/{}"),
        ("my%20parts/{}", "xl\\My Parts\\{}"),
    ],
)
def test_a_workbooks_parts_are_found_however_their_paths_are_spelled(target, member):
    original = zipfile.ZipFile(ROOT / "tests/fixtures/more-files/strings_part_in_capitals.xlsx")
    links = original.read("xl/_rels/workbook.xml.rels").decode()
    links = links.replace("worksheets/sheet1.xml", target.format("sheet.xml"))
    links = links.replace("SharedStrings.xml", target.format("text.xml"))
    with original, zipfile.ZipFile(file := io.BytesIO(), "w") as book:
        book.writestr("./xl/Workbook.xml", original.read("xl/workbook.xml"))
        book.writestr("xl/_rels/Workbook.xml.rels", links)
        book.writestr(member.format("Sheet.xml"), original.read("xl/worksheets/sheet1.xml"))
        book.writestr(member.format("Text.xml"), original.read("xl/SharedStrings.xml"))
    assert read_pois(file.getvalue()).places.total == 3


def test_a_member_behind_a_dot_is_not_hidden():
    data = zipped(**{"./places_csv": table("lat,lon", "{lat},{lon}"), "./.hidden_csv": "1.5,2.5"})
    assert read_pois(data).places.total == 3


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
    read = read_pois("\n".join(["lat;lon;count", *rows]).encode())
    assert read.places.weights.tolist() == counts
    assert "Counts such as '1" in read.notes[-1]


def test_whole_degrees_in_one_row_do_not_change_its_count():
    read = read_pois(b"lat;lon;count\n47;8;1.250\n47,31;8,12;1.250")
    assert read.places.weights.tolist() == [1250, 1250]


@pytest.mark.parametrize(
    "data",
    [
        STOPS.encode(),
        f"All stops\n\n{STOPS.replace('_', ' ').title()}".encode(),
        zipped(stops_txt=STOPS, routes_txt="route_id"),
    ],
)
def test_a_station_counts_once(data):
    read = read_pois(data)
    assert (read.places.points.tolist(), read.skipped) == (PLACES, 0)
    assert any("station counts once" in note for note in read.notes)


def test_platforms_with_counts_of_their_own_are_kept():
    data = table("stop_id,stop_lat,stop_lon,parent_station,visits", "{n},{lat},{lon},1,{n}")
    assert read_pois(data).places.total == 6


def test_long_ids_in_tables_keep_every_digit():
    ids = ["7301958824405517781", "7301958824405517782"]
    rows = [("route_id", "WKT")]
    rows += zip(ids, (f"LINESTRING ({spaced(line)})" for line in (MILL, RIDGE)), strict=True)
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell in book.active["A"][1:]:
        cell.data_type = "n"
    book.save(file := io.BytesIO())
    for data in (file.getvalue(), "\n".join(map(";".join, rows)).encode()):
        assert [route.name for route in read_routes(data)[0]] == ids


def test_a_semicolon_in_the_first_name_is_no_delimiter():
    data = table("name,lat,lon", "A,{lat},{lon}").replace(b"A,", b"A&nbsp;,", 1)
    assert read_pois(data).places.points.tolist() == PLACES
