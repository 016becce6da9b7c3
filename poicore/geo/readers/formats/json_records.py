"""Where a JSON file keeps its records, and those records as the rows of a table."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from poicore.errors import InputError
from poicore.geo.readers.cells.positions import positions_in
from poicore.geo.readers.formats.geojson import (
    is_geographic,
    is_single,
    refuse_router_reply,
    type_of,
)
from poicore.geo.readers.formats.unsupported import not_read
from poicore.geo.readers.parsers.json_stream import SAMPLED, Document, Keys
from poicore.geo.readers.step3_records.features import MAX_TEXT, Shape
from poicore.geo.readers.step3_records.rows import MAX_COLUMNS, SAMPLE, Row
from poicore.geo.readers.step4_columns.header_synonyms import axis_of
from poicore.geo.readers.step4_columns.layout import holds_position

MAX_LISTS = 1000
MAX_SAMPLES = SAMPLED * MAX_LISTS
FEATURES = ("features",)
# Of lists that fit equally well, those under these keys are taken.
_USUAL = {"features", "elements", "results", "records", "data", "items", "places", "points"}
_EXTENT = re.compile("(?i)bbox|bounds|boundingbox|viewport|extent")

NOTHING, NUMBERS, POSITION, FEATURE = range(4)  # how plainly a record gives a place


def find_lists(document: Document) -> list[Keys]:
    """The keys that lead to the lists of records; none if the document is a list or a record.

    GeoJSON says where its features are. Otherwise the lists that most plainly hold places are
    taken, whatever they are called.
    """
    fits: dict[Keys, int] = {}
    route = None
    count = 0
    for count, (keys, record) in enumerate(document.samples()):
        # These two spare a large GeoJSON file a whole reading.
        if count == 0 and is_single(document.head):
            return []
        if keys == FEATURES and is_geographic(record):
            return [] if is_single(document.head) else [FEATURES]
        if count < MAX_SAMPLES and not _EXTENT.fullmatch(keys[-1]):
            fits[keys] = max(fits.get(keys, NOTHING), _fit(record))
        if keys == ("routes",):
            route = record
    if is_single(document.head):
        return []
    if type_of(document.head) == "featurecollection":
        return [FEATURES]
    if type_of(document.head) == "topology":
        raise not_read("TopoJSON")
    refuse_router_reply(document.head, route or document.head.get("trip"))
    if len(fits) > MAX_LISTS or count >= MAX_SAMPLES:
        raise InputError(f"the JSON has more than the limit of {MAX_LISTS:,} lists of records")
    best = max(fits.values(), default=NOTHING)
    own = min(_fit(document.head), POSITION)
    if own == POSITION and (best < POSITION or document.several):
        return []
    lists = [keys for keys, fit in fits.items() if fit == best]
    usual = [keys for keys in lists if keys[-1] in _USUAL]
    if best == NOTHING:
        return usual or [(key,) for key in _USUAL if document.head.get(key) == []]
    return usual or lists


def _fit(record: Any) -> int:
    if is_geographic(record):
        return FEATURE
    if isinstance(record, list):
        return NUMBERS if holds_position(_cells(record)) else NOTHING
    cells = dict(islice(_flat(record).items(), MAX_COLUMNS // 5))
    named = all(any(axis_of(key, way) for key in cells) for way in ("north", "east"))
    if named or any(map(positions_in, cells.values())):
        return POSITION
    return NUMBERS if holds_position(list(cells.values())) else NOTHING


def _cell(value: Any) -> str:
    if isinstance(value, Shape):  # a list called "coordinates", whose order nothing gives
        value = value.values[:2].tolist() if len(value) == 1 else None
    if isinstance(value, list):
        return json.dumps(value) if len(value) == 2 and all(type(v) is float for v in value) else ""
    return "" if value is None or isinstance(value, dict) else str(value)


def _cells(record: list[Any]) -> list[str]:
    return [_cell(value) for value in record[:MAX_COLUMNS]]


def _flat(record: Any, prefix: str = "") -> dict[str, str]:
    """Nested keys become names such as "location lat"."""
    cells = {}
    for key, value in record.items() if isinstance(record, dict) else ():
        name = prefix + key
        if isinstance(value, dict) and isinstance(point := value.get("coordinates"), Shape):
            cells[name] = "POINT ({} {})".format(*point.values) if len(point) == 1 else ""
        elif isinstance(value, dict):
            cells |= _flat(value, f"{name[-80:]} ")
        else:
            cells[name] = _cell(value)
    return cells


def record_rows(document: Document) -> Iterator[Row]:
    """A list of lists as it is, or a list of objects under a header of their keys."""
    keys: dict[str, None] = {}
    for record in islice(document, 10 * SAMPLE):
        for key in _flat(record):
            if len(keys) < MAX_COLUMNS and len(key) < MAX_TEXT:
                keys[key] = None
    yield Row(0, list(keys))
    for number, record in enumerate(document, 1):
        if isinstance(record, list):
            yield Row(number, _cells(record))
        else:
            cells = _flat(record)
            problem = "" if cells else "not a record"
            yield Row(number, [cells.get(key, "") for key in keys], problem=problem)
