"""GTFS, in which transit agencies publish a "feed": a zip archive of CSV tables.

Its stops.txt gives PoIs and its shapes.txt gives routes. Either table may also come alone.
"""

import re
from array import array
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

import numpy as np

from poicore.errors import InputError
from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_ROWS, too_many_rows
from poicore.geo.readers.cells.numeric import parse_coordinate
from poicore.geo.readers.common.features import (
    MAX_TEXT_LENGTH,
    Feature,
    Shape,
    too_many_routes,
)
from poicore.geo.readers.common.rows import (
    NamedRow,
    Row,
    named_rows,
)
from poicore.geo.readers.common.zip_archive import ZipArchive
from poicore.geo.readers.formats import csv_table
from poicore.scenario import MAX_PATHS

SHAPE_SEQUENCE_COLUMN = "shape_pt_sequence"  # only shapes.txt has it
STOPS_NOTE = "The file is a GTFS transit feed, and its stops are the PoIs."
MAX_ROUTE_SHAPES = 20_000  # different pairs of a route and a shape among the trips
_POINT_COLUMNS = (SHAPE_SEQUENCE_COLUMN, "shape_pt_lon", "shape_pt_lat")


def is_feed(archive: ZipArchive) -> bool:
    """Return whether a zip archive is a GTFS feed: it has shapes, or both stops and routes."""
    if archive.member_called("shapes.txt"):
        return True
    return bool(archive.member_called("stops.txt") and archive.member_called("routes.txt"))


def open_table_file(feed: ZipArchive, file_name: str) -> TextFile | None:
    """Return one of a feed's tables, such as "stops.txt", or None if the feed lacks it."""
    name = feed.member_called(file_name)
    return TextFile(feed.read(name)) if name else None


def feed_routes(feed: ZipArchive) -> Iterator[Feature]:
    """Yield each route of a feed as the shape that most of its trips follow, so in one direction.

    If no trip names a shape, every shape is yielded as a route.
    """
    if not feed.member_called("shapes.txt"):
        raise InputError("this GTFS feed has no shapes.txt, so its routes have no lines")
    shape_ids = _usual_shape_of_each_route(feed)
    route_names = _route_names(feed, route_ids=shape_ids)
    if not shape_ids:
        yield from shape_features(_table_rows(feed, "shapes.txt"))
        return

    features = shape_features(_table_rows(feed, "shapes.txt"), wanted_ids=set(shape_ids.values()))
    shapes_by_id = {feature.properties["shape_id"]: feature.shapes for feature in features}
    unlisted_ids = sorted(shape_ids.keys() - route_names.keys())
    for number, route_id in enumerate([*route_names, *unlisted_ids], start=1):
        if shapes := shapes_by_id.get(shape_ids[route_id]):
            yield Feature(number, shapes, {"route name": route_names.get(route_id) or route_id})


def _table_rows(feed: ZipArchive, file_name: str) -> Iterator[NamedRow]:
    """Return the rows of one of a feed's tables; none if the feed lacks it."""
    text = open_table_file(feed, file_name)
    if text is None:
        return iter(())
    return named_rows(csv_table.read_rows(text))


def _usual_shape_of_each_route(feed: ZipArchive) -> dict[str, str]:
    """Return, by route id, the id of the shape that the most of its trips follow."""
    trip_counts: Counter[tuple[str, str]] = Counter()
    for _, trip in _table_rows(feed, "trips.txt"):
        route_id = trip.get("route_id", "")[:MAX_TEXT_LENGTH]
        if shape_id := trip.get("shape_id", "").strip()[:MAX_TEXT_LENGTH]:
            trip_counts[route_id, shape_id] += 1
            if len(trip_counts) > MAX_ROUTE_SHAPES:
                raise too_many_routes()
    shape_ids: dict[str, str] = {}
    for (route_id, shape_id), _ in trip_counts.most_common():
        shape_ids.setdefault(route_id, shape_id)
    if len(shape_ids) > MAX_PATHS:
        raise too_many_routes()
    return shape_ids


def _route_names(feed: ZipArchive, route_ids: Collection[str]) -> dict[str, str]:
    """Return the names of these routes by id, in the order of routes.txt.

    A name that is already taken gets the route's short name, or its id, in brackets.
    """
    names: dict[str, str] = {}
    for _, route in _table_rows(feed, "routes.txt"):
        if route.get("route_id") not in route_ids:
            continue
        name = route.get("route_long_name", "").strip() or route.get("route_short_name", "")
        suffix = route.get("route_short_name", route["route_id"])
        if suffix and name in names.values():
            name = f"{name} ({suffix})"
        names[route["route_id"]] = name
    return names


def from_shapes_header(sample: list[Row]) -> list[Row]:
    """Return a table's first rows from the header of shapes.txt on; none if it has no such header.

    A title is left out, and names that were retyped, as "Shape ID" is, get their spelling back.
    """
    for index, row in enumerate(sample):
        names = [re.sub(r"[\s-]+", "_", cell.strip().lower()) for cell in row.cells]
        if SHAPE_SEQUENCE_COLUMN in names:
            return [Row(row.number, names), *sample[index + 1 :]]
    return []


def shape_features(
    rows: Iterable[NamedRow], wanted_ids: Collection[str] | None = None
) -> Iterator[Feature]:
    """Yield a line for each shape in the rows of shapes.txt, or for each of the wanted ones."""
    points_by_id = _gather_shape_points(rows, wanted_ids)
    for number, shape_id in enumerate(list(points_by_id), start=1):
        # Popped, so that each shape's rows are freed as its line is made.
        points = np.frombuffer(points_by_id.pop(shape_id)).reshape(-1, len(_POINT_COLUMNS))
        if not shape_id and len(np.unique(points[:, 0])) < len(points):
            raise InputError("the shapes have no shape_id, so their points cannot be told apart")
        in_sequence = points[:, 0].argsort(kind="stable")
        shape = Shape("line", array("d", points[in_sequence, 1:].tobytes()))
        shape.end_line()
        yield Feature(number, [shape], {"shape_id": shape_id})


def _gather_shape_points(
    rows: Iterable[NamedRow], wanted_ids: Collection[str] | None
) -> "dict[str, array[float]]":
    """Return, by shape id, the _POINT_COLUMNS of its rows end to end, with NaN for a bad cell."""
    points_by_id: dict[str, array[float]] = {}
    point_count = 0
    for _, cells in rows:
        shape_id = cells.get("shape_id", "").strip()[:MAX_TEXT_LENGTH]
        if wanted_ids is not None and shape_id not in wanted_ids:
            continue
        points = points_by_id.setdefault(shape_id, array("d"))
        for column in _POINT_COLUMNS:
            value = parse_coordinate(cells.get(column, ""))
            points.append(np.nan if value is None else value)
        point_count += 1
        if len(points_by_id) > MAX_PATHS:
            raise too_many_routes()
        if point_count > MAX_ROWS:
            raise too_many_rows()
    return points_by_id
