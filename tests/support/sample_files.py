"""A few places and two routes, and the means to write them as files of any format."""

import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest

from poicore.geo.readers import read_routes

# Places are [latitude, longitude]. Lines are [longitude, latitude], as in GeoJSON.
PLACES = [[47.3101, 8.1202], [47.3131, 8.1341], [47.3162, 8.1247]]
LOS_ANGELES_PLACES = [[34.07, -118.4], [34.085, -118.35], [34.09, -118.25]]
LOS_ANGELES_COUNTS = [2, 1200, 1]
LOS_ANGELES_CSV = (
    "name,lat,lon,count\nCafé,34.07,-118.4,2\nPark,34.085,-118.35,1200\nZoo,34.09,-118.25,1\n"
)
MILL = [[8.12, 47.31], [8.13, 47.322], [8.15, 47.322], [8.17, 47.322], [8.18, 47.31]]
RIDGE = [[8.12, 47.31], [8.13, 47.29], [8.15, 47.29], [8.17, 47.29], [8.18, 47.31]]
ROUTE_LINES = {"Mill": MILL, "Ridge": RIDGE}
ROUTE_METRES = {"Mill": 6080, "Ridge": 7713}
# Mill in two halves, among lines of one position or of none.
MILL_AMONG_STRAYS = [RIDGE[1:2], MILL[:3], [], MILL[2:3], MILL[2:], RIDGE[2:3]]

# PLACES as JSON records, and as GeoJSON.
PLACE_RECORDS = [{"name": "A", "lat": lat, "lng": lon} for lat, lon in PLACES]
PLACE_GEOMETRIES = [{"type": "Point", "coordinates": [lon, lat]} for lat, lon in PLACES]
PLACE_FEATURES = [
    {"type": "Feature", "properties": {}, "geometry": point} for point in PLACE_GEOMETRIES
]
FAR_FEATURE = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1.5, 2.5]}}


def route_lengths(data, named_by=None):
    """Read a file of routes, and return each one's metres by its name, to be compared within 1%."""
    routes, _ = read_routes(data, named_by)
    return {route.name: pytest.approx(route.length, rel=0.01) for route in routes}


def table(header, row_template):
    """Return a header and a row for each of PLACES, with {lat}, {lon} and {n} from 1 filled in."""
    lines = [header]
    for number, (lat, lon) in enumerate(PLACES, start=1):
        lines.append(row_template.format(lat=lat, lon=lon, n=number))
    return "\n".join(lines).strip().encode()


def as_json(document):
    """Return a value as the bytes of a JSON file."""
    return json.dumps(document).encode()


def collection(*features):
    """Return a GeoJSON file of features, each given as (type, coordinates, properties)."""
    members = []
    for geometry_type, coordinates, properties in features:
        geometry = {"type": geometry_type, "coordinates": coordinates}
        members.append({"type": "Feature", "geometry": geometry, "properties": properties})
    return as_json({"type": "FeatureCollection", "features": members})


def zipped(members):
    """Return a zip archive of these contents, given by their names."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def workbook_bytes(workbook):
    """Return an openpyxl workbook as an .xlsx file."""
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def los_angeles_workbook():
    """Return an .xlsx file with LOS_ANGELES_PLACES under a title, on its second sheet."""
    workbook = openpyxl.Workbook()
    workbook.active.append(["Read me first"])
    sheet = workbook.create_sheet("Places")
    sheet.append(["My places"])
    sheet.append([])
    sheet.append(["Latitude", "Longitude", "Weight"])
    for place, count in zip(LOS_ANGELES_PLACES, LOS_ANGELES_COUNTS, strict=True):
        sheet.append([*place, count])
    return workbook_bytes(workbook)


def kml(body):
    """Return a KML file with these elements in a folder."""
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Folder>{body}</Folder></kml>'.encode()


def places_kml():
    """Return a KML file with a placemark for each of PLACES."""
    points = [f"<Point><coordinates>{lon}, {lat}</coordinates></Point>" for lat, lon in PLACES]
    return kml("".join(f"<Placemark>{point}</Placemark>" for point in points))


def wkt_positions(line):
    """Return a line's positions as WKT lists them between its brackets."""
    return ", ".join(f"{lon} {lat}" for lon, lat in line)


def shifted_north(line, metres):
    """Return a line moved north by about this many metres."""
    return (np.array(line) + np.array([0, metres / 111_000])).tolist()


def gpx(*elements):
    """Return a GPX file of these tracks and routes."""
    return f'<gpx xmlns="http://www.topografix.com/GPX/1/1">{"".join(elements)}</gpx>'.encode()


def gpx_track(line, name=""):
    """Return a line as a GPX track."""
    points = "".join(f'<trkpt lat="{lat}" lon="{lon}"/>' for lon, lat in line)
    return f"<trk><name>{name}</name><trkseg>{points}</trkseg></trk>"


def gpx_route(line, name=""):
    """Return a line as a GPX route."""
    points = "".join(f'<rtept lat="{lat}" lon="{lon}"/>' for lon, lat in line)
    return f"<rte><name>{name}</name>{points}</rte>"
