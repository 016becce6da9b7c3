"""Gather the lines of a file's features into routes. Lines that share a name are one route."""

import unicodedata
from collections.abc import Iterable
from itertools import chain, pairwise

import numpy as np

from poicore.errors import InputError, quoted
from poicore.files.limits import MAX_ROWS
from poicore.formatting import printable
from poicore.geo.geometry import Route
from poicore.geo.readers.common.features import Feature, Shape, too_many_routes
from poicore.geo.readers.step4_columns.route_names import LineProperties, best_name_key
from poicore.geo.route_tracing import trace_routes
from poicore.scenario import MAX_NAME_LENGTH, MAX_PATHS

MAX_PIECES = 50_000  # lines that do not continue the line before them
_KEYS_NAMED = 3  # in a note


def gather_routes(
    features: Iterable[Feature],
    name_key: str | None,
    properties: LineProperties,
    points_expected: bool,
) -> tuple[tuple[Route, ...], tuple[str, ...]]:
    """Return the routes that these features' lines make, and notes for the user.

    The property `name_key` names them or, if that is None, whichever best names each line. A note
    counts the features that are not lines, unless `points_expected`.
    """
    collector = _RouteCollector(name_key)
    collector.add_all(features)
    if not collector.shapes:
        raise InputError(
            "no routes found: they must be lines of two or more positions, in GeoJSON, KML, GPX, "
            "GTFS shapes or WKT"
        )

    notes = []
    if collector.keys_used:
        listing = ", ".join(map(quoted, list(collector.keys_used)[:_KEYS_NAMED]))
        notes.append(f"Routes are named by {listing}.")
    if collector.has_unnamed:
        notes.append("Each line with no name is a route of its own.")
    if not collector.keys_used and properties.examples:
        notes.append(f"If a property names the routes, pick it: {properties.key_listing}.")
    if collector.not_lines and not points_expected:
        notes.append(f"Features left out because they are not lines: {collector.not_lines:,}.")

    lines_by_name = {
        name: np.split(shape.lat_lon, shape.line_ends[:-1])
        for name, shape in collector.shapes.items()
    }
    routes, tracing_notes = trace_routes(lines_by_name)
    return routes, (*notes, *tracing_notes)


class _RouteCollector:
    """Collects features' lines under their routes' names, within the limits."""

    def __init__(self, name_key: str | None) -> None:
        self.shapes: dict[str, Shape] = {}  # each route's lines, by its name
        self.keys_used: dict[str, None] = {}  # an ordered set of the properties that gave names
        self.has_unnamed = False
        self.not_lines = 0  # how many features had no line
        self._name_key = name_key
        self._point_count = 0
        self._piece_count = 0

    def add_all(self, features: Iterable[Feature]) -> None:
        for feature in features:
            shapes = [shape for shape in feature.shapes_of_kind("line") if _has_a_line(shape)]
            if not shapes:
                self.not_lines += 1
                continue
            name = self._route_name(feature)
            for shape in shapes:
                self._add_shape(name, shape)

    def _route_name(self, feature: Feature) -> str:
        """Return the name of a feature's route, made from its number if it has none."""
        key = best_name_key(feature) if self._name_key is None else self._name_key
        name = "" if key is None else _normalised_name(feature.properties.get(key, ""))
        if key is None or not name:
            self.has_unnamed = True
            return f"Route {feature.number}"
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(
                f"feature {feature.number}: the name is longer than {MAX_NAME_LENGTH} characters"
            )
        self.keys_used[key] = None
        return name

    def _add_shape(self, name: str, shape: Shape) -> None:
        _check_coordinates(shape, f"route {quoted(name)}")
        route = self.shapes.setdefault(name, Shape("line"))
        pieces_before = len(route.line_ends)
        _append_lines(route, shape)
        self._piece_count += len(route.line_ends) - pieces_before
        self._point_count += len(shape)
        if len(self.shapes) > MAX_PATHS:
            raise InputError(f"{too_many_routes()}, or pick the property that names them")
        if self._point_count > MAX_ROWS or self._piece_count > MAX_PIECES:
            raise InputError(
                f"the routes have more than the limit of {MAX_ROWS:,} points or "
                f"{MAX_PIECES:,} separate pieces"
            )


def _normalised_name(name: str) -> str:
    """Return a name with plain spaces and accents, so that names that look the same are equal."""
    return " ".join(printable(unicodedata.normalize("NFC", name)).split())


def _has_a_line(shape: Shape) -> bool:
    """Return whether any of a shape's lines has two positions or more."""
    line_lengths = np.diff(shape.line_ends, prepend=0)
    return bool((line_lengths > 1).any())


def _append_lines(route: Shape, shape: Shape) -> None:
    """Add a shape's lines to a route's. One that begins where the last ended is joined to it."""
    for start, end in pairwise(chain([0], shape.line_ends)):
        if end - start == 1:  # a lone fix, as a GPS leaves between two pauses
            continue
        coordinates = shape.coordinates[2 * start : 2 * end]
        if route.line_ends and route.coordinates[-2:] == coordinates[:2]:
            route.line_ends.pop()
            del coordinates[:2]
        route.coordinates.extend(coordinates)
        route.end_line()


def _check_coordinates(shape: Shape, where: str) -> None:
    """Raise InputError, beginning with `where`, unless all of a shape's points are on the globe."""
    if not np.isfinite(shape.lat_lon).all():
        raise InputError(f"{where}: coordinates must be two or more [longitude, latitude] pairs")
    max_latitude, max_longitude = np.abs(shape.lat_lon).max(axis=0)
    if max(max_latitude, max_longitude) > 180:
        raise InputError(f"{where}: the coordinates look projected; export them as WGS 84 degrees")
    if max_latitude > 90:
        raise InputError(f"{where}: the coordinates look swapped; longitude comes first")
