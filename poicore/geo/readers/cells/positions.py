"""A whole position in one cell: a pair of numbers, perhaps after an address, or WKT or GeoJSON."""

import re
from typing import NamedTuple

from poicore.errors import InputError
from poicore.files.limits import MAX_DEPTH
from poicore.geo.readers.cells.numeric import angle

_NUMBER = r"[-+−]?\d{1,9}\.\d+"
_WKT = re.compile(
    r"(?i)\s*(?:SRID=\d+;)?(?:(?:MULTI)?(?:POINT|POLYGON|LINESTRING)|GEOMETRYCOLLECTION)\b"
)
_PLAIN = re.compile(
    rf"(?:geo:|c(?=\())?[(\[{{]?\s*({_NUMBER})°?\s*[,;/|\s]\s*({_NUMBER})°?\s*[)\]}}]?"
)
_COMMAS = re.compile(r"\(?\s*([-+]?\d{1,3},\d+)\s*(?:[;/|]|,?\s)\s*([-+]?\d{1,3},\d+)\s*\)?")
_ADDRESSED = re.compile(
    rf"(?s).*(?:[(\n]\s*({_NUMBER})\s*,\s*({_NUMBER})\s*\)?"
    r"|[^\W\d].*?[\s,;:@]([-+]?\d{1,3}\.\d{3,}),\s*([-+]?\d{1,3}\.\d{3,}))"
)
_NAMED = [
    re.compile(rf"(?i)\b{axis}\W{{1,5}}?({_NUMBER})") for axis in ("lat[a-z]*", "l(?:on[a-z]*|ng)")
]
_SIDED = re.compile(
    r"\(?(.*?\d.*?[NS])[\s,;/]+(.*\d.*?[EWO])\)?|\(?([NS].*?\d.*?)[\s,;/]+([EWO].*?)\)?"
)
MAX_PARTS = 20_000
_TAIL = 200  # characters at the end of a cell in which a position is looked for


class Positions(NamedTuple):
    pairs: list[tuple[str, str]]  # empty for a line, or an empty geometry
    ordered: bool  # whether the notation says which is which; then the latitude is first


def positions_in(cell: str) -> Positions | None:
    """None if the cell is no position."""
    if is_geometry(cell):
        return _of_geometry(cell)
    text = cell[-_TAIL:].strip()
    if match := _PLAIN.fullmatch(text) or _COMMAS.fullmatch(text) or _ADDRESSED.fullmatch(text):
        first, second = filter(None, match.groups())
        return Positions([(first, second)], False)
    north, east = (pattern.search(cell[: 5 * _TAIL]) for pattern in _NAMED)
    if north and east:
        return Positions([(north[1], east[1])], True)
    if len(text) < 60 and (match := _SIDED.fullmatch(text)):
        first, second = filter(None, match.groups())
        return Positions([(first, second)], True) if angle(first) and angle(second) else None
    return None


def is_geometry(cell: str) -> bool:
    wkt = _WKT.match(cell) and re.search(r"(?i)\(\s*[-+\d(]|EMPTY", cell[:200])
    return bool(wkt) or (
        cell.startswith("{") and bool(re.search("['\"]coordinates['\"]", cell[:200]))
    )


def geometries_in(cell: str) -> list[object]:
    """The simple geometries of a cell for which `is_geometry` holds; none if it is damaged."""
    import shapely  # slow to import, and most files have no use for it

    # The parser recurses, and makes an object of each part.
    count = cell.count("," if re.search("(?i)MULTIPOINT|COLLECTION", cell) else "(")
    if (
        count > MAX_PARTS
        or cell.count("[") > 4 * MAX_PARTS
        or cell.upper().count("COLLECTION") > MAX_DEPTH
    ):
        raise InputError(f"a cell's geometry has more than the limit of {MAX_PARTS:,} parts")
    if cell.startswith("{"):
        geometry = shapely.from_geojson(cell.replace("'", '"'), on_invalid="ignore")
    else:
        geometry = shapely.from_wkt(re.sub(r"(?i)^\s*SRID=\d+;", "", cell), on_invalid="ignore")
    parts = shapely.get_parts(geometry)
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts = shapely.get_parts(parts)
    return list(parts[~shapely.is_empty(parts)])


def _of_geometry(cell: str) -> Positions:
    if point := re.fullmatch(rf"(?i)\s*POINT ?\(({_NUMBER}) ({_NUMBER})\)\s*", cell):
        return Positions(
            [(point[2], point[1])], True
        )  # by far the commonest, and ten times quicker
    import shapely

    parts = geometries_in(cell)
    points, areas = ([p for p in parts if shapely.get_dimensions(p) == d] for d in (0, 2))
    spots = shapely.get_coordinates(points).tolist()
    if areas and not points:
        west, south, east, north = shapely.total_bounds(areas).tolist()
        spots = [[(west + east) / 2, (south + north) / 2]]
    return Positions([(repr(y), repr(x)) for x, y in spots], True)
