"""Overpass JSON: OpenStreetMap's nodes, ways and relations, which together are its "elements".

A node is a position. A way is a line, which may be given only as the ids of its nodes. A relation,
such as a bus route, has ways as its members, and may likewise give only their ids.
"""

from array import array
from collections.abc import Iterator
from typing import Any

import numpy as np

from poicore.arrays import Floats
from poicore.errors import InputError, quoted
from poicore.files.limits import MAX_ROWS, too_many_rows
from poicore.geo.readers.common.features import Feature, Shape
from poicore.geo.readers.parsers.json_stream import JsonDocument
from poicore.geo.readers.parsers.json_values import (
    fields_of,
    items_of,
    point_shape,
    shape_from_lines,
)

ELEMENTS_PATH = ("elements",)
MAX_MEMBER_WAYS = 100_000  # that relations refer to
MAX_POINTS_LOOKED_UP = 5 * MAX_ROWS  # references let a small file stand for any number of points
_MAX_REMARK_LENGTH = 90  # characters of it in a message

Element = dict[str, Any]


class IncompleteReply(InputError):
    """An Overpass reply reports an error, so some of its elements may be missing."""


def is_element(record: Any) -> bool:
    """Return whether a record is one of OpenStreetMap's elements, and not a row of a table."""
    fields = fields_of(record)
    if fields.get("type") in ("node", "way", "relation", "area", "count"):
        return True
    return fields.keys() <= {"id", "lat", "lon", "center", "tags"}


def read_features(document: JsonDocument) -> Iterator[Feature]:
    """Yield a feature for each element, leaving out those that are only parts of another.

    Two kinds are left out: a way that belongs to a route, and an element with no tags, such as the
    corner of a building. Elements with no tags are kept, though, if the file has no ways or
    relations for them to be parts of, or was exported without any tags.
    """
    index = _ElementIndex(document)
    remark = str(document.metadata.get("remark", ""))
    if "error" in remark:
        raise IncompleteReply(
            f"Overpass stopped before it had everything: {quoted(remark, _MAX_REMARK_LENGTH)}"
        )
    untagged_are_parts = index.has_tags and index.has_references
    for number, element in enumerate(map(fields_of, document), start=1):
        if untagged_are_parts and not element.get("tags"):
            continue
        if _way_id(element) not in index.route_way_ids:
            yield _make_feature(number, element, index.lines_of(element))


def _make_feature(number: int, element: Element, lines: Shape) -> Feature:
    """Return an element as a feature: its own position, its lines or its box, and its tags."""
    feature = Feature(number)
    if "lat" in element or "center" in element:
        longitude, latitude = _longitude_and_latitude(element.get("center", element))
        feature.shapes.append(point_shape(longitude, latitude))

    if len(lines):
        if _is_area(element, lines):
            lines.kind = "area"
        feature.shapes.append(lines)
    elif bounds := fields_of(element.get("bounds")):
        south_west = [bounds.get("minlon"), bounds.get("minlat")]
        north_east = [bounds.get("maxlon"), bounds.get("maxlat")]
        feature.shapes.append(shape_from_lines("area", [[south_west, north_east]]))

    tags = element.get("tags")
    if isinstance(tags, dict):
        for key, value in tags.items():
            if key != "route":  # a kind of vehicle here, which would be taken for a name
                feature.add_property(key, value)
    return feature


def _is_area(element: Element, lines: Shape) -> bool:
    """Return whether an element's lines are an outline. A circular street or route is not one."""
    tags = fields_of(element.get("tags"))
    first_line = lines.lat_lon[: lines.line_ends[0]]
    is_closed = (first_line[0] == first_line[-1]).all() or tags.get("type") == "multipolygon"
    return is_closed and "highway" not in tags and not _is_route(element)


def _is_route(element: Element) -> bool:
    tags = fields_of(element.get("tags"))
    return "route" in tags or tags.get("type") == "route"


def _member_ways(element: Element) -> Iterator[Element]:
    """Return those of a relation's members that are ways; none for any other element."""
    members = map(fields_of, items_of(element.get("members")))
    return (member for member in members if member.get("type", "way") == "way")


def _as_id(value: Any) -> int | None:
    return value if isinstance(value, int) else None


def _way_id(element: Element) -> int | None:
    """Return a way's id, or None for a node or a relation, whose ids may equal a way's."""
    return _as_id(element.get("id")) if element.get("type") == "way" else None


def _longitude_and_latitude(position: Any) -> list[Any]:
    fields = fields_of(position)
    return [fields.get("lon"), fields.get("lat")]


class _ElementIndex:
    """The nodes and ways that elements refer to, gathered first since they may come anywhere.

    Every array of positions here has shape (n, 2), with the longitude first.
    """

    def __init__(self, document: JsonDocument) -> None:
        self.has_tags = False  # whether any element has
        self.has_references = False  # whether any element lists nodes or members
        self.route_way_ids: set[int | None] = set()
        self._member_lines: dict[int | None, Floats | None] = {}  # by way id; None until found
        self._points_looked_up = 0
        self._index_nodes_and_relations(document)
        if self._member_lines:
            self._find_member_lines(document)

    def _index_nodes_and_relations(self, document: JsonDocument) -> None:
        """First pass: keep the nodes, sorted by id, and note which ways the relations need."""
        node_ids = array("q")
        nodes = Shape()
        for element in map(fields_of, document):
            if element.get("tags"):
                self.has_tags = True
            if "nodes" in element or "members" in element:
                self.has_references = True
            if "lat" in element and isinstance(element.get("id"), int):
                node_ids.append(element["id"])
                nodes.add(element.get("lon"), element["lat"])
            if "members" in element:
                self._note_member_ways(element)
        by_id = np.argsort(node_ids)
        self._node_ids = np.array(node_ids)[by_id]
        self._node_positions = nodes.lat_lon[by_id, ::-1]

    def _note_member_ways(self, relation: Element) -> None:
        way_ids = {_as_id(member.get("ref")) for member in _member_ways(relation)} - {None}
        self._member_lines.update(dict.fromkeys(way_ids))
        if _is_route(relation):
            self.route_way_ids |= way_ids
        if len(self._member_lines) > MAX_MEMBER_WAYS:
            raise InputError(f"the relations have more than the limit of {MAX_MEMBER_WAYS:,} ways")

    def _find_member_lines(self, document: JsonDocument) -> None:
        """Second pass: keep the line of each way that a relation needs."""
        for element in map(fields_of, document):
            way_id = _way_id(element)
            if way_id in self._member_lines and self._member_lines[way_id] is None:
                self._member_lines[way_id] = self._line_of(element)

    def lines_of(self, element: Element) -> Shape:
        """Return a way's line, or the lines of a relation's ways other than its platforms."""
        shape = Shape("line")
        for way in (element, *_member_ways(element)):
            if str(way.get("role")).startswith("platform"):
                continue
            line = self._line_of(way)
            if line is None:
                continue
            shape.coordinates.frombytes(line.tobytes())
            shape.end_line()
            if len(shape) > MAX_ROWS:
                raise too_many_rows()
        return shape

    def _line_of(self, way: Element) -> Floats | None:
        """Return the positions of a way or a relation's member, or None if the file lacks any."""
        line: Floats | None
        if geometry := items_of(way.get("geometry")):
            positions = list(map(_longitude_and_latitude, geometry))
            line = shape_from_lines("line", [positions]).lat_lon[:, ::-1]
        elif node_ids := [node for node in items_of(way.get("nodes")) if isinstance(node, int)]:
            line = self._positions_of_nodes(node_ids)
        else:
            line = self._member_lines.get(_as_id(way.get("ref")))
        if line is not None:
            self._points_looked_up += len(line)
        if self._points_looked_up > MAX_POINTS_LOOKED_UP:
            raise too_many_rows()
        return line

    def _positions_of_nodes(self, node_ids: list[int]) -> Floats | None:
        """Return the positions of these nodes, or None if any of them is not in the file."""
        if not len(self._node_ids):
            return None
        indices = np.searchsorted(self._node_ids, node_ids)
        indices = np.minimum(indices, len(self._node_ids) - 1)
        if (self._node_ids[indices] == node_ids).all():
            return self._node_positions[indices]
        return None
