"""JSON records, as web services and pandas write them: objects or lists, read as a table's rows."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from poicore.geo.readers.common.features import MAX_TEXT_LENGTH, Shape
from poicore.geo.readers.common.rows import MAX_COLUMNS, SAMPLE_ROWS, Row

_SAMPLE_RECORDS = 10 * SAMPLE_ROWS  # whose keys become the columns
_MAX_PREFIX_LENGTH = 80  # characters of the outer keys in a nested key's name


def read_rows(document: Iterable[Any]) -> Iterator[Row]:
    """Yield a header of the objects' keys and then a row for each record.

    A record that is a list is a row as it stands. If all are, the header is empty. The records are
    iterated twice.
    """
    names = _column_names(document)
    yield Row(0, names)
    for number, record in enumerate(document, start=1):
        if isinstance(record, list):
            yield Row(number, list_cells(record))
        else:
            cells = object_cells(record)
            problem = "" if cells else "not a record"
            yield Row(number, [cells.get(name, "") for name in names], problem=problem)


def _column_names(document: Iterable[Any]) -> list[str]:
    """Return the keys of the first records, in the order in which they are met."""
    names: dict[str, None] = {}  # an ordered set
    for record in islice(document, _SAMPLE_RECORDS):
        for name in object_cells(record):
            if len(names) < MAX_COLUMNS and len(name) < MAX_TEXT_LENGTH:
                names[name] = None
    return list(names)


def list_cells(record: list[Any]) -> list[str]:
    """Return the items of a list as cells."""
    return [_cell_text(value) for value in record[:MAX_COLUMNS]]


def object_cells(record: Any, prefix: str = "") -> dict[str, str]:
    """Return an object's members as cells by name; none if the record is no object.

    The members of a nested object get names such as "location lat". A GeoJSON point becomes WKT.
    """
    if not isinstance(record, dict):
        return {}
    cells = {}
    for key, value in record.items():
        name = prefix + key
        if not isinstance(value, dict):
            cells[name] = _cell_text(value)
        elif isinstance(value.get("coordinates"), Shape):
            cells[name] = _point_as_wkt(value["coordinates"])
        else:
            cells |= object_cells(value, prefix=f"{name[-_MAX_PREFIX_LENGTH:]} ")
    return cells


def _point_as_wkt(shape: Shape) -> str:
    """Return a shape of one position as WKT, which keeps the axes' order known; otherwise ""."""
    if len(shape) != 1:
        return ""
    longitude, latitude = shape.coordinates
    return f"POINT ({longitude} {latitude})"


def _cell_text(value: Any) -> str:
    """Return a value as a cell. Of lists and objects, only a pair of floats is kept."""
    if isinstance(value, Shape):  # a list called "coordinates", whose order nothing gives
        value = value.coordinates.tolist() if len(value) == 1 else None
    if isinstance(value, list):
        is_pair = len(value) == 2 and all(type(item) is float for item in value)
        return json.dumps(value) if is_pair else ""
    if value is None or isinstance(value, dict):
        return ""
    return str(value)
