"""Routes from a file of any format that we read. Lines that share a name are one route."""

import unicodedata
from collections.abc import Iterator
from itertools import chain, pairwise

import numpy as np

from poicore.arrays import Floats
from poicore.errors import InputError, quoted
from poicore.files.limits import MAX_ROWS
from poicore.formatting import printable
from poicore.geo.geometry import Route
from poicore.geo.readers import city_file
from poicore.geo.readers.formats.gtfs import feed_lines, table_lines, too_many_routes
from poicore.geo.readers.step3_records.by_format import Source, open_source
from poicore.geo.readers.step3_records.features import Feature, Shape
from poicore.geo.readers.step4_columns.route_names import LineProperties, usual_name
from poicore.geo.route_tracing import trace_routes
from poicore.scenario import MAX_NAME_LENGTH, MAX_PATHS

MAX_PIECES = 50_000  # that do not continue the piece before them


def _tidy(name: str) -> str:
    """So that names that look the same are the same."""
    return " ".join(printable(unicodedata.normalize("NFC", name)).split())


def _features(source: Source) -> Iterator[Feature]:
    if source.feed:
        return feed_lines(source.feed)
    return source.features or table_lines(source.rows or iter(()))


def _suits(source: Source) -> None:
    if not any(feature.of_kind("line") for feature in _features(source)):
        raise InputError("no routes")


def line_properties(data: bytes) -> LineProperties:
    """The properties of a file's lines, for choosing the one that names the routes."""
    features = _features(open_source(data, _suits))
    return LineProperties.of(feature for feature in features if feature.of_kind("line"))


def read_routes(
    data: bytes, named_by: str | None = None
) -> tuple[tuple[Route, ...], tuple[str, ...]]:
    """The routes, and notes on how they were read. `named_by` is the property with their names."""
    properties = line_properties(data)
    chosen = properties.only_text() if named_by is None else properties.find(named_by)
    source = open_source(data, _suits)
    drawn: dict[str, Shape] = {}
    keys, others, points, pieces = dict[str | None, None](), 0, 0, 0
    for feature in _features(source):
        lines = [shape for shape in feature.of_kind("line") if _has_a_line(shape)]
        others += not lines
        if not lines:
            continue
        key = usual_name(feature) if chosen is None else chosen
        name = "" if key is None else _tidy(feature.properties.get(key, ""))
        keys[key if name else None] = None
        name = name or f"Route {feature.number}"
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(
                f"feature {feature.number}: the name is longer than {MAX_NAME_LENGTH} characters"
            )
        for shape in lines:
            _check(shape, f"route {quoted(name)}")
            pieces += _append(drawn.setdefault(name, Shape("line")), shape)
            if len(drawn) > MAX_PATHS:
                raise InputError(f"{too_many_routes()}, or pick the property that names them")
            if (points := points + len(shape)) > MAX_ROWS or pieces > MAX_PIECES:
                raise InputError(
                    f"the routes have more than the limit of {MAX_ROWS:,} points or "
                    f"{MAX_PIECES:,} separate pieces"
                )
    if not drawn:
        raise InputError(
            "no routes found: they must be lines of two or more positions, in GeoJSON, KML, GPX, "
            "GTFS shapes or WKT"
        )
    notes = [*source.notes]
    if used := [quoted(key) for key in keys if key is not None]:
        notes.append(f"Routes are named by {', '.join(used[:3])}.")
    if None in keys:
        notes.append("Each line with no name is a route of its own.")
    if not used and properties.examples:
        notes.append(f"If a property names the routes, pick it: {properties.keys}.")
    if others and city_file.MARK not in source.head:
        notes.append(f"Features left out because they are not lines: {others:,}.")
    routes, remarks = trace_routes({name: _lines(shape) for name, shape in drawn.items()})
    return routes, (*notes, *remarks)


def _has_a_line(shape: Shape) -> bool:
    return bool((np.diff(shape.breaks, prepend=0) > 1).any())


def _lines(shape: Shape) -> list[Floats]:
    return np.split(shape.points, shape.breaks[:-1])


def _append(route: Shape, shape: Shape) -> int:
    """Returns how many more pieces the route has: one that continues the last adds none."""
    before = len(route.breaks)
    for start, end in pairwise(chain([0], shape.breaks)):
        if end - start == 1:  # a lone fix, as a GPS leaves between two pauses
            continue
        values = shape.values[2 * start : 2 * end]
        if route.breaks and route.values[-2:] == values[:2]:
            route.breaks.pop()
            del values[:2]
        route.values.extend(values)
        route.end_line()
    return len(route.breaks) - before


def _check(shape: Shape, where: str) -> None:
    if not np.isfinite(shape.points).all():
        raise InputError(f"{where}: coordinates must be two or more [longitude, latitude] pairs")
    latitude, longitude = np.abs(shape.points).max(axis=0)
    if max(latitude, longitude) > 180:
        raise InputError(f"{where}: the coordinates look projected; export them as WGS 84 degrees")
    if latitude > 90:
        raise InputError(f"{where}: the coordinates look swapped; longitude comes first")
