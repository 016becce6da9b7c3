"""Features from GeoJSON and Esri JSON."""

from collections.abc import Iterator
from typing import Any

from poicore.errors import InputError
from poicore.geo.readers.parsers.json_stream import Document
from poicore.geo.readers.step3_records.features import Feature, Shape

_KINDS: dict[str, Any] = {"point": "point", "linestring": "line", "polygon": "area"}
_ESRI: dict[str, Any] = {"points": "point", "paths": "line", "rings": "area"}
_ROUTERS = {"legs", "segments", "sections", "polyline", "geometry"}  # members of their routes


def fields_of(value: Any) -> dict[str, Any]:
    """An object's members by keys in lower case. One spelled so wins over one that is not."""
    if not isinstance(value, dict):
        return {}
    return {key.strip().lower(): member for key, member in value.items()} | value


def items_of(value: Any) -> list[Any]:
    """A list's items; none of anything else."""
    return value if isinstance(value, list) else []


def type_of(record: Any) -> str:
    """A record's type in lower case, with MultiPoint as point and so on."""
    return str(fields_of(record).get("type")).lower().removeprefix("multi")


def is_single(record: Any) -> bool:
    """Whether this says that it is one GeoJSON feature or geometry."""
    kind = type_of(record)
    if kind in _KINDS:
        return "coordinates" in fields_of(record)
    return kind in ("feature", "geometrycollection")


def is_geographic(record: Any) -> bool:
    """Whether this is GeoJSON or an Esri feature, and not a row of a table."""
    geometry = fields_of(record).get("geometry", "")
    if geometry is None or geometry == {} or fields_of(geometry).keys() & {"type", "x", *_ESRI}:
        return True
    return is_single(record) or type_of(record) == "featurecollection"


def refuse_router_reply(head: dict[str, Any], route: Any) -> None:
    """Refuse a document if this, one of its routes, is a router's and so no GeoJSON feature."""
    fields = fields_of(route)
    if type_of(route) != "feature" and fields.keys() & _ROUTERS:
        router = " (OSRM)" if "code" in head else ""
        encoded = "" if isinstance(fields.get("geometry"), dict) else " with encoded polylines"
        raise InputError(
            f"this is a router's reply{router}{encoded}, not GeoJSON features: export the routes "
            "as GeoJSON or GPX"
        )


def shapes_of(geometry: Any) -> Iterator[Shape]:
    fields = fields_of(geometry)
    if kind := _KINDS.get(type_of(geometry)):
        given = fields.get("coordinates")
        shape = given if isinstance(given, Shape) else Shape()
        shape.kind = kind
        yield shape
    elif "geometries" in fields:
        for member in items_of(fields["geometries"]):
            yield from shapes_of(member)
    elif "x" in fields:
        yield shape_of("point", [[[fields["x"], fields.get("y")]]])
    else:
        for key in _ESRI.keys() & fields.keys():
            yield shape_of(_ESRI[key], [fields[key]] if key == "points" else items_of(fields[key]))


def shape_of(kind: Any, lines: list[Any]) -> Shape:
    """A shape from lines of [longitude, latitude] positions."""
    shape = Shape(kind)
    for line in lines:
        for position in items_of(line):
            shape.add(*[*items_of(position), None, None][:2])
        shape.end_line()
    return shape


def geojson_features(document: Document) -> Iterator[Feature]:
    """Only the members that a record's type calls for are read, whatever others it has."""
    number = 0
    for record in document:
        members = fields_of(record).get("features")
        for member in items_of(members) if members and not is_single(record) else [record]:
            number += 1
            yield _feature(number, member)


def _feature(number: int, record: Any) -> Feature:
    fields = fields_of(record)
    bare = type_of(record) != "feature" and is_single(record)
    geometry = record if bare else fields.get("geometry", record)
    feature = Feature(number, list(shapes_of(geometry)))
    about = fields.get("properties") or fields.get("attributes") or record
    for key, value in about.items() if isinstance(about, dict) else ():
        if about is not record or key != "type":
            feature.describe(key, value)
    feature.describe("id", fields.get("id"))
    return feature
