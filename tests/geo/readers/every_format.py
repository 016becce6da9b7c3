"""The same places, and the same routes, as files of every format and in many notations."""

import gzip

import numpy as np

from tests.support.sample_files import (
    LOS_ANGELES_COUNTS,
    LOS_ANGELES_CSV,
    LOS_ANGELES_PLACES,
    MILL,
    PLACE_GEOMETRIES,
    PLACES,
    RIDGE,
    ROUTE_LINES,
    as_json,
    collection,
    kml,
    los_angeles_workbook,
    places_kml,
    shifted_north,
    table,
    wkt_positions,
    zipped,
)


def square_around(lat, lon):
    """Return the closed outline of a small building, with the longitudes first."""
    corners = 1e-4 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    return [[lon + east, lat + north] for east, north in corners]


def wkt_buildings():
    rows = [f'A,"POLYGON (({wkt_positions(square_around(*place))}))"\n' for place in PLACES]
    return ("name,WKT\n" + "".join(rows)).encode()


def table_with_stray_commas():
    """Return a table with a comma too many before the first position, and after the last."""
    data = table("name,lat,lon,note", "A,{lat},{lon},x")
    return data.replace(b"A,", b"A, Inc,", 1) + b", y"


def one_feature_a_line():
    features = [
        {"type": "Feature", "geometry": point, "properties": {"a": np.nan}}
        for point in PLACE_GEOMETRIES
    ]
    return b"\n".join(map(as_json, features))


def nested_geometries():
    empty_point = {"type": "Point", "coordinates": []}
    inner_collections = [
        {"type": "GeometryCollection", "geometries": [point, empty_point]}
        for point in PLACE_GEOMETRIES
    ]
    return as_json({"type": "GeometryCollection", "geometries": inner_collections})


def overpass_places():
    """Return PLACES as a node, a way with a centre, and a way around four nodes with no tags."""
    node, centre, building = PLACES
    tags = {"a": "b"}
    elements = [
        {"type": "node", "id": 1, "lat": node[0], "lon": node[1], "tags": tags},
        {"type": "way", "id": 2, "center": {"lat": centre[0], "lon": centre[1]}, "tags": tags},
        {"type": "way", "id": 3, "nodes": [4, 5, 6, 7, 4], "tags": tags},
    ]
    for node_id, (lon, lat) in enumerate(square_around(*building)[:4], start=4):
        elements.append({"type": "node", "id": node_id, "lat": lat, "lon": lon})
    return as_json({"elements": elements})


def gpx_waypoints():
    waypoints = table("", '<wpt lat="{lat}" lon="{lon}"><name>A</name></wpt>')
    return b"<?xml version='1.0'?><gpx>" + waypoints + b"</gpx>"


LONGITUDE_FIRST_HEADERS = (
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
# Each of these holds PLACES, with no counts.
PLACE_FILES = {
    **{header: table(header, "{lon},{lat},A") for header in LONGITUDE_FIRST_HEADERS},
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
    "WKT buildings": wkt_buildings(),
    "long cell": table("lat,lon,story", "{lat},{lon}," + "word " * 60_000),
    "unnamed columns at the end": table("name,lat,lon", "A,{lat},{lon},x,y"),
    "row names at the start": table("name,lat,lon", "{n},A,{lat},{lon}"),
    "a stray comma": table_with_stray_commas(),
    "O for Ost": table("Name;Breite;Länge", "A;{lat} N;{lon} O"),
    "a size that is no hemisphere": table("lat,size,lon", "{lat},S,{lon}"),
    "names that end alike": table("lat_s,lon_s", "{lat},{lon}"),
    "records": as_json([{"location": {"lat": y, "lng": x}} for y, x in PLACES]),
    "listed records": as_json({"count": 3, "results": [{"lat": y, "lon": x} for y, x in PLACES]}),
    "Esri JSON": as_json(
        {"features": [{"attributes": {}, "geometry": {"x": x, "y": y}} for y, x in PLACES]}
    ),
    "buildings": collection(*[("MultiPolygon", [[square_around(*place)]], {}) for place in PLACES]),
    "one feature a line": one_feature_a_line(),
    "nested geometries": nested_geometries(),
    "Overpass ways": overpass_places(),
    "KMZ": zipped({"doc.kml": places_kml(), "icon.png": b"\x89PNG"}),
    "GPX": gpx_waypoints(),
    "GTFS stops": zipped(
        {
            "stops.txt": table("stop_id,stop_lat,stop_lon", "{n},{lat},{lon}"),
            "routes.txt": "route_id\n1",
        }
    ),
    "zip of a KMZ": zipped({"map.kmz": zipped({"doc.kml": places_kml()}), "README.txt": "1 2"}),
    "zip with the routes too": zipped(
        {"a.geojson": collection(("LineString", MILL, {})), "b.kml": places_kml()}
    ),
}


def los_angeles_geojson():
    features = []
    for (lat, lon), count in zip(LOS_ANGELES_PLACES, LOS_ANGELES_COUNTS, strict=True):
        features.append(("Point", [lon, lat], {"Count": count, "lat": 0}))
    return collection(*features)


def edited_csv(old, new):
    return LOS_ANGELES_CSV.replace(old, new).encode()


GERMAN_CSV = LOS_ANGELES_CSV.replace(",", ";").replace(".", ",")
ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850")
AXIS_NAMES = ("Lat,lng", "latitude,long", "poiLat,poiLon", "Y,X", "Lat (°),Long (°)")
# Each of these holds LOS_ANGELES_PLACES, with their counts.
COUNTED_PLACE_FILES = {
    **{encoding: LOS_ANGELES_CSV.encode(encoding) for encoding in ENCODINGS},
    "gzip": gzip.compress(LOS_ANGELES_CSV.encode()),
    "tabs": edited_csv(",", "\t"),
    "spaces": edited_csv(",", "   "),
    "old Mac": edited_csv("\n", "\r"),
    "decimal commas": GERMAN_CSV.encode(),
    "German thousands": GERMAN_CSV.replace("1200", "1.200").encode(),
    "English thousands": edited_csv("1200", '"1,200"'),
    "capitals": LOS_ANGELES_CSV.upper().encode(),
    **{names: edited_csv("lat,lon", names) for names in AXIS_NAMES},
    "title": ("Places by lat and lon, 2024\n\nsep=,\n" + LOS_ANGELES_CSV).encode(),
    "empty rows": edited_csv("\n", "\n,,,\n\n"),
    "degrees": edited_csv("34.07,-118.4", "34°4′12″N,118.4° W"),
    "cell of two lines": edited_csv("Park", '"Big\nPark"'),
    "xlsx": los_angeles_workbook(),
    "GeoJSON": los_angeles_geojson(),
}


def geojson_routes(name_key):
    features = [
        ("LineString", line, {name_key: name, "agency_name": "Bus"})
        for name, line in ROUTE_LINES.items()
    ]
    return collection(*features)


def kmz_routes():
    placemarks = ""
    for name, line in ROUTE_LINES.items():
        positions = " ".join(f"{lon},{lat}" for lon, lat in line)
        geometry = f"<LineString><coordinates>{positions}</coordinates></LineString>"
        placemarks += f"<Placemark><name>{name}</name>"
        placemarks += f"<MultiGeometry>{geometry}</MultiGeometry></Placemark>"
    return zipped({"doc.kml": kml(placemarks)})


def gpx_routes():
    routes = ""
    for name, line in ROUTE_LINES.items():
        points = [f'<rtept lat="{lat}" lon="{lon}"><name>Turn</name></rtept>' for lon, lat in line]
        routes += f"<rte><name>{name}</name>{''.join(points)}</rte>"
    return f"<gpx>{routes}</gpx>".encode()


def wkt_routes():
    rows = [f'{name},"LINESTRING ({wkt_positions(line)})"\n' for name, line in ROUTE_LINES.items()]
    return ("name,the_geom\n" + "".join(rows)).encode()


def overpass_routes():
    ways = []
    for name, line in ROUTE_LINES.items():
        geometry = [{"lat": lat, "lon": lon} for lon, lat in line]
        ways.append({"type": "way", "tags": {"name": name}, "geometry": geometry})
    return as_json({"elements": ways})


def gtfs_shapes(lines_by_id):
    """Return a shapes.txt whose rows are in reverse, so that their sequence numbers matter."""
    rows = []
    for shape_id, line in lines_by_id.items():
        for index, (lon, lat) in enumerate(line):
            rows.append(f"{shape_id},{lat},{lon},{10 * index}")
    header = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence"
    return "\n".join([header, *reversed(rows)]).encode()


def gtfs_feed():
    """Return a feed in which one of Mill's three trips takes another shape."""
    shapes = {"a": MILL, "b": shifted_north(MILL, 200)[::-1], "c": RIDGE[::-1]}
    tables = {
        "shapes.txt": gtfs_shapes(shapes),
        "trips.txt": "route_id,shape_id\n1,b\n1,a\n1,a\n2,c",
        "routes.txt": "route_id,route_short_name,route_long_name\n1,,Mill\n2,Ridge,",
    }
    return zipped(tables)


# Each of these holds Mill and Ridge.
ROUTE_FILES = {
    **{key: geojson_routes(key) for key in ("route_long_name", "FULLNAME", "Nom", "ref")},
    "KMZ": kmz_routes(),
    "GPX routes": gpx_routes(),
    "WKT": wkt_routes(),
    "Overpass": overpass_routes(),
    "GTFS shapes": gtfs_shapes({"Ridge": RIDGE, "Mill": MILL}),
    "GTFS feed": gtfs_feed(),
}
