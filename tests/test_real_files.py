"""Files of the kinds that teachers bring: each is read rightly, or refused with its cause."""

import gzip
import io
import json
import zipfile
from itertools import pairwise

import numpy as np
import pytest

from poicore.cli import main
from poicore.errors import ColumnsError, InputError
from poicore.files.limits import MAX_VALUE
from poicore.geo.city import City
from poicore.geo.readers import city_file
from poicore.geo.readers.pois import chosen_columns, read_pois
from poicore.geo.readers.routes import read_routes
from tests.harness import ROOT
from tests.test_readers import collection, workbook

FIXTURES = ROOT / "tests/fixtures"
EXPECTED = {
    f"{folder}/{name}": expected
    for folder in ("files", "more-files")
    for name, expected in json.loads((FIXTURES / folder / "expected.json").read_text()).items()
}
PLACES = [[47.3101, 8.1202], [47.3131, 8.1341], [47.3162, 8.1247]]
WEST = [[lat, -lon] for lat, lon in PLACES]
MILL = [[8.12, 47.31], [8.13, 47.322], [8.15, 47.322], [8.17, 47.322], [8.18, 47.31]]
RIDGE = [[8.12, 47.31], [8.13, 47.29], [8.15, 47.29], [8.17, 47.29], [8.18, 47.31]]


@pytest.mark.parametrize("name", EXPECTED)
def test_the_reference_files(capsys, name):
    expected = dict(EXPECTED[name])
    other = expected.pop("with", None)
    file = FIXTURES / name
    files = [file.with_name(other), "--routes", file] if other else [file]
    status, printed = main(["pois", *map(str, files), "--json"]), capsys.readouterr()
    if "refuse" in expected:
        assert status == 2 and expected["refuse"] in printed.err
        return
    result = json.loads(printed.out)
    assert "Latitude from" in printed.err
    assert result["length_m"] == pytest.approx(
        expected.pop("length_m", result["length_m"]), rel=0.03
    )
    assert {key: result[key] for key in expected} == expected


def table(header, row, places=PLACES):
    lines = (row.format(lat=lat, lon=lon, n=n + 1) for n, (lat, lon) in enumerate(places))
    return "\n".join([header, *lines]).strip().encode()


def zipped(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(".".join(name.rsplit("_", 1)), data)
    return file.getvalue()


def kml(body):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Folder>{body}</Folder></kml>'.encode()


def square(lat, lon):
    return [
        [lon + dx, lat + dy]
        for dx, dy in 1e-4 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    ]


def spaced(line, between=" ", after=", "):
    return after.join(f"{x}{between}{y}" for x, y in line)


def placemark(name, line):
    lines = f"<LineString><coordinates>{spaced(line, ',', ' ')}</coordinates></LineString>"
    return f"<Placemark><name>{name}</name><MultiGeometry>{lines}</MultiGeometry></Placemark>"


def as_json(document):
    return json.dumps(document).encode()


POINTS_KML = kml(
    "".join(
        f"<Placemark><Point><coordinates>{x}, {y}</coordinates></Point></Placemark>"
        for y, x in PLACES
    )
)
SAME = {
    **{
        header: table(header, "{lon},{lat},A")
        for header in (
            "XCoord,YCoord,Site",
            "xcoord,ycoord,LONG_NAME",
            "POINT_X,POINT_Y,lat_band",
            "COORDX,COORDY,a",
            "INTPTLON,INTPTLAT,a",
            "londd,latdd,a",
            "decimalLongitude,decimalLatitude,a",
            "Долгота,Широта,a",
            "经度,纬度,a",
        )
    },
    "long as a word over numbers": table("X,Y,long_term_beds", "{lon},{lat},{n}"),
    "projected beside degrees": table("X,Y,stop_lat,stop_lon", "2680000.5,124000{n}.5,{lat},{lon}"),
    "projected beside a pair": table("X,Y,Location", '2680000.5,124000{n}.5,"({lat}, {lon})"'),
    "columns with no names": table("V1,V2", "{lat},{lon}"),
    "list in a cell": table("name,lat,lon,lines", 'A,{lat},{lon},"1|2|3;4;5 6 7"'),
    "list without quotes": table("lat,lon,lines", "{lat},{lon},1;2;3"),
    "pair": table("name;GPS", "A;{lat},{lon}"),
    "pair alone": table("Location", '"{lat}, {lon}"'),
    "pair, longitude first": table("name,lng_lat", 'A,"[{lon}, {lat}]"'),
    "pair after an address": table("name,Address", 'A,"{n} Mill Way, Town {lat}, {lon}"'),
    "pair under an address": table(
        "name,Location 1", 'A,"{n} Mill Way\nTown, ST 5400\n({lat}, {lon})"'
    ),
    "pair with hemispheres": table("name,where", "A,{lat}°N {lon}°E"),
    "pair with names": table("name,where", "A,\"{{'longitude': '{lon}', 'latitude': '{lat}'}}\""),
    "WKT": table("geom,beds,floors", "SRID=4326;Point Z ({lon} {lat} 3),{n},2"),
    "WKT beside its pair": table("shape;geo_point_2d", "POINT({lon} {lat});{lat}, {lon}"),
    "GeoJSON in a cell": table("a;shape", 'A;{{"type": "Point", "coordinates": [{lon}, {lat}]}}'),
    "WKT buildings": b"name,WKT\n"
    + "".join(f'A,"POLYGON (({spaced(square(*p))}))"\n' for p in PLACES).encode(),
    "long cell": table("lat,lon,story", "{lat},{lon}," + "word " * 60_000),
    "unnamed columns at the end": table("name,lat,lon", "A,{lat},{lon},x,y"),
    "row names at the start": table("name,lat,lon", "{n},A,{lat},{lon}"),
    "a stray comma": table("name,lat,lon,note", "A,{lat},{lon},x").replace(b"A,", b"A, Inc,", 1)
    + b", y",
    "O for Ost": table("Name;Breite;Länge", "A;{lat} N;{lon} O"),
    "a size that is no hemisphere": table("lat,size,lon", "{lat},S,{lon}"),
    "names that end alike": table("lat_s,lon_s", "{lat},{lon}"),
    "records": as_json([{"location": {"lat": y, "lng": x}} for y, x in PLACES]),
    "listed records": as_json({"count": 3, "results": [{"lat": y, "lon": x} for y, x in PLACES]}),
    "Esri JSON": as_json(
        {"features": [{"attributes": {}, "geometry": {"x": x, "y": y}} for y, x in PLACES]}
    ),
    "buildings": collection(*(("MultiPolygon", [[square(*p)]], {}) for p in PLACES)),
    "one feature a line": b"\n".join(
        as_json(
            {
                "type": "Feature",
                "geometry": {"type": "Point", "coordinates": p[::-1]},
                "properties": {"a": np.nan},
            }
        )
        for p in PLACES
    ),
    "nested geometries": as_json(
        {
            "type": "GeometryCollection",
            "geometries": [
                {
                    "type": "GeometryCollection",
                    "geometries": [
                        {"type": "Point", "coordinates": p[::-1]},
                        {"type": "Point", "coordinates": []},
                    ],
                }
                for p in PLACES
            ],
        }
    ),
    "Overpass ways": as_json(
        {
            "elements": [
                {
                    "type": "node",
                    "id": 1,
                    "lat": PLACES[0][0],
                    "lon": PLACES[0][1],
                    "tags": {"a": "b"},
                },
                {
                    "type": "way",
                    "id": 2,
                    "center": dict(zip(("lat", "lon"), PLACES[1], strict=True)),
                    "tags": {"a": "b"},
                },
                {"type": "way", "id": 3, "nodes": [4, 5, 6, 7, 4], "tags": {"a": "b"}},
                *(
                    {"type": "node", "id": n, "lat": y, "lon": x}
                    for n, (x, y) in enumerate(square(*PLACES[2])[:4], 4)
                ),
            ]
        }
    ),
    "KMZ": zipped(doc_kml=POINTS_KML, icon_png=b"\x89PNG"),
    "GPX": b"<?xml version='1.0'?><gpx>"
    + table("", '<wpt lat="{lat}" lon="{lon}"><name>A</name></wpt>')
    + b"</gpx>",
    "GTFS stops": zipped(
        stops_txt=table("stop_id,stop_lat,stop_lon", "{n},{lat},{lon}"), routes_txt="route_id\n1"
    ),
    "zip of a KMZ": zipped(map_kmz=zipped(doc_kml=POINTS_KML), README_txt="1 2"),
    "zip with the routes too": zipped(
        a_geojson=collection(("LineString", MILL, {})), b_kml=POINTS_KML
    ),
}


@pytest.mark.parametrize("kind", SAME)
def test_positions_as_people_write_them(kind):
    read = read_pois(SAME[kind])
    assert read.places.points == pytest.approx(np.array(PLACES), abs=1e-9)
    assert (read.places.total, read.skipped) == (3, 0)


@pytest.mark.parametrize(
    ("header", "row"),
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
def test_west_is_not_lost(header, row):
    assert read_pois(table(header, row)).places.points.tolist() == WEST


def test_degrees_and_minutes_in_their_own_columns():
    data = b"LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n41,5,24,S,80,39,0,W"
    assert read_pois(data).places.points[0] == pytest.approx([-41.09, -80.65])


@pytest.mark.parametrize(
    ("name", "total"),
    [
        *(
            (name, 6)
            for name in ("checkinsCount", "num_checkins", "Total check-ins", "visit_count")
        ),
        *((name, 3) for name in ("bed_count", "county", "weight_kg", "total")),
    ],
)
def test_counts_are_found_and_named(name, total):
    read = read_pois(table(f"lat,lon,{name}", "{lat},{lon},{n}"))
    assert read.places.total == total
    assert (f"counted by '{name}'" in read.notes[0]) == (total == 6)
    assert (name in " ".join(read.notes)) == (name not in ("county", "weight_kg"))


def test_a_multipoints_count_is_divided_and_empty_geometries_are_listed():
    points = [place[::-1] for place in PLACES]
    read = read_pois(
        collection(
            ("MultiPoint", points, {"count": 12}),
            ("Point", [], {}),
            ("Point", [0, 0], {"count": 1}),
        )
    )
    assert (read.places.weights.tolist(), [at for at, _ in read.problems]) == ([4, 4, 4], [2, 3])


@pytest.mark.parametrize(
    ("data", "cause", "columns"),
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
def test_where_nothing_settles_it_we_ask_and_the_answer_is_used(data, cause, columns):
    with pytest.raises(ColumnsError, match=cause):
        read_pois(data)
    if columns:
        assert read_pois(data, chosen_columns(data, columns)).places.points.tolist() == PLACES


def test_unknown_names_are_settled_by_values_beyond_the_poles():
    data = table("name,foo,bar", "A,-11{lon},{lat}")
    assert read_pois(data).places.points[0].tolist() == [47.3101, -118.1202]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: zipped(a_shp=b"x", a_dbf=b"x"), "Esri shapefile"),
        (lambda: b"SQLite format 3\x00", "GeoPackage"),
        (lambda: b"%PDF-1.7", "a PDF"),
        (lambda: zipped(content_xml=b"<a/>", mimetype_x=b""), "OpenDocument"),
        (lambda: b'<?xml version="1.0"?><osm></osm>', "OpenStreetMap XML"),
        (lambda: b"<!DOCTYPE html><html>", "a web page"),
        (lambda: as_json({"type": "Topology", "arcs": []}), "TopoJSON"),
        (
            lambda: as_json({"elements": [], "remark": "runtime error: timed out"}),
            "Overpass stopped",
        ),
        (lambda: zipped(a_kml=POINTS_KML, b_kml=POINTS_KML), "'a.kml', 'b.kml'"),
        (lambda: zipped(a_zip=zipped(b_zip=zipped(c_kml=POINTS_KML))), "archives within archives"),
        (lambda: kml("<NetworkLink/>"), "only links"),
        (lambda: POINTS_KML[:-9], "not valid XML"),
        (lambda: b'<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
        (lambda: kml("<a>" * 99), "nested deeper"),
        (lambda: SAME["buildings"][:-9], "not valid JSON"),
        (lambda: gzip.compress(b"1," * MAX_VALUE, 1), "line 1 is longer"),
        (
            lambda: as_json({"features": [{"a": "x" * 2 * MAX_VALUE}]}),
            "value in the JSON is longer",
        ),
        (lambda: table("name,WKT", 'A,"LINESTRING ({lon} {lat}, 8 47)"'), "holds lines"),
    ],
)
def test_what_is_not_read_is_named(make, cause):
    with pytest.raises(InputError, match=cause):
        read_pois(make())


def test_a_workbook_in_a_zip_and_a_large_json_with_comments():
    assert read_pois(zipped(book_xlsx=workbook())).places.total == 1203
    feature = (
        '{"geometry": {"type": "Point", "coordinates": [8.1, 47.3],}, /* [" */ "id": "//,]"},\n'
    )
    assert read_pois(f'{{"features": [{feature * 15_000}]}}'.encode()).places.total == 15_000


def shifted(line, metres):
    return (np.array(line) + np.array([0, metres / 111_000])).tolist()


def finer(line):
    return np.concatenate(
        [np.linspace(a, b, 40, endpoint=False) for a, b in pairwise(line)] + [line[-1:]]
    ).tolist()


MILL_WAYS = {
    "out and back in one line": [MILL + MILL[-2::-1]],
    "two carriageways": [MILL, shifted(finer(MILL), 20)[::-1]],
    "overlapping pieces": [finer(MILL)[:100], finer(MILL)[60:]],
    "blocks, shuffled": [
        finer(MILL)[at : at + 3]
        for at in np.random.default_rng(0).permutation(np.arange(0, 160, 2))
    ],
    "a piece drawn backward": [MILL[1:], MILL[1::-1]],
    "pieces with gaps": [shifted(MILL[2:], 5), MILL[:3]],
}


@pytest.mark.parametrize("kind", MILL_WAYS)
def test_a_street_counts_once_and_runs_from_end_to_end(kind):
    (route,), _ = read_routes(
        collection(*(("LineString", line, {"RouteName": "Mill"}) for line in MILL_WAYS[kind]))
    )
    assert (route.name, route.length) == ("Mill", pytest.approx(6080, rel=0.01))
    assert np.array(route.ends) == pytest.approx(np.array([[47.31, 8.12], [47.31, 8.18]]), abs=1e-4)


def gtfs_shapes(**lines):
    rows = [
        f"{name},{y},{x},{10 * n}" for name, line in lines.items() for n, (x, y) in enumerate(line)
    ]
    return "\n".join(["shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence", *rows[::-1]]).encode()


BOTH = {"Mill": MILL, "Ridge": RIDGE}
ROUTE_FILES = {
    **{
        key: collection(
            *(
                ("LineString", line, {key: name, "agency_name": "Bus"})
                for name, line in BOTH.items()
            )
        )
        for key in ("route_long_name", "FULLNAME", "Nom", "ref")
    },
    "KMZ": zipped(doc_kml=kml("".join(placemark(name, line) for name, line in BOTH.items()))),
    "GPX routes": (
        "<gpx>"
        + "".join(
            f"<rte><name>{name}</name>"
            + "".join(f'<rtept lat="{y}" lon="{x}"><name>Turn</name></rtept>' for x, y in line)
            + "</rte>"
            for name, line in BOTH.items()
        )
        + "</gpx>"
    ).encode(),
    "WKT": (
        "name,the_geom\n"
        + "".join(f'{name},"LINESTRING ({spaced(line)})"\n' for name, line in BOTH.items())
    ).encode(),
    "Overpass": as_json(
        {
            "elements": [
                {
                    "type": "way",
                    "tags": {"name": name},
                    "geometry": [{"lat": y, "lon": x} for x, y in line],
                }
                for name, line in BOTH.items()
            ]
        }
    ),
    "GTFS shapes": gtfs_shapes(Ridge=RIDGE, Mill=MILL),
    "GTFS feed": zipped(
        shapes_txt=gtfs_shapes(a=MILL, b=shifted(MILL, 200)[::-1], c=RIDGE[::-1]),
        trips_txt="route_id,shape_id\n1,b\n1,a\n1,a\n2,c",
        routes_txt="route_id,route_short_name,route_long_name\n1,,Mill\n2,Ridge,",
    ),
}


@pytest.mark.parametrize("kind", ROUTE_FILES)
def test_routes_in_every_format(kind):
    routes, _ = read_routes(ROUTE_FILES[kind])
    assert {route.name: route.length for route in routes} == pytest.approx(
        {"Mill": 6080, "Ridge": 7713}, rel=0.01
    )
    assert all(route.lines[0][0].tolist() == [47.31, 8.12] for route in routes)


def test_names_that_look_the_same_are_one_route():
    names = "Rue Café", " Rue\u00a0Cafe\u0301"
    pieces = zip((MILL[:3], MILL[2:]), names, strict=True)
    routes, _ = read_routes(collection(*(("LineString", line, {"name": n}) for line, n in pieces)))
    assert [route.name for route in routes] == ["Rue Café"]


def test_a_shared_street_is_pointed_out():
    detour = [*MILL[:3], [8.16, 47.34], MILL[-1]]
    _, notes = read_routes(
        collection(("LineString", MILL, {"name": "A"}), ("LineString", detour, {"name": "B"}))
    )
    # 3.05 km on the same line, and 0.45 km within 40 m as they close in on the destination.
    assert "'B' shares 3.5 km of street with 'A'" in notes[-1]
    assert not any("shares" in note for note in read_routes(ROUTE_FILES["Nom"])[1])


@pytest.mark.parametrize("many", [2, 100])
def test_a_saved_city_opens_whole(capsys, tmp_path, monkeypatch, many):
    monkeypatch.setattr(city_file, "MANY", 10 * many)
    routes, _ = read_routes((ROOT / "data/samples/routes.geojson").read_bytes())
    city = City.assign(routes, read_pois((ROOT / "data/samples/pois.csv").read_bytes()).places, 120)
    (tmp_path / "city").write_text(city_file.to_geojson(city))
    assert main(["pois", str(tmp_path / "city"), "--json"]) == 0
    again = json.loads(capsys.readouterr().out)
    assert (again["count"], again["skipped"], again["per_route"]) == (6464, 0, city.per_route())
    assert again["length_m"] == {route.name: round(route.length) for route in routes}


def test_a_city_file_of_version_1_opens_whole(capsys):
    file = ROOT / "tests/fixtures/city-v1.geojson"
    assert city_file.saved_city(file.read_bytes()) == city_file.SavedCity(120, "Made up")
    assert main(["pois", str(file), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["per_route"] == {"Mill": 3, "Ridge": 2}
    with pytest.raises(InputError, match="city version '2'"):
        city_file.saved_city(file.read_bytes().replace(b'"version": 1', b'"version": 2'))


@pytest.mark.parametrize("read", [read_pois, read_routes])
def test_mangled_files_of_every_format_never_raise_anything_else(read):
    random, refused = np.random.default_rng(1), 0
    for data in [data for data in (*SAME.values(), *ROUTE_FILES.values()) if len(data) < 9999] * 6:
        mangled = bytearray(data)
        for at in random.integers(len(data), size=2):
            mangled[at] = random.choice(list(b'0,;"[]{}<>/()\n-. x\xff'))
        try:
            read(bytes(mangled))
        except InputError as error:
            refused += 1
            assert "\n" not in str(error)
    assert refused > 50
