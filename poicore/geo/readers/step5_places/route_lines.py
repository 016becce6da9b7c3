"""Collect the lines of the files' features under their names, within the limits."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, pairwise

import numpy as np

from poicore.arrays import Floats
from poicore.errors import InputError, quoted
from poicore.files.limits import MAX_ROWS
from poicore.files.notes import quoted_list
from poicore.formatting import printable
from poicore.geo.readers.common.features import Feature, Shape, too_many_routes
from poicore.geo.readers.step4_columns.route_names import LineProperties, best_name_key
from poicore.scenario import MAX_PATHS

MAX_PIECES = 50_000  # lines that do not continue the line before them
MAX_LINES_KEPT_APART = 100  # of one name; later ones are joined where they meet, to save memory
MAX_GROUPS = 2 * MAX_PATHS  # since each route may come with a list of its turns


@dataclass(eq=False)
class LineGroup:
    """The lines of one file that share a name, or those of one feature that has none."""

    name: str
    is_named: bool  # if not, its name is the file's
    file_number: int
    is_plan: bool  # whether they are GPX routes, and not tracks
    is_saved: bool  # whether they are from a city file, and so are known to be one route
    feature_count: int = 0
    line_count: int = 0  # in the file; `lines` may have joined some of them
    lines: list[Floats] = field(default_factory=list)


def no_routes() -> InputError:
    """Return the error for a file of routes that has no lines."""
    return InputError(
        "no routes found. A route is a line of two or more positions, in GeoJSON, KML, GPX, "
        "GTFS shapes or WKT"
    )


def too_many_named_routes() -> InputError:
    """Return the error for too many routes, which may be the pieces of a few."""
    return InputError(f"{too_many_routes()}, or pick the property that names them")


class LineCollector:
    """Collects the lines of one file after another. `properties` are those of all the files."""

    def __init__(self, properties: LineProperties) -> None:
        self.properties = properties
        self._groups: dict[object, tuple[LineGroup, Shape]] = {}
        self._keys_used: dict[str, None] = {}  # an ordered set of the properties that gave names
        self._not_lines = 0  # how many features had no line
        self._file_count = 0
        self._point_count = 0
        self._piece_count = 0

    def add_file(
        self, features: Iterable[Feature], name_key: str | None, file_name: str, is_saved: bool
    ) -> None:
        """Add a file's lines, named by the property `name_key` or else by each one's best."""
        self._file_count += 1
        file_name = _normalised_name(file_name)
        for feature in features:
            shapes = [shape for shape in feature.shapes_of_kind("line") if _count_lines(shape)]
            if not shapes:
                if not is_saved:  # a city file rightly has its places too
                    self._not_lines += 1
                continue
            own_name = self._name_of(feature, name_key)
            key = (self._file_count, own_name or feature.number, feature.is_plan)
            if key not in self._groups:
                name = own_name or file_name or f"Route {feature.number}"
                group = LineGroup(name, bool(own_name), self._file_count, feature.is_plan, is_saved)
                self._groups[key] = (group, Shape("line"))
            group, joined = self._groups[key]
            group.feature_count += 1
            for shape in shapes:
                self._add_shape(group, joined, shape)

    def notes(self) -> list[str]:
        """Return notes for the user on where the names came from, and on what was no line."""
        notes = []
        if self._keys_used:
            notes.append(f"The paths are named by the property {quoted_list(self._keys_used)}.")
        if not all(group.is_named for group, _ in self._groups.values()):
            notes.append("A line with no name is a path of its own, and takes its file's name.")
        if not self._keys_used and self.properties.examples:
            keys = self.properties.key_listing
            notes.append(f"If one of these properties names the paths, pick it: {keys}.")
        if self._not_lines:
            count = f"{self._not_lines:,}"
            notes.append(f"Markers and other items were skipped, as they are not lines: {count}.")
        return notes

    def take_groups(self) -> list[LineGroup]:
        """Return all that was collected, and forget it. Raises InputError if there is nothing."""
        if not self._groups:
            raise no_routes()
        groups = []
        for group, joined in self._groups.values():
            group.lines = np.split(joined.lat_lon, joined.line_ends[:-1])
            groups.append(group)
        self._groups.clear()
        return groups

    def _name_of(self, feature: Feature, name_key: str | None) -> str:
        """Return a feature's own name, or "" if it has none."""
        key = best_name_key(feature) if name_key is None else name_key
        if key is None:
            return ""
        name = _normalised_name(feature.properties.get(key, ""))
        if name:
            self._keys_used[key] = None
        return name

    def _add_shape(self, group: LineGroup, joined: Shape, shape: Shape) -> None:
        """Add a shape's lines to `joined`, which holds those of the group."""
        _check_coordinates(shape, f"route {quoted(group.name)}")
        self._piece_count += _append_lines(joined, shape)
        group.line_count += _count_lines(shape)
        self._point_count += len(shape)
        if len(self._groups) > MAX_GROUPS:
            raise too_many_named_routes()
        if self._point_count > MAX_ROWS or self._piece_count > MAX_PIECES:
            raise InputError(
                f"the routes have more than the limit of {MAX_ROWS:,} points or "
                f"{MAX_PIECES:,} separate pieces"
            )


def _normalised_name(name: str) -> str:
    """Return a name with plain spaces and accents, so that names that look the same are equal."""
    return " ".join(printable(unicodedata.normalize("NFC", name)).split())


def _count_lines(shape: Shape) -> int:
    """Return how many of a shape's lines have two positions or more."""
    line_lengths = np.diff(shape.line_ends, prepend=0)
    return int(np.count_nonzero(line_lengths > 1))


def _append_lines(route: Shape, shape: Shape) -> int:
    """Add a shape's lines to a route's, and return how many do not begin where the last ended."""
    new_pieces = 0
    for start, end in pairwise(chain([0], shape.line_ends)):
        if end - start == 1:  # a lone fix, as a GPS leaves between two pauses
            continue
        coordinates = shape.coordinates[2 * start : 2 * end]
        if route.coordinates[-2:] != coordinates[:2]:
            new_pieces += 1
        elif len(route.line_ends) >= MAX_LINES_KEPT_APART:
            route.line_ends.pop()
            del coordinates[:2]
        route.coordinates.extend(coordinates)
        route.end_line()
    return new_pieces


def _check_coordinates(shape: Shape, where: str) -> None:
    """Raise InputError, beginning with `where`, unless all of a shape's points are on the globe."""
    if not np.isfinite(shape.lat_lon).all():
        raise InputError(
            f"{where} has a position that is not two numbers. A line needs two or more pairs of "
            "longitude and latitude"
        )
    max_latitude, max_longitude = np.abs(shape.lat_lon).max(axis=0)
    if max(max_latitude, max_longitude) > 180:
        raise InputError(f"{where} looks projected (metres or feet): export it in WGS 84 degrees")
    if max_latitude > 90:
        raise InputError(f"{where} has swapped coordinates: the longitude must come first")
