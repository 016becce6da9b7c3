"""Make a table with a known layout of any file's records, so that its columns can be chosen."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain

from poicore.errors import InputError
from poicore.files.limits import MAX_ROWS
from poicore.geo.readers.common.features import Feature, middle_of
from poicore.geo.readers.common.header_synonyms import count_name_rank
from poicore.geo.readers.common.rows import (
    SAMPLE_ROWS,
    Row,
    take_sample,
    without_empty_rows,
)
from poicore.geo.readers.formats import gtfs
from poicore.geo.readers.step2_recognise.by_content import Format
from poicore.geo.readers.step3_records.by_format import Records, csv_records
from poicore.geo.readers.step4_columns import stations
from poicore.geo.readers.step4_columns.find_header import find_layout
from poicore.geo.readers.step4_columns.layout import Layout

# Why a row has no place
NOT_A_POINT = "not a point"
NO_POSITION = "no position"

_GEOMETRY_COLUMNS = ["geometry y", "geometry x"]  # the first two of a table of features
_MAX_PROPERTY_COLUMNS = 50
_SAMPLE_FEATURES = 10 * SAMPLE_ROWS  # whose properties become the columns
_POSITIONS_PER_OBJECT = 100  # how many a shape or a property counts as, in the size of that sample


@dataclass(frozen=True)
class Table:
    """The rows of a file of PoIs: the first are in the layout, and the others yet to be read."""

    layout: Layout
    remaining_rows: Iterator[Row]
    format: Format
    unit: str  # what a message calls one row, as in "line 3"
    notes: tuple[str, ...]


def lines_not_points(format_name: str) -> InputError:
    """Return the error for a file of routes that was given as the file of PoIs."""
    return InputError(
        f"the file holds lines ({format_name} routes), not points. It has no points, so give it as "
        "the routes file"
    )


def make_table(records: Records, lines_expected: bool = False) -> Table:
    """Return records as a table. Features become rows of their position and their properties.

    A feature that is a line becomes a row with a problem or, if `lines_expected`, no row.
    """
    if records.feed is not None:
        stops = gtfs.open_table_file(records.feed, "stops.txt")
        if stops is None:
            raise lines_not_points(Format.GTFS)
        records = csv_records(stops, (*records.notes, gtfs.STOPS_NOTE, *stops.notes))

    if records.text is not None and stations.has_stations(records.text):
        station_rows = stations.one_row_per_station(records.text)
        notes = (*records.notes, stations.STATIONS_NOTE)
        records = replace(records, rows=station_rows, notes=notes)

    if records.features is not None:
        first_features = _take_feature_sample(records.features)
        keys = _property_keys(first_features)
        rows = _feature_rows(chain(first_features, records.features), keys, lines_expected)
        header = _GEOMETRY_COLUMNS + keys
        layout = Layout(header, len(header), take_sample(rows), is_from_features=True)
    else:
        assert records.rows is not None
        rows = without_empty_rows(records.rows)
        layout = find_layout(take_sample(rows))
        if layout.header and gtfs.SHAPE_SEQUENCE_COLUMN in layout.header:
            raise lines_not_points(Format.GTFS)
    return Table(layout, rows, records.format, records.unit, records.notes)


def _take_feature_sample(features: Iterator[Feature]) -> list[Feature]:
    """Take the first features from the iterator, and fewer of them if they are very large."""
    sample = []
    size = 0  # in positions
    for feature in features:
        sample.append(feature)
        size += sum(map(len, feature.shapes))
        size += _POSITIONS_PER_OBJECT * (len(feature.shapes) + len(feature.properties))
        if len(sample) == _SAMPLE_FEATURES or size > MAX_ROWS:
            break
    return sample


def _property_keys(features: list[Feature]) -> list[str]:
    """Return the keys that become columns. Counts come first, so as not to be lost among many."""
    keys = dict.fromkeys(key for feature in features for key in feature.properties)
    counts_first = sorted(keys, key=lambda key: count_name_rank(key) is None)
    return counts_first[:_MAX_PROPERTY_COLUMNS]


def _feature_rows(
    features: Iterable[Feature], keys: list[str], lines_expected: bool
) -> Iterator[Row]:
    """Yield a row for each point of each feature, or one at the middle of a feature's areas."""
    for feature in features:
        properties = [feature.properties.get(key, "") for key in keys]
        points = [shape for shape in feature.shapes_of_kind("point") if len(shape)]
        areas = [shape for shape in feature.shapes_of_kind("area") if len(shape)]
        if points:
            point_count = sum(map(len, points))
            for shape in points:
                for index in range(0, len(shape.coordinates), 2):
                    longitude = shape.coordinates[index]
                    latitude = shape.coordinates[index + 1]
                    cells = [repr(latitude), repr(longitude), *properties]
                    yield Row(feature.number, cells, parts=point_count)
        elif areas:
            latitude, longitude = middle_of(areas)
            yield Row(feature.number, [repr(latitude), repr(longitude), *properties])
        elif not feature.shapes_of_kind("line"):
            yield Row(feature.number, [], problem=NO_POSITION)
        elif not lines_expected:
            yield Row(feature.number, [], problem=NOT_A_POINT)
