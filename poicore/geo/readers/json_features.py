"""Features from GeoJSON, Esri JSON and Overpass JSON."""

from array import array
from collections.abc import Iterator
from typing import Any

import numpy as np

from poicore.errors import InputError, quoted
from poicore.files.text import Text
from poicore.geo.readers.features import Feature, Shape
from poicore.geo.readers.formats import not_read
from poicore.geo.readers.json_stream import Document

_KINDS: dict[str, Any] = {"point": "point", "linestring": "line", "polygon": "area"}
_ESRI: dict[str, Any] = {"points": "point", "paths": "line", "rings": "area"}


class Unfinished(InputError):
    """An Overpass reply that reports an error, so that some of its elements may be missing."""


def _fields(value: Any) -> dict[str, Any]:
    """With keys as the standard spells them, whatever their case."""
    return {key.strip().lower(): v for key, v in value.items()} if isinstance(value, dict) else {}


def _items(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def is_geographic(record: Any) -> bool:
    """Whether this is a feature or a geometry, and not a row of a table."""
    fields = _fields(record)
    if "geometry" in fields and not isinstance(fields["geometry"], str):
        return True
    typed = str(fields.get("type")).lower().removeprefix("multi")
    return typed in (*_KINDS, "feature", "featurecollection", "geometrycollection")


def refuse_other_json(head: dict[str, Any]) -> None:
    if head.get("type") == "Topology":
        raise not_read("TopoJSON")
    if "routes" in head or "trip" in head:
        router = " (OSRM)" if "code" in head else ""
        first = _fields(next(iter(_items(head.get("routes"))), None))
        encoded = "" if isinstance(first.get("geometry"), dict) else " with encoded polylines"
        raise InputError(
            f"this is a router's reply{router}{encoded}, not GeoJSON features: export the routes "
            "as GeoJSON or GPX"
        )


def shapes_of(geometry: Any) -> Iterator[Shape]:
    fields = _fields(geometry)
    for member in _items(fields.get("geometries")):
        yield from shapes_of(member)
    if kind := _KINDS.get(str(fields.get("type")).lower().removeprefix("multi")):
        given = fields.get("coordinates")
        shape = given if isinstance(given, Shape) else Shape()
        shape.kind = kind
        yield shape
    elif "x" in fields:
        yield _shape("point", [[[fields["x"], fields.get("y")]]])
    else:
        for key in _ESRI.keys() & fields.keys():
            yield _shape(_ESRI[key], [fields[key]] if key == "points" else _items(fields[key]))


def _shape(kind: Any, lines: list[Any]) -> Shape:
    shape = Shape(kind)
    for line in lines:
        for position in _items(line):
            shape.add(*[*_items(position), None, None][:2])
        shape.end_line()
    return shape


def geojson_features(document: Document) -> Iterator[Feature]:
    number = 0
    for record in document:
        for member in _items(_fields(record).get("features")) or [record]:
            fields, number = _fields(member), number + 1
            feature = Feature(number, list(shapes_of(fields.get("geometry", member))))
            about = fields.get("properties") or fields.get("attributes") or member
            for key, value in about.items() if isinstance(about, dict) else ():
                feature.describe(key, value)
            yield feature


def overpass_features(text: Text) -> Iterator[Feature]:
    """Where there are ways, and anything has tags, what has none is only there to outline them."""
    document, identities, nodes, tagged = Document(text), array("d"), Shape(), False
    ways_seen = False
    for element in map(_fields, document):
        tagged = tagged or bool(element.get("tags"))
        ways_seen = ways_seen or "nodes" in element or "members" in element
        if "lat" in element and isinstance(element.get("id"), int):
            identities.append(element["id"])
            nodes.add(element.get("lon"), element["lat"])
    if "error" in (remark := str(document.head.get("remark", ""))):
        raise Unfinished(f"Overpass stopped before it had everything: {quoted(remark, 90)}")
    order = np.argsort(identities)
    known, points = np.array(identities)[order], nodes.points

    def located(references: list[Any]) -> list[Any]:
        wanted = np.array([each for each in references if isinstance(each, int)], float)
        at = np.minimum(np.searchsorted(known, wanted), len(known) - 1)
        whole = len(known) and (known[at] == wanted).all()
        return list(points[order[at], ::-1].tolist()) if whole else []

    for number, element in enumerate(map(_fields, document), 1):
        if tagged and ways_seen and not element.get("tags"):
            continue
        ways = (element, *map(_fields, _items(element.get("members"))))
        lines = [line for way in ways if (line := list(map(_lon_lat, _items(way.get("geometry")))))]
        lines = lines or list(filter(None, [located(_items(element.get("nodes")))]))
        feature, box = Feature(number), _fields(element.get("bounds"))
        if "lat" in element or "center" in element:
            feature.shapes.append(_shape("point", [[_lon_lat(element.get("center", element))]]))
        if lines:
            tags = _fields(element.get("tags"))
            closed = lines[0][0] == lines[0][-1] or tags.get("type") == "multipolygon"
            road = "highway" in tags or "route" in tags
            feature.shapes.append(_shape("area" if closed and not road else "line", lines))
        elif box:
            corners = [[box.get(f"{end}lon"), box.get(f"{end}lat")] for end in ("min", "max")]
            feature.shapes.append(_shape("area", [corners]))
        for key, value in _fields(element.get("tags")).items():
            feature.describe(key, value)
        yield feature


def _lon_lat(position: Any) -> list[Any]:
    return [_fields(position).get(axis) for axis in ("lon", "lat")]
