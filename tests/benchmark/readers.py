"""Uploads: the time and peak memory of `poicore pois`, on the largest and the worst files."""

import gzip
import io
import itertools
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from poicore.files.limits import MAX_UPLOAD
from tests.benchmark.table import Row

MAX_MEGABYTES = 250  # MB
# Run through a small process, since a child's peak would otherwise start from ours.
METER = """
import resource, subprocess, sys
status = subprocess.run(sys.argv[1:], capture_output=True).returncode
print(status, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
KML_START = "<kml><Placemark><LineString><coordinates>"
KML_END = "</coordinates></LineString></Placemark></kml>"
BOOK = {
    "xl/workbook.xml": '<workbook><sheet name="A" r:id="a"/></workbook>',
    "xl/_rels/workbook.xml.rels": '<a><Relationship Id="a" Target="s.xml"/></a>',
}


def random_points(count):
    """Latitudes and longitudes in central Los Angeles, as text."""
    points = np.random.default_rng(0).uniform((34.05, -118.41), (34.10, -118.24), (count, 2))
    return ((f"{north:.5f}", f"{east:.5f}") for north, east in points)


def track(count):
    """Latitudes and longitudes along one winding line, as text."""
    return (
        (f"{34.06 + 0.03 * np.sin(n / 9e4):.7f}", f"{-118.4 + n / 7e6:.7f}") for n in range(count)
    )


def filled(start, items, end=""):
    """A file of as many items as the size limit allows. A single string is repeated."""
    if isinstance(items, str):
        items = itertools.repeat(items * 1000)
    file = io.BytesIO()
    file.write(start.encode())
    for item in items:
        data = item.encode()
        if file.tell() + len(data) > MAX_UPLOAD - 1000:
            break
        file.write(data)
    return file.getvalue().rstrip(b",") + end.encode()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method, compresslevel=1) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def csv_file(rows):
    return filled(
        "lat,lon,count,name\n",
        (f"{y},{x},3,A café with a long name\n" for y, x in random_points(rows)),
    )


def feature(kind, coordinates):
    geometry = f'{{"type":"{kind}","coordinates":{coordinates}}}'
    return f'{{"type":"Feature","properties":{{"name":"A"}},"geometry":{geometry}}},'


def sheet_row(y, x):
    return f"<row><c><v>{y}</v></c><c><v>{x}</v></c></row>"


LEGAL = {
    "CSV, 1,000,000 rows": lambda: csv_file(1_000_000),
    "the same, stored in a zip": lambda: zipped({"a.csv": csv_file(1_000_000)}, zipfile.ZIP_STORED),
    "GeoJSON, 50 MB": lambda: filled(
        '{"features":[', (feature("Point", f"[{x},{y}]") for y, x in random_points(10**6)), "]}"
    ),
    "one MultiPoint": lambda: filled(
        '{"type":"MultiPoint","coordinates":[',
        (f"[{x},{y}]," for y, x in random_points(10**6)),
        "]}",
    ),
    "Overpass JSON": lambda: filled(
        '{"elements":[',
        (f'{{"id":{n},"lat":{y},"lon":{x}}},' for n, (y, x) in enumerate(random_points(10**6))),
        "]}",
    ),
    "GTFS stops": lambda: filled(
        "stop_id,stop_lat,stop_lon,parent_station\n",
        (f"stop{n},{y},{x},station{n}\n" for n, (y, x) in enumerate(random_points(10**6))),
    ),
    "GPX": lambda: filled(
        "<gpx>", (f'<wpt lat="{y}" lon="{x}"/>' for y, x in random_points(10**6)), "</gpx>"
    ),
    "xlsx": lambda: zipped(
        BOOK
        | {"xl/s.xml": filled("<a>", itertools.starmap(sheet_row, random_points(10**6)), "</a>")}
    ),
    "routes: a KML track of 1,000,000 points": lambda: filled(
        KML_START, (f"{x},{y} " for y, x in track(10**6)), KML_END
    ),
    "routes: 50,000 pieces": lambda: filled(
        '{"features":[',
        (feature("LineString", f"[[{x},{y}],[{x}9,{y}9]]") for y, x in random_points(50_000)),
        "]}",
    ),
}
HOSTILE = {
    "one line, gzipped": lambda: gzip.compress(filled("", "1,"), 1),
    "very wide rows": lambda: filled("", itertools.repeat("😀," * 990_000 + "\n")),
    "very long cells": lambda: filled(
        "lat,lon,a\n", itertools.repeat(f"1.5,2.5,😀{'x' * 1_900_000}\n")
    ),
    "WKT of very many parts": lambda: filled(
        "a,wkt\n", itertools.repeat(f'a,"MULTIPOINT ({"1 2," * 450_000}1 2)"\n')
    ),
    "WKT of many parts": lambda: filled(
        "a,wkt\n", itertools.repeat(f'a,"MULTIPOINT ({"1 2," * 19_000}1 2)"\n')
    ),
    "too many rows": lambda: filled("", "1,2\n"),
    "one JSON string": lambda: filled('{"features":[{"a":"😀', "x", '"}]}'),
    "one JSON string of escapes": lambda: filled('{"features":[{"a":"😀', "\\n", '"}]}'),
    "JSON of comments": lambda: filled('{"features":[', "//\n", "]}"),
    "JSON of empty lists": lambda: filled('{"features":[{"a":[', "[],", "]}]}"),
    "JSON of many keys": lambda: filled("[", (f'{{"k{n}":1}},' for n in itertools.count()), "]"),
    "JSON of many lists": lambda: filled(
        "{", (f'"k{n}":[{{"a":1}}],' for n in itertools.count()), "}"
    ),
    "relations that repeat a long way": lambda: filled(
        '{"elements":[{"type":"node","id":1,"lat":1.5,"lon":2.5},'
        f'{{"type":"way","id":1,"nodes":[{"1," * 100_000}1]}},',
        '{"type":"relation","members":[{"ref":1}]},',
        "]}",
    ),
    "many large features": lambda: filled(
        '{"features":[',
        itertools.repeat(feature("Polygon", f"[[{'[1,2],' * 900_000}[1,2]]]")),
        "]}",
    ),
    "one XML attribute": lambda: filled('<kml a="', "x", '"/>'),
    "XML of many names": lambda: filled("<kml>", (f"<a{n}/>" for n in itertools.count()), "</kml>"),
    "xlsx of many strings": lambda: zipped(
        BOOK | {"xl/sharedStrings.xml": filled("<a>", "<si><t>ab</t></si>", "</a>")}
    ),
    "zip of many files": lambda: zipped({str(n): "" for n in range(300_000)}),
    "routes: a scribble": lambda: filled(
        KML_START, (f"{x},{y} " for y, x in random_points(10**6)), KML_END
    ),
    "routes: a smaller scribble": lambda: filled(
        KML_START, (f"{x},{y} " for y, x in random_points(119_000)), KML_END
    ),
}


class Run(NamedTuple):
    status: int
    megabytes: float  # at the peak
    seconds: float


def run_pois(name, data):
    """Give a file to `poicore pois`: as its routes if the name begins so, or else as its PoIs."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "file"
        file.write_bytes(data)
        arguments = [file]
        if name.startswith("routes"):
            few_pois = Path(folder) / "few"
            few_pois.write_bytes(csv_file(100))
            arguments = [few_pois, "--routes", file]
        pois = [sys.executable, "-m", "poicore", "pois", *arguments]
        start = time.perf_counter()
        status, peak = subprocess.check_output([sys.executable, "-c", METER, *pois]).split()
        seconds = time.perf_counter() - start
    bytes_a_unit = 1 if sys.platform == "darwin" else 1024
    return Run(int(status), int(peak) * bytes_a_unit / 1e6, seconds)


def memory_row(what, files, allowed_statuses):
    runs = {name: run_pois(name, make()) for name, make in files.items()}
    heaviest = max(runs, key=lambda name: runs[name].megabytes)
    slowest = max(runs, key=lambda name: runs[name].seconds)
    ended_well = all(run.status in allowed_statuses for run in runs.values())
    return Row(
        what,
        f"peak ≤ {MAX_MEGABYTES} MB",
        f"{runs[heaviest].megabytes:.0f} MB at most ({heaviest}); "
        f"{runs[slowest].seconds:.0f} s at most ({slowest})",
        ended_well and runs[heaviest].megabytes <= MAX_MEGABYTES,
    )


def measure():
    yield memory_row(f"read each of {len(LEGAL)} largest legal files", LEGAL, {0})
    yield memory_row(f"read or refuse each of {len(HOSTILE)} hostile files", HOSTILE, {0, 2})
    quarter = run_pois("", csv_file(250_000)).seconds
    full = run_pois("", csv_file(1_000_000)).seconds
    measured = f"{quarter:.1f} → {full:.1f} s"
    yield Row("250,000 → 1,000,000 rows", "linear", measured, full / quarter < 5)
