import gzip

import numpy as np
import pytest

from poicore.errors import InputError
from poicore.files.limits import MAX_VALUE
from poicore.geo.readers.pois import read_pois
from poicore.geo.readers.routes import read_routes
from tests.support.sample_files import (
    MILL,
    PLACES,
    ROUTE_FILES,
    as_json,
    collection,
    kml,
    spaced,
    table,
    workbook,
    zipped,
)

WEST = [[lat, -lon] for lat, lon in PLACES]


def square(lat, lon):
    return [
        [lon + dx, lat + dy]
        for dx, dy in 1e-4 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    ]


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
