"""Lines from tables: GTFS shapes, and cells of WKT."""

from array import array
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import chain

import numpy as np

from poicore.errors import InputError
from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_ROWS, too_many_rows
from poicore.geo.readers.cells.numeric import coordinate
from poicore.geo.readers.cells.positions import geometries_in, is_geometry
from poicore.geo.readers.formats.csv_table import delimited_rows
from poicore.geo.readers.step1_open.zip_archive import Archive
from poicore.geo.readers.step3_records.features import MAX_TEXT, Feature, Shape
from poicore.geo.readers.step3_records.rows import Row, filled
from poicore.scenario import MAX_PATHS

MAX_SHAPES = 20_000
Records = Iterator[tuple[int, dict[str, str]]]


def too_many_routes() -> InputError:
    return InputError(f"more than the limit of {MAX_PATHS} routes: keep only those that you need")


def _records(rows: Iterator[Row]) -> Records:
    rows = filled(rows)
    header = [name.strip() for name in next(rows, Row(0, [])).cells]
    return ((row.number, dict(zip(header, row.cells, strict=False))) for row in rows)


def table_lines(rows: Iterator[Row]) -> Iterator[Feature]:
    records = _records(rows)
    first = next(records, (0, {}))
    if "shape_pt_sequence" in first[1]:
        yield from _shapes(chain([first], records), None)
        return
    for number, record in chain([first], records):
        feature = Feature(number)
        for key, cell in record.items():
            if is_geometry(cell):
                feature.shapes = feature.shapes or [_line(cell)]
            else:
                feature.describe(key, cell)
        feature.shapes = [shape for shape in feature.shapes if len(shape)]
        yield feature


def _line(cell: str) -> Shape:
    import shapely  # slow to import, and most files have no use for it

    shape = Shape("line")
    for part in geometries_in(cell):
        if shapely.get_dimensions(part) == 1:
            for position in shapely.get_coordinates(part).tolist():
                shape.add(*position)
            shape.end_line()
    return shape


def _shapes(records: Records, wanted: Collection[str] | None) -> Iterator[Feature]:
    points: dict[str, array[float]] = {}
    count = 0
    for _, record in records:
        name = record.get("shape_id", "").strip()[:MAX_TEXT]
        if wanted is None or name in wanted:
            texts = (record.get(f"shape_pt_{key}", "") for key in ("sequence", "lon", "lat"))
            values = (np.nan if (value := coordinate(text)) is None else value for text in texts)
            points.setdefault(name, array("d")).extend(values)
            if len(points) > MAX_PATHS or (count := count + 1) > MAX_ROWS:
                raise too_many_routes() if len(points) > MAX_PATHS else too_many_rows()
    for number, name in enumerate(list(points), 1):
        table = np.frombuffer(points.pop(name)).reshape(-1, 3)
        shape = Shape("line", array("d", table[table[:, 0].argsort(kind="stable"), 1:].tobytes()))
        shape.end_line()
        yield Feature(number, [shape], {"shape_id": name})


def feed_lines(feed: Archive) -> Iterator[Feature]:
    """Each GTFS route by the shape that most of its trips follow, so in one direction."""

    def records(file: str) -> Records:
        name = feed.find(file)
        return _records(delimited_rows(TextFile(feed.read(name)))) if name else iter(())

    if not feed.find("shapes.txt"):
        raise InputError("this GTFS feed has no shapes.txt, so its routes have no lines")
    trips = Counter[tuple[str, str]]()
    for _, trip in records("trips.txt"):
        if shape := trip.get("shape_id", "").strip()[:MAX_TEXT]:
            trips[trip.get("route_id", "")[:MAX_TEXT], shape] += 1
            if len(trips) > MAX_SHAPES:
                raise too_many_routes()
    usual = {route: shape for (route, shape), _ in reversed(trips.most_common())}
    if len(usual) > MAX_PATHS:
        raise too_many_routes()
    names: dict[str, str] = {}
    for _, route in records("routes.txt"):
        if route.get("route_id") in usual:
            name = route.get("route_long_name", "").strip() or route.get("route_short_name", "")
            repeated = name in names.values() and route.get("route_short_name", route["route_id"])
            names[route["route_id"]] = f"{name} ({repeated})" if repeated else name
    shapes = {
        f.properties["shape_id"]: f
        for f in _shapes(records("shapes.txt"), set(usual.values()) or None)
    }
    if not usual:
        yield from shapes.values()
    for number, route_id in enumerate(dict.fromkeys([*names, *sorted(usual)]), 1):
        if line := shapes.get(usual[route_id]):
            yield Feature(number, line.shapes, {"route name": names.get(route_id) or route_id})
