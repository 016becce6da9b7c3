"""Hand a recognised file to the reader of its format, and get its records."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, assert_never

from poicore.files.decoding import TextFile
from poicore.geo.readers.common.features import Feature
from poicore.geo.readers.common.rows import Row, named_rows, take_sample, without_empty_rows
from poicore.geo.readers.common.zip_archive import ZipArchive
from poicore.geo.readers.formats import (
    csv_table,
    geojson,
    gpx,
    gtfs,
    json_records,
    kml,
    overpass_json,
    wkt,
    xlsx,
)
from poicore.geo.readers.step1_open.unpack import OpenedFile
from poicore.geo.readers.step2_recognise.by_content import Format, RecognisedFile, recognise


@dataclass(frozen=True)
class Records:
    """A file's records, to be iterated once. One of `rows`, `features` and `feed` is given."""

    format: Format
    notes: tuple[str, ...]  # for the user, on how the file was read
    rows: Iterator[Row] | None = None
    features: Iterator[Feature] | None = None
    feed: ZipArchive | None = None  # GTFS, which has stops for PoIs and shapes for routes
    text: TextFile | None = None  # a CSV file's, from which its rows can be read again
    unit: str = "feature"  # what a message calls one record, as in "line 3"
    metadata: dict[str, Any] = field(default_factory=dict)  # GeoJSON's members before its features


def read_records(file: RecognisedFile) -> Records:
    """Return a file's records as a stream, from the reader of its format."""
    content = file.content
    notes = file.notes
    match file.format:
        case Format.CSV:
            return csv_records(content, notes)
        case Format.XLSX:
            rows, sheet_notes = xlsx.read_rows(content)
            return Records(file.format, notes + sheet_notes, rows=rows, unit="row")
        case Format.JSON_RECORDS:
            return Records(file.format, notes, rows=json_records.read_rows(content), unit="record")
        case Format.GEOJSON:
            features = geojson.read_features(content)
            return Records(file.format, notes, features=features, metadata=content.metadata)
        case Format.OVERPASS_JSON:
            features = overpass_json.read_features(content)
            return Records(file.format, notes, features=features, unit="element")
        case Format.KML:
            return Records(file.format, notes, features=kml.read_features(content))
        case Format.GPX:
            return Records(file.format, notes, features=gpx.read_features(content))
        case Format.GTFS:
            return Records(file.format, notes, feed=content)
    assert_never(file.format)


def records_of(opened: OpenedFile) -> Records:
    """Recognise an opened file and return its records: steps 2 and 3 in one."""
    return read_records(recognise(opened))


def csv_records(text: TextFile, notes: tuple[str, ...]) -> Records:
    """Return the rows of delimited text."""
    return Records(Format.CSV, notes, rows=csv_table.read_rows(text), text=text, unit="line")


def route_features(records: Records) -> Iterator[Feature]:
    """Return any records as features, among which are the lines of the routes."""
    if records.feed is not None:
        return gtfs.feed_routes(records.feed)
    if records.rows is not None:
        return _features_in_table(records.rows)
    assert records.features is not None
    return records.features


def _features_in_table(table_rows: Iterator[Row]) -> Iterator[Feature]:
    """Yield the lines of a table, which is either GTFS's shapes.txt or has cells of WKT."""
    later_rows = without_empty_rows(table_rows)
    sample = take_sample(later_rows)
    if shape_rows := gtfs.from_shapes_header(sample):
        yield from gtfs.shape_features(named_rows(chain(shape_rows, later_rows)))
    else:
        yield from wkt.line_features(named_rows(chain(wkt.from_header(sample), later_rows)))
