"""Geometries in the cells of a table: WKT, such as POINT (8.1 47.3), or a GeoJSON geometry.

Shapely parses them. It is slow to import and most files have no use for it, so each function
that needs it imports it.
"""

import re

from poicore.errors import InputError
from poicore.files.limits import MAX_DEPTH
from poicore.geo.readers.cells.numeric import DECIMAL_PATTERN
from poicore.geo.readers.common.features import Shape

MAX_PARTS = 20_000  # of one cell's geometry
_OPENING_LENGTH = 200  # characters of a cell by which it is judged to be a geometry
_WKT_KEYWORD = re.compile(
    r"(?i)\s*(?:SRID=\d+;)?(?:(?:MULTI)?(?:POINT|POLYGON|LINESTRING)|GEOMETRYCOLLECTION)\b"
)
_WKT_BODY = re.compile(r"(?i)\(\s*[-+\d(]|EMPTY")  # which the name "Point Dume" lacks
_GEOJSON_KEY = re.compile("['\"]coordinates['\"]")
_SIMPLE_POINT = re.compile(
    rf"(?i)\s*POINT ?\((?P<longitude>{DECIMAL_PATTERN}) (?P<latitude>{DECIMAL_PATTERN})\)\s*"
)
# Shapely's dimensions
_POINT = 0
_LINE = 1
_AREA = 2


def is_geometry(cell: str) -> bool:
    """Return whether a cell begins as WKT or a GeoJSON geometry does."""
    if _WKT_KEYWORD.match(cell):
        return bool(_WKT_BODY.search(cell[:_OPENING_LENGTH]))
    return cell.startswith("{") and bool(_GEOJSON_KEY.search(cell[:_OPENING_LENGTH]))


def points_in(cell: str) -> list[tuple[str, str]]:
    """Return the latitude and longitude, as text, of each point of a cell's geometry.

    If it has areas and no points, the middle of the areas' extent is its one point.
    """
    # By far the commonest geometry, and ten times quicker without Shapely.
    if match := _SIMPLE_POINT.fullmatch(cell):
        return [(match["latitude"], match["longitude"])]

    import shapely

    parts = _simple_parts(cell)
    points = [part for part in parts if shapely.get_dimensions(part) == _POINT]
    areas = [part for part in parts if shapely.get_dimensions(part) == _AREA]
    if areas and not points:
        west, south, east, north = shapely.total_bounds(areas).tolist()
        positions = [[(west + east) / 2, (south + north) / 2]]
    else:
        positions = shapely.get_coordinates(points).tolist()
    return [(repr(latitude), repr(longitude)) for longitude, latitude in positions]


def lines_in(cell: str) -> Shape:
    """Return the lines of a cell's geometry as one shape, which is empty if there are none."""
    import shapely

    shape = Shape("line")
    for part in _simple_parts(cell):
        if shapely.get_dimensions(part) == _LINE:
            for longitude, latitude in shapely.get_coordinates(part).tolist():
                shape.add(longitude, latitude)
            shape.end_line()
    return shape


def _simple_parts(cell: str) -> list[object]:
    """Return the single points, lines and polygons of a cell's geometry; none if it is damaged."""
    import shapely

    _refuse_huge_geometry(cell)
    if cell.startswith("{"):
        geometry = shapely.from_geojson(cell.replace("'", '"'), on_invalid="ignore")
    else:
        without_srid = re.sub(r"(?i)^\s*SRID=\d+;", "", cell)
        geometry = shapely.from_wkt(without_srid, on_invalid="ignore")
    parts = shapely.get_parts(geometry)
    # The types after POLYGON are the collections, which may hold collections in turn.
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts = shapely.get_parts(parts)
    return list(parts[~shapely.is_empty(parts)])


def _refuse_huge_geometry(cell: str) -> None:
    """Judge a geometry's size by its marks: Shapely recurses, and makes an object of each part."""
    part_mark = "," if re.search("(?i)MULTIPOINT|COLLECTION", cell) else "("
    if (
        cell.count(part_mark) > MAX_PARTS
        or cell.count("[") > 4 * MAX_PARTS
        or cell.upper().count("COLLECTION") > MAX_DEPTH
    ):
        raise InputError(f"a cell's geometry has more than the limit of {MAX_PARTS:,} parts")
