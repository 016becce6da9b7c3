import io
import json
import zipfile

import numpy as np
import openpyxl

POINTS = [[34.07, -118.4], [34.085, -118.35], [34.09, -118.25]]


def workbook():
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Places")
    for row in [
        ["My places"],
        [],
        ["Latitude", "Longitude", "Weight"],
        *([*p, n] for p, n in zip(POINTS, (2, 1200, 1), strict=True)),
    ]:
        sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def collection(*features):
    items = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": at}, "properties": about}
        for kind, at, about in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": items}).encode()


PLACES = [[47.3101, 8.1202], [47.3131, 8.1341], [47.3162, 8.1247]]
MILL = [[8.12, 47.31], [8.13, 47.322], [8.15, 47.322], [8.17, 47.322], [8.18, 47.31]]
RIDGE = [[8.12, 47.31], [8.13, 47.29], [8.15, 47.29], [8.17, 47.29], [8.18, 47.31]]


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


def spaced(line, between=" ", after=", "):
    return after.join(f"{x}{between}{y}" for x, y in line)


def placemark(name, line):
    lines = f"<LineString><coordinates>{spaced(line, ',', ' ')}</coordinates></LineString>"
    return f"<Placemark><name>{name}</name><MultiGeometry>{lines}</MultiGeometry></Placemark>"


def as_json(document):
    return json.dumps(document).encode()


def shifted(line, metres):
    return (np.array(line) + np.array([0, metres / 111_000])).tolist()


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
