"""Open a file of any format that we read, as rows or as features."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from poicore.errors import InputError, quoted
from poicore.files.text import Text, unpacked
from poicore.geo.readers import json_features, stations
from poicore.geo.readers.archives import Archive
from poicore.geo.readers.delimited import delimited_rows
from poicore.geo.readers.features import MAX_TEXT, Feature, Shape
from poicore.geo.readers.formats import ZIP_MAGIC, refuse_known_binary, syntax_of
from poicore.geo.readers.json_stream import Document
from poicore.geo.readers.rows import MAX_COLUMNS, SAMPLE, Row
from poicore.geo.readers.workbook import WORKBOOK, workbook_rows
from poicore.geo.readers.xml_features import xml_features

MAX_NESTING = 2  # archives, such as a KMZ in a zip


@dataclass(frozen=True)
class Source:
    """One of `rows`, `features` and `feed` is given."""

    format: str
    rows: Iterator[Row] | None = None
    features: Iterator[Feature] | None = None
    feed: Archive | None = None  # a GTFS feed
    unit: str = "feature"  # what its numbers count
    notes: tuple[str, ...] = ()
    head: dict[str, Any] = field(default_factory=dict)  # what a JSON file says beside its records


def open_source(data: bytes, use: Callable[[Source], object], depth: int = 0) -> Source:
    """`use` tells which of an archive's files is meant: the one for which it does not raise."""
    data = unpacked(data)
    refuse_known_binary(data)
    if not data.startswith(ZIP_MAGIC):
        return _text_source(Text(data))
    if depth == MAX_NESTING:
        raise InputError("the file is archives within archives: unpack it first")
    archive = Archive(data)
    if archive.at(WORKBOOK):
        rows, notes = workbook_rows(archive)
        return Source("xlsx", rows, unit="row", notes=notes)
    if archive.find("shapes.txt") or (archive.find("stops.txt") and archive.find("routes.txt")):
        return Source("GTFS", feed=archive)
    member, name = archive.only_usable(lambda inner: use(open_source(inner, use, depth + 1)))
    source = open_source(member, use, depth + 1)
    return replace(source, notes=(f"Read {quoted(name)} from the archive.", *source.notes))


def table_source(text: Text) -> Source:
    """Delimited text as rows."""
    if stations.has_stations(text):
        rows = stations.station_rows(text)
        return Source("table", rows, unit="line", notes=(*text.notes, stations.NOTE))
    return Source("table", delimited_rows(text), unit="line", notes=text.notes)


def _text_source(text: Text) -> Source:
    match syntax_of(text):
        case "table":
            return table_source(text)
        case "xml":
            name, features = xml_features(text)
            return Source(name, features=features, notes=text.notes)
    document = Document(text)
    first = next(iter(document), None)
    head = document.head
    json_features.refuse_other_json(head)
    if "elements" in head:
        features = json_features.overpass_features(text)
        return Source("Overpass", features=features, unit="element", notes=text.notes)
    if "features" in head or json_features.is_geographic(first):
        features = json_features.geojson_features(document)
        return Source("GeoJSON", features=features, notes=text.notes, head=head)
    return Source("JSON", _record_rows(document), unit="record", notes=text.notes)


def _cell(value: Any) -> str:
    if isinstance(value, Shape):  # a list called "coordinates", whose order nothing gives
        value = value.values[:2].tolist() if len(value) == 1 else None
    if isinstance(value, list):
        return json.dumps(value) if len(value) == 2 and all(type(v) is float for v in value) else ""
    return "" if value is None or isinstance(value, dict) else str(value)


def _flat(record: Any) -> dict[str, str]:
    """One level of nesting becomes names such as "location lat"."""
    cells = {}
    for key, value in record.items() if isinstance(record, dict) else ():
        if isinstance(value, dict) and isinstance(point := value.get("coordinates"), Shape):
            cells[key] = "POINT ({} {})".format(*point.values) if len(point) == 1 else ""
        elif isinstance(value, dict):
            cells |= {f"{key[:100]} {inner}": _cell(item) for inner, item in value.items()}
        else:
            cells[key] = _cell(value)
    return cells


def _record_rows(document: Document) -> Iterator[Row]:
    """A list of lists as it is, or a list of objects under a header of their keys."""
    keys: dict[str, None] = {}
    for _, record in zip(range(10 * SAMPLE), document, strict=False):
        for key in _flat(record):
            if len(keys) < MAX_COLUMNS and len(key) < MAX_TEXT:
                keys[key] = None
    rows = (
        Row(number, [_cell(value) for value in record[:MAX_COLUMNS]])
        if isinstance(record, list)
        else Row(
            number, [cells.get(key, "") for key in keys], problem="" if cells else "not a record"
        )
        for number, record in enumerate(document, 1)
        for cells in [_flat(record)]
    )
    yield from chain([Row(0, list(keys))], rows)
