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

import numpy as np

from poicore.files.limits import MAX_UPLOAD

LIMIT = 250  # MB
# Run through a small process, since a child's peak would otherwise start from ours.
METER = """
import resource, subprocess, sys
status = subprocess.run(sys.argv[1:], capture_output=True).returncode
print(status, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
KML = "<kml><Placemark><LineString><coordinates>", "</coordinates></LineString></Placemark></kml>"
BOOK = {
    "xl/workbook.xml": '<workbook><sheet name="A" r:id="a"/></workbook>',
    "xl/_rels/workbook.xml.rels": '<a><Relationship Id="a" Target="s.xml"/></a>',
}


def spots(count):
    points = np.random.default_rng(0).uniform((34.05, -118.41), (34.10, -118.24), (count, 2))
    return ((f"{north:.5f}", f"{east:.5f}") for north, east in points)


def track(count):
    return (
        (f"{34.06 + 0.03 * np.sin(n / 9e4):.7f}", f"{-118.4 + n / 7e6:.7f}") for n in range(count)
    )


def filled(start, items, end="", room=MAX_UPLOAD - 1000):
    """As many items as the size limit allows."""
    text = io.BytesIO()
    text.write(start.encode())
    for item in itertools.repeat(items * 1000) if isinstance(items, str) else items:
        if text.tell() + len(data := item.encode()) > room:
            break
        text.write(data)
    return text.getvalue().rstrip(b",") + end.encode()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method, compresslevel=1) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def table(rows):
    return filled(
        "lat,lon,count,name\n", (f"{y},{x},3,A café with a long name\n" for y, x in spots(rows))
    )


def feature(kind, coordinates):
    geometry = f'{{"type":"{kind}","coordinates":{coordinates}}}'
    return f'{{"type":"Feature","properties":{{"name":"A"}},"geometry":{geometry}}},'


def cells(y, x):
    return f"<row><c><v>{y}</v></c><c><v>{x}</v></c></row>"


LEGAL = {
    "CSV, 1,000,000 rows": lambda: table(1_000_000),
    "the same, stored in a zip": lambda: zipped({"a.csv": table(1_000_000)}, zipfile.ZIP_STORED),
    "GeoJSON, 50 MB": lambda: filled(
        '{"features":[', (feature("Point", f"[{x},{y}]") for y, x in spots(10**6)), "]}"
    ),
    "one MultiPoint": lambda: filled(
        '{"type":"MultiPoint","coordinates":[', (f"[{x},{y}]," for y, x in spots(10**6)), "]}"
    ),
    "Overpass JSON": lambda: filled(
        '{"elements":[',
        (f'{{"id":{n},"lat":{y},"lon":{x}}},' for n, (y, x) in enumerate(spots(10**6))),
        "]}",
    ),
    "GTFS stops": lambda: filled(
        "stop_id,stop_lat,stop_lon,parent_station\n",
        (f"stop{n},{y},{x},station{n}\n" for n, (y, x) in enumerate(spots(10**6))),
    ),
    "GPX": lambda: filled(
        "<gpx>", (f'<wpt lat="{y}" lon="{x}"/>' for y, x in spots(10**6)), "</gpx>"
    ),
    "xlsx": lambda: zipped(
        BOOK | {"xl/s.xml": filled("<a>", itertools.starmap(cells, spots(10**6)), "</a>")}
    ),
    "routes: a KML track of 1,000,000 points": lambda: filled(
        KML[0], (f"{x},{y} " for y, x in track(10**6)), KML[1]
    ),
    "routes: 50,000 pieces": lambda: filled(
        '{"features":[',
        (feature("LineString", f"[[{x},{y}],[{x}9,{y}9]]") for y, x in spots(50_000)),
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
    "routes: a scribble": lambda: filled(KML[0], (f"{x},{y} " for y, x in spots(10**6)), KML[1]),
    "routes: a smaller scribble": lambda: filled(
        KML[0], (f"{x},{y} " for y, x in spots(119_000)), KML[1]
    ),
}


def run(name, data):
    """The exit status, the peak in MB, and the seconds."""
    with tempfile.TemporaryDirectory() as folder:
        file, few = Path(folder) / "file", Path(folder) / "few"
        file.write_bytes(data)
        few.write_bytes(table(100))
        files = [few, "--routes", file] if name.startswith("routes") else [file]
        command = [sys.executable, "-c", METER, sys.executable, "-m", "poicore", "pois", *files]
        start = time.perf_counter()
        status, peak = map(int, subprocess.check_output(command).split())
    return (
        status,
        peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024),
        time.perf_counter() - start,
    )


def measure():
    for kind, files, statuses in (("read", LEGAL, {0}), ("read or refuse", HOSTILE, {0, 2})):
        runs = {name: run(name, make()) for name, make in files.items()}
        heaviest, slowest = (max(runs, key=lambda name: runs[name][at]) for at in (1, 2))
        yield (
            f"{kind} each of {len(runs)} {'largest legal' if files is LEGAL else 'hostile'} files",
            f"peak ≤ {LIMIT} MB",
            f"{runs[heaviest][1]:.0f} MB at most ({heaviest}); "
            f"{runs[slowest][2]:.0f} s at most ({slowest})",
            all(status in statuses and peak <= LIMIT for status, peak, _ in runs.values()),
        )
    (_, _, quick), (_, _, slow) = (run("", table(rows)) for rows in (250_000, 1_000_000))
    yield "250,000 → 1,000,000 rows", "linear", f"{quick:.1f} → {slow:.1f} s", slow / quick < 5
