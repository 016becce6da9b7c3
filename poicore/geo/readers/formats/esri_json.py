"""Esri JSON, from ArcGIS: its geometries.

Its features are laid out as GeoJSON's are, with "attributes" for "properties", so `geojson` reads
them and comes here for their shapes.
"""

from collections.abc import Iterator
from typing import Any

from poicore.geo.readers.common.features import Shape
from poicore.geo.readers.parsers.json_values import items_of, point_shape, shape_from_lines

PROPERTIES_KEY = "attributes"
_GEOMETRY_KEYS = {"x", "points", "paths", "rings"}


def is_geometry(fields: dict[str, Any]) -> bool:
    """Return whether an object with these members is one of Esri's geometries."""
    return not _GEOMETRY_KEYS.isdisjoint(fields)


def read_shapes(geometry: dict[str, Any]) -> Iterator[Shape]:
    """Yield the shapes of an Esri geometry; none if the object is something else."""
    if "x" in geometry:
        yield point_shape(longitude=geometry["x"], latitude=geometry.get("y"))
        return
    if "points" in geometry:
        yield shape_from_lines("point", [geometry["points"]])
    if "paths" in geometry:
        yield shape_from_lines("line", items_of(geometry["paths"]))
    if "rings" in geometry:
        yield shape_from_lines("area", items_of(geometry["rings"]))
