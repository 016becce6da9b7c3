"""Find the lists in which a JSON file keeps its records."""

import re
from collections.abc import Iterator
from enum import IntEnum
from itertools import islice
from typing import Any, NamedTuple

from poicore.errors import InputError
from poicore.files.decoding import TextFile
from poicore.geo.readers.cells.positions import holds_position, parse_positions
from poicore.geo.readers.common.header_synonyms import match_axis
from poicore.geo.readers.common.rows import MAX_COLUMNS
from poicore.geo.readers.formats import geojson, json_records, json_table
from poicore.geo.readers.formats.unsupported import unsupported_format
from poicore.geo.readers.parsers.json_sampler import ITEMS_SAMPLED, JsonSampler
from poicore.geo.readers.parsers.json_stream import JsonDocument, KeyPath
from poicore.geo.readers.parsers.json_values import fields_of

MAX_LISTS = 1000
MAX_SAMPLES = ITEMS_SAMPLED * MAX_LISTS
_MAX_TABLES_TRIED = 3  # lists of columns, and lists of rows; each of the first costs a reading
_FIELDS_JUDGED = 100  # of one record
# Of lists that give places equally plainly, those under these keys are taken.
_USUAL_KEYS = {"features", "elements", "results", "records", "data", "items", "places", "points"}
# Lists under these keys hold the corners of a map, not places.
_EXTENT_KEY = re.compile("(?i)bbox|bounds|boundingbox|viewport|extent")
# The members that a route has in the reply of a routing service.
_ROUTER_KEYS = {"legs", "segments", "sections", "polyline", "geometry"}


class _Evidence(IntEnum):
    """How plainly a record gives a place."""

    NONE = 0
    NUMBERS = 1  # it has two numbers, which could be anything
    POSITION = 2  # its keys name both axes, or one of its values is a whole position
    FEATURE = 3  # it is GeoJSON or Esri JSON


class RecordLists(NamedTuple):
    """Where a JSON file keeps its records."""

    paths: list[KeyPath]  # none if the file is itself a list or a record
    columns: list[json_table.Column] | None = None  # if the file lists them apart from its rows


def find_record_lists(text: TextFile) -> RecordLists:
    """Return the lists that hold the records.

    GeoJSON says where its features are. Otherwise the lists that most plainly hold places are
    taken, whatever they are called.
    """
    sampler = JsonSampler(text)
    top_object = sampler.top_object  # filled in as the samples are taken
    evidence: dict[KeyPath, _Evidence] = {}
    row_samples: dict[KeyPath, list[Any]] = {}  # a record of each list whose records are lists
    route = None
    index = 0
    for index, (path, record) in enumerate(sampler):
        # These two spare a large GeoJSON file a whole reading.
        if index == 0 and geojson.is_feature_or_geometry(top_object):
            return RecordLists([])
        if path == geojson.FEATURES_PATH and geojson.is_geographic(record):
            return RecordLists([] if geojson.is_feature_or_geometry(top_object) else [path])
        if index < MAX_SAMPLES and not _EXTENT_KEY.fullmatch(path[-1]):
            evidence[path] = max(evidence.get(path, _Evidence.NONE), _evidence_in(record))
            if isinstance(record, list) and len(row_samples) < _MAX_TABLES_TRIED:
                row_samples.setdefault(path, record[: MAX_COLUMNS + 1])
        if path == ("routes",):
            route = record

    if geojson.is_feature_or_geometry(top_object):
        return RecordLists([])
    if geojson.type_of(top_object) == "featurecollection":
        return RecordLists([geojson.FEATURES_PATH])
    if geojson.type_of(top_object) == "topology":
        raise unsupported_format("TopoJSON")
    _refuse_router_reply(top_object, route or top_object.get("trip"))
    if len(evidence) > MAX_LISTS or index >= MAX_SAMPLES:
        raise InputError(f"the JSON has more than the limit of {MAX_LISTS:,} lists of records")
    if row_samples and (table := _find_table(text, sampler, evidence, row_samples)):
        return table
    return RecordLists(_best_lists(evidence, sampler))


def _find_table(
    text: TextFile,
    sampler: JsonSampler,
    evidence: dict[KeyPath, _Evidence],
    row_samples: dict[KeyPath, list[Any]],
) -> RecordLists | None:
    """Return rows that are as wide as a list of columns, unless other lists show places better."""
    for columns_path in islice(_column_lists(sampler.top_object), _MAX_TABLES_TRIED):
        columns = json_table.read_columns(JsonDocument(text, [columns_path]))
        for rows_path, row in row_samples.items():
            if not columns or len(row) != len(columns) or rows_path == columns_path:
                continue
            others = [evidence[path] for path in evidence if path not in (columns_path, rows_path)]
            has_rival = max(others, default=_Evidence.NONE) >= _Evidence.POSITION
            if not has_rival or _evidence_in(json_table.as_object(row, columns)) >= max(others):
                return RecordLists([rows_path], columns)
    return None


def _column_lists(fields: dict[str, Any], path: KeyPath = ()) -> Iterator[KeyPath]:
    """Yield the paths below an object to the lists whose keys say that they describe columns."""
    for key, value in fields.items():
        if isinstance(value, dict):
            yield from _column_lists(value, (*path, key))
        elif isinstance(value, list) and key.lower() in json_table.COLUMN_LIST_KEYS:
            yield (*path, key)


def _best_lists(evidence: dict[KeyPath, _Evidence], sampler: JsonSampler) -> list[KeyPath]:
    """Return the lists with the best evidence, or none if the top object is the better record."""
    best = max(evidence.values(), default=_Evidence.NONE)
    top_is_a_place = _evidence_in(sampler.top_object) >= _Evidence.POSITION
    if top_is_a_place and (best < _Evidence.POSITION or sampler.has_more_values):
        return []

    best_paths = [path for path in evidence if evidence[path] == best]
    usual_paths = [path for path in best_paths if path[-1] in _USUAL_KEYS]
    if usual_paths:
        return usual_paths
    if best == _Evidence.NONE:  # a search that found nothing still has its list, though empty
        return [(key,) for key in _USUAL_KEYS if sampler.top_object.get(key) == []]
    return best_paths


def _evidence_in(record: Any) -> _Evidence:
    """Return how plainly one record, an object or a list, gives a place."""
    if geojson.is_geographic(record):
        return _Evidence.FEATURE
    if isinstance(record, list):
        cells = json_records.list_cells(record)
    else:
        fields = dict(islice(json_records.object_cells(record).items(), _FIELDS_JUDGED))
        cells = list(fields.values())
        names_latitude = any(match_axis(key, "latitude") for key in fields)
        names_both = names_latitude and any(match_axis(key, "longitude") for key in fields)
        if names_both or any(map(parse_positions, cells)):
            return _Evidence.POSITION
    return _Evidence.NUMBERS if holds_position(cells) else _Evidence.NONE


def _refuse_router_reply(top_object: dict[str, Any], route: Any) -> None:
    """Raise InputError if `route`, a value in the file, is a routing service's and not GeoJSON."""
    fields = fields_of(route)
    if geojson.type_of(route) == "feature" or _ROUTER_KEYS.isdisjoint(fields):
        return
    description = "a router's reply"
    if "code" in top_object:
        description += " (OSRM)"
    if not isinstance(fields.get("geometry"), dict):
        description += " with encoded polylines"
    raise InputError(
        f"this is {description}, not GeoJSON features: export the routes as GeoJSON or GPX"
    )
