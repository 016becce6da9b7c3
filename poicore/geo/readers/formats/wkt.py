"""A table of routes, in which one cell of each row holds a line as WKT or as GeoJSON."""

import re
from collections.abc import Iterable, Iterator

from poicore.geo.readers.cells.geometries import is_geometry, lines_in
from poicore.geo.readers.common.features import Feature
from poicore.geo.readers.common.rows import NamedRow, Row

_GEOMETRY_NAME = re.compile(r"(?i)wkt|geom|geojson|shape")


def from_header(sample: list[Row]) -> list[Row]:
    """Return a table's first rows without any title. If it has no header, it is given one."""
    for index, row in enumerate(sample):
        geometry_columns = [column for column, cell in enumerate(row.cells) if is_geometry(cell)]
        if not geometry_columns:
            continue
        if index == 0:
            names = [f"column {number}" for number in range(1, len(row.cells) + 1)]
            return [Row(0, names), *sample]
        return sample[_header_index(sample[:index], geometry_columns[0]) :]
    return sample


def _header_index(rows_above: list[Row], geometry_column: int) -> int:
    """Return which of the rows above the first geometry best names that geometry's column."""
    names = {
        index: row.cells[geometry_column]
        for index, row in enumerate(rows_above)
        if geometry_column < len(row.cells) and row.cells[geometry_column].strip()
    }
    telling = [index for index, name in names.items() if _GEOMETRY_NAME.search(name)]
    return telling[-1] if telling else min(names, default=0)


def line_features(rows: Iterable[NamedRow]) -> Iterator[Feature]:
    """Yield a feature for each row: the lines of its first geometry, and its other cells."""
    for number, cells in rows:
        feature = Feature(number)
        lines = None
        for name, cell in cells.items():
            if not is_geometry(cell):
                feature.add_property(name, cell)
            elif lines is None:
                lines = lines_in(cell)
        if lines is not None and len(lines):
            feature.shapes.append(lines)
        yield feature
