"""GeoJSON: collections, features and bare geometries, in one document or one to a line."""

from collections.abc import Iterator
from typing import Any

from poicore.geo.readers.common.features import Feature, Shape, ShapeKind
from poicore.geo.readers.formats import esri_json
from poicore.geo.readers.parsers.json_stream import JsonDocument
from poicore.geo.readers.parsers.json_values import fields_of, items_of

FEATURES_PATH = ("features",)
_SHAPE_KINDS: dict[str, ShapeKind] = {"point": "point", "linestring": "line", "polygon": "area"}


def type_of(record: Any) -> str:
    """Return a record's "type" in lower case, with MultiPoint as "point" and so on."""
    return str(fields_of(record).get("type")).lower().removeprefix("multi")


def is_feature_or_geometry(record: Any) -> bool:
    """Return whether a record says that it is one GeoJSON feature or one geometry."""
    record_type = type_of(record)
    if record_type in _SHAPE_KINDS:
        return "coordinates" in fields_of(record)
    return record_type in ("feature", "geometrycollection")


def is_geographic(record: Any) -> bool:
    """Return whether a record is GeoJSON or an Esri feature, and not a row of a table."""
    geometry = fields_of(record).get("geometry", "")
    if geometry is None or geometry == {}:  # a feature that has no position
        return True
    geometry_fields = fields_of(geometry)
    if "type" in geometry_fields or esri_json.is_geometry(geometry_fields):
        return True
    return is_feature_or_geometry(record) or type_of(record) == "featurecollection"


def read_features(document: JsonDocument) -> Iterator[Feature]:
    """Yield a feature for each record, or for each member of a record that is a collection.

    Only the members that a record's type calls for are read, whatever others it has.
    """
    number = 0
    for record in document:
        listed_features = fields_of(record).get("features")
        is_collection = bool(listed_features) and not is_feature_or_geometry(record)
        members = items_of(listed_features) if is_collection else [record]
        for member in members:
            number += 1
            yield _read_feature(member, number)


def _read_feature(record: Any, number: int) -> Feature:
    """Return a feature from GeoJSON's or Esri's, or from a bare geometry."""
    fields = fields_of(record)
    is_bare_geometry = type_of(record) != "feature" and is_feature_or_geometry(record)
    geometry = record if is_bare_geometry else fields.get("geometry", record)
    feature = Feature(number, list(_read_shapes(geometry)))

    # A record that lists no properties is described by its own members, other than its type.
    properties = fields.get("properties") or fields.get(esri_json.PROPERTIES_KEY) or record
    if isinstance(properties, dict):
        for key, value in properties.items():
            if properties is not record or key != "type":
                feature.add_property(key, value)
    feature.add_property("id", fields.get("id"))
    return feature


def _read_shapes(geometry: Any) -> Iterator[Shape]:
    """Yield the shape of a geometry, or those of all the geometries in a collection."""
    fields = fields_of(geometry)
    if kind := _SHAPE_KINDS.get(type_of(geometry)):
        coordinates = fields.get("coordinates")  # the parser has made a Shape of any list here
        shape = coordinates if isinstance(coordinates, Shape) else Shape()
        shape.kind = kind
        yield shape
    elif "geometries" in fields:
        for member in items_of(fields["geometries"]):
            yield from _read_shapes(member)
    else:
        yield from esri_json.read_shapes(fields)
