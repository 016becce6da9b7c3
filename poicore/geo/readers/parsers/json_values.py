"""Look into a parsed JSON value without trusting it to have the type that its format calls for."""

from typing import Any

from poicore.geo.readers.common.features import Shape, ShapeKind


def fields_of(value: Any) -> dict[str, Any]:
    """Return an object's members, also under their keys in lower case; none of any other value.

    If it has both "Type" and "type", then "type" keeps its own value.
    """
    if not isinstance(value, dict):
        return {}
    in_lower_case = {key.strip().lower(): member for key, member in value.items()}
    return in_lower_case | value


def items_of(value: Any) -> list[Any]:
    """Return a list's items; none of any other value."""
    return value if isinstance(value, list) else []


def shape_from_lines(kind: ShapeKind, lines: list[Any]) -> Shape:
    """Return a shape of these lines, each a list of [longitude, latitude] positions."""
    shape = Shape(kind)
    for line in lines:
        for position in items_of(line):
            shape.add_position(items_of(position))
        shape.end_line()
    return shape


def point_shape(longitude: Any, latitude: Any) -> Shape:
    """Return a shape of one point."""
    shape = Shape("point")
    shape.add(longitude, latitude)
    shape.end_line()
    return shape
