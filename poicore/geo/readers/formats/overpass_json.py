"""Features from Overpass JSON, whose relations may refer to ways, and ways to nodes."""

from array import array
from collections.abc import Iterator
from typing import Any

import numpy as np

from poicore.arrays import Floats
from poicore.errors import InputError, quoted
from poicore.files.limits import MAX_ROWS, too_many_rows
from poicore.geo.readers.formats.geojson import fields_of, items_of, shape_of
from poicore.geo.readers.parsers.json_stream import Document
from poicore.geo.readers.step3_records.features import Feature, Shape

ELEMENTS = ("elements",)
MAX_MEMBERS = 100_000  # ways that relations refer to


class Unfinished(InputError):
    """An Overpass reply that reports an error, so that some of its elements may be missing."""


def is_element(record: Any) -> bool:
    """Whether this is OpenStreetMap's, and not a row of a table."""
    fields = fields_of(record)
    typed = fields.get("type") in ("node", "way", "relation", "area", "count")
    return typed or fields.keys() <= {"id", "lat", "lon", "center", "tags"}


def _is_route(element: dict[str, Any]) -> bool:
    tags = fields_of(element.get("tags"))
    return "route" in tags or tags.get("type") == "route"


def _member_ways(element: dict[str, Any]) -> Iterator[dict[str, Any]]:
    members = map(fields_of, items_of(element.get("members")))
    return (member for member in members if member.get("type", "way") == "way")


def _id(value: Any) -> int | None:
    return value if isinstance(value, int) else None


def _way_id(element: dict[str, Any]) -> int | None:
    """Nodes, ways and relations are numbered apart."""
    return _id(element.get("id")) if element.get("type") == "way" else None


def _lon_lat(position: Any) -> list[Any]:
    fields = fields_of(position)
    return [fields.get("lon"), fields.get("lat")]


class _Index:
    """What elements refer to, gathered first because it may come anywhere in the file."""

    def __init__(self, document: Document) -> None:
        self.tagged = self.outlined = False
        self.in_routes: set[int | None] = set()
        self._ways: dict[int | None, Floats | None] = {}
        self._points = 0
        ids = array("q")
        nodes = Shape()
        for element in map(fields_of, document):
            self.tagged = self.tagged or bool(element.get("tags"))
            self.outlined = self.outlined or "nodes" in element or "members" in element
            if "lat" in element and isinstance(element.get("id"), int):
                ids.append(element["id"])
                nodes.add(element.get("lon"), element["lat"])
            if "members" in element:
                self._want_members(element)
        order = np.argsort(ids)
        self._ids = np.array(ids)[order]
        self._nodes = nodes.points[order, ::-1]
        for element in map(fields_of, document) if self._ways else ():
            way = _way_id(element)
            if way in self._ways and self._ways[way] is None:
                self._ways[way] = self._line(element)

    def _want_members(self, relation: dict[str, Any]) -> None:
        wanted = {_id(member.get("ref")) for member in _member_ways(relation)} - {None}
        self._ways.update(dict.fromkeys(wanted))
        if _is_route(relation):
            self.in_routes |= wanted
        if len(self._ways) > MAX_MEMBERS:
            raise InputError(f"the relations have more than the limit of {MAX_MEMBERS:,} ways")

    def _line(self, way: dict[str, Any]) -> Floats | None:
        """A way's longitudes and latitudes, if the file has them all."""
        line = None
        if positions := items_of(way.get("geometry")):
            line = shape_of("line", [list(map(_lon_lat, positions))]).points[:, ::-1]
        elif wanted := [node for node in items_of(way.get("nodes")) if isinstance(node, int)]:
            at = np.minimum(np.searchsorted(self._ids, wanted), len(self._ids) - 1)
            if len(self._ids) and (self._ids[at] == wanted).all():
                line = self._nodes[at]
        else:
            line = self._ways.get(_id(way.get("ref")))
        # References let a small file stand for any number of points.
        self._points += 0 if line is None else len(line)
        if self._points > 5 * MAX_ROWS:
            raise too_many_rows()
        return line

    def outline(self, element: dict[str, Any]) -> Shape:
        """A way's line, or those of a relation's ways other than its platforms."""
        shape = Shape("line")
        for way in (element, *_member_ways(element)):
            if str(way.get("role")).startswith("platform") or (line := self._line(way)) is None:
                continue
            shape.values.frombytes(line.tobytes())
            shape.end_line()
            if len(shape) > MAX_ROWS:
                raise too_many_rows()
        return shape


def overpass_features(document: Document) -> Iterator[Feature]:
    """What is only there to outline something else is no feature.

    That is a way of a route and, where there are ways and anything has tags, whatever has none.
    """
    index = _Index(document)
    if "error" in (remark := str(document.head.get("remark", ""))):
        raise Unfinished(f"Overpass stopped before it had everything: {quoted(remark, 90)}")
    for number, element in enumerate(map(fields_of, document), 1):
        bare = index.tagged and index.outlined and not element.get("tags")
        if not bare and _way_id(element) not in index.in_routes:
            yield _feature(number, element, index.outline(element))


def _feature(number: int, element: dict[str, Any], outline: Shape) -> Feature:
    feature = Feature(number)
    tags = fields_of(element.get("tags"))
    if "lat" in element or "center" in element:
        feature.shapes.append(shape_of("point", [[_lon_lat(element.get("center", element))]]))
    if len(outline):
        first = outline.points[: outline.breaks[0]]
        closed = (first[0] == first[-1]).all() or tags.get("type") == "multipolygon"
        if closed and "highway" not in tags and not _is_route(element):
            outline.kind = "area"
        feature.shapes.append(outline)
    elif box := fields_of(element.get("bounds")):
        corners = [[box.get(f"{end}lon"), box.get(f"{end}lat")] for end in ("min", "max")]
        feature.shapes.append(shape_of("area", [corners]))
    for key, value in element["tags"].items() if tags else ():
        if key != "route":  # a kind of vehicle here, which would be taken for a name
            feature.describe(key, value)
    return feature
