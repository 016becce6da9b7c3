"""Tell the format of an opened file."""

import re
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from poicore.files.decoding import TextFile
from poicore.files.notes import quoted_list
from poicore.geo.readers.common.zip_archive import ZipArchive
from poicore.geo.readers.formats import geojson, gpx, json_table, kml, overpass_json, xlsx
from poicore.geo.readers.formats.unsupported import unsupported_xml
from poicore.geo.readers.parsers.json_stream import JsonDocument, KeyPath
from poicore.geo.readers.parsers.xml_stream import xml_events
from poicore.geo.readers.step1_open.unpack import OpenedFile
from poicore.geo.readers.step2_recognise.json_lists import find_record_lists

# After any comments: an object, or a list that does not begin with a plain value. So a table whose
# first cell is [34.05, -118.4] is no JSON.
_JSON_START = re.compile(r"(?>(?://[^\n]*\s*|/\*.*?\*/\s*)*)\x1e?(?:\{|\[\s*[{\[\]])", re.DOTALL)
_XML_START = re.compile(r"<[?!]|<(?:\w+:)?(?:kml|gpx|osm|html)\b")
_HTML_START = re.compile(r"(?i)<!doctype html|<html")


class Format(StrEnum):
    """The formats of a whole file, by the names that messages give them.

    Esri JSON is read as GeoJSON with other geometries. WKT and SNAP's check-ins come in tables.
    """

    CSV = "CSV"
    XLSX = "xlsx"
    GEOJSON = "GeoJSON"
    JSON_RECORDS = "JSON"
    OVERPASS_JSON = "Overpass"
    KML = "KML"
    GPX = "GPX"
    GTFS = "GTFS"


@dataclass(frozen=True)
class RecognisedFile:
    """A file whose format is known."""

    format: Format
    content: Any  # what that format's reader takes: a TextFile, a ZipArchive or JSON records
    notes: tuple[str, ...]  # for the user, on how the file was read


def recognise(opened: OpenedFile) -> RecognisedFile:
    """Return the file with its format. Text that is neither JSON nor XML is taken to be CSV.

    Raises InputError for JSON or XML of a kind that is not read.
    """
    content = opened.content
    if isinstance(content, ZipArchive):
        file_format = Format.XLSX if xlsx.is_workbook(content) else Format.GTFS
    elif _JSON_START.match(content.head):
        return _recognise_json(content, opened.notes)
    elif _XML_START.match(content.head):
        file_format = _xml_format(content)
    else:
        file_format = Format.CSV
    return RecognisedFile(file_format, content, opened.notes)


def _xml_format(text: TextFile) -> Format:
    """Tell KML from GPX by the root element."""
    if _HTML_START.match(text.head):  # a web page is seldom valid XML, so it is not parsed
        raise unsupported_xml("html")
    _, root_tag, _ = next(xml_events(text))
    if root_tag in kml.ROOT_TAGS:
        return Format.KML
    if root_tag == gpx.ROOT_TAG:
        return Format.GPX
    raise unsupported_xml(root_tag)


def _recognise_json(text: TextFile, notes: tuple[str, ...]) -> RecognisedFile:
    """Tell the kinds of JSON apart by where the records are, and by the first of them."""
    list_paths, columns = find_record_lists(text)
    document = JsonDocument(text, list_paths)
    if columns:
        records = json_table.TableRecords(document, columns)
        return RecognisedFile(Format.JSON_RECORDS, records, (*notes, _lists_note(list_paths)))
    first_record = next(iter(document), None)
    if list_paths == [overpass_json.ELEMENTS_PATH] and overpass_json.is_element(first_record):
        return RecognisedFile(Format.OVERPASS_JSON, document, notes)
    if list_paths == [geojson.FEATURES_PATH]:
        return RecognisedFile(Format.GEOJSON, document, notes)
    if list_paths:
        notes += (_lists_note(list_paths),)
    file_format = Format.GEOJSON if geojson.is_geographic(first_record) else Format.JSON_RECORDS
    return RecognisedFile(file_format, document, notes)


def _lists_note(list_paths: list[KeyPath]) -> str:
    """Return the note that tells the user which of a JSON file's lists were read."""
    names = [".".join(path) for path in list_paths]
    return f"Read the records under {quoted_list(names)}."
