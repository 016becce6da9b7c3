"""A table of routes, in which one cell of each row holds a line as WKT or as GeoJSON."""

from collections.abc import Iterable, Iterator

from poicore.geo.readers.cells.geometries import is_geometry, lines_in
from poicore.geo.readers.common.features import Feature
from poicore.geo.readers.common.rows import NamedRow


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
