"""Open a file of any format that we read, as rows or as features."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from poicore.errors import InputError, quoted
from poicore.files.decoding import TextFile
from poicore.files.raw_bytes import unpacked
from poicore.geo.readers import stations
from poicore.geo.readers.formats.csv_table import delimited_rows
from poicore.geo.readers.formats.geojson import geojson_features, is_geographic
from poicore.geo.readers.formats.json_records import FEATURES, find_lists, record_rows
from poicore.geo.readers.formats.kml import xml_features
from poicore.geo.readers.formats.overpass_json import ELEMENTS, is_element, overpass_features
from poicore.geo.readers.formats.unsupported import ZIP_MAGIC, refuse_known_binary, syntax_of
from poicore.geo.readers.formats.xlsx import WORKBOOK, workbook_rows
from poicore.geo.readers.parsers.json_stream import Document
from poicore.geo.readers.step1_open.zip_archive import Archive
from poicore.geo.readers.step3_records.features import Feature
from poicore.geo.readers.step3_records.rows import Row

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
        return _text_source(TextFile(data))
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


def table_source(text: TextFile) -> Source:
    """Delimited text as rows."""
    if stations.has_stations(text):
        rows = stations.station_rows(text)
        return Source("table", rows, unit="line", notes=(*text.notes, stations.NOTE))
    return Source("table", delimited_rows(text), unit="line", notes=text.notes)


def _text_source(text: TextFile) -> Source:
    match syntax_of(text):
        case "table":
            return table_source(text)
        case "xml":
            name, features = xml_features(text)
            return Source(name, features=features, notes=text.notes)
    return _json_source(text)


def _json_source(text: TextFile) -> Source:
    lists = find_lists(Document(text))
    document = Document(text, lists)
    first = next(iter(document), None)
    notes = text.notes
    if lists == [ELEMENTS] and is_element(first):
        return Source("Overpass", features=overpass_features(document), unit="element", notes=notes)
    if lists and lists != [FEATURES]:
        where = ", ".join(quoted(".".join(keys)) for keys in lists[:5])
        more = " and others" if len(lists) > 5 else ""
        notes += (f"Read the records under {where}{more}.",)
    if is_geographic(first) or lists == [FEATURES]:
        features = geojson_features(document)
        return Source("GeoJSON", features=features, notes=notes, head=document.head)
    return Source("JSON", record_rows(document), unit="record", notes=notes)
