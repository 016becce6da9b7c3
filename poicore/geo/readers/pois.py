"""Points of interest from a file of any format that we read."""

from array import array
from collections import Counter
from dataclasses import dataclass
from itertools import chain

import numpy as np

from poicore.errors import ColumnsError, InputError
from poicore.files.limits import MAX_ROWS, too_many_rows
from poicore.geo.geometry import Places
from poicore.geo.readers import city_file
from poicore.geo.readers.step3_records.by_format import Source, open_source
from poicore.geo.readers.step4_columns.guess import Columns, count_column, guess_columns
from poicore.geo.readers.step4_columns.layout import Layout
from poicore.geo.readers.step4_columns.table import holds_lines, open_table
from poicore.geo.readers.step5_places.counts import Counts
from poicore.geo.readers.step5_places.row_reader import NOT_A_POINT, Reading, Unusable

MAX_LISTED = 1000


@dataclass(frozen=True, eq=False)
class PoiFile:
    places: Places
    columns: Columns
    skipped: int
    problems: tuple[tuple[int, str], ...]  # the first skipped rows: number and reason
    unit: str  # what those numbers count
    notes: tuple[str, ...]


def _suits(source: Source) -> None:
    """Whether a file in an archive could be the one with the PoIs."""
    layout = open_table(source).layout
    if source.features is None:
        guess_columns(layout)
    elif all(row.problem for row in layout.rows):
        raise holds_lines(source.format)


def preview(data: bytes) -> Layout:
    """The columns' names and the first rows, for choosing among them."""
    source = open_source(data, _suits)
    return open_table(source, city_file.MARK in source.head).layout


def read_pois(data: bytes, columns: Columns | None = None) -> PoiFile:
    """The places in a file, from these columns or else from those that it suggests."""
    counts = Counts()
    poi_file = _read(data, columns, counts)
    if counts.revised:
        del poi_file  # to make room
        return _read(data, columns, counts)
    return poi_file


def _read(data: bytes, columns: Columns | None, counts: Counts) -> PoiFile:
    source = open_source(data, _suits)
    table = open_table(source, lines_expected=city_file.MARK in source.head)
    assumed: tuple[str, ...] = ()
    if columns is None and table.layout.geometric:
        weight, assumed = count_column(table.layout)
        columns = Columns(0, 1, weight)
    elif columns is None:
        columns, assumed = guess_columns(table.layout)
    if columns.latitude == columns.longitude:
        raise ColumnsError("latitude and longitude cannot be the same column")

    reading = Reading(table.layout, columns, counts)
    values, problems, signs = array("d"), list[tuple[int, str]](), Counter[str]()
    for count, row in enumerate(chain(table.layout.rows, table.rest)):
        try:
            for place in reading.places(row):
                values.extend(place)
        except Unusable as problem:
            signs[problem.sign] += 1
            if len(problems) < MAX_LISTED:
                problems.append((row.number, problem.reason))
        if count == MAX_ROWS or len(values) > 3 * MAX_ROWS:
            raise too_many_rows()

    records = np.frombuffer(values).reshape(-1, 3)
    if signs["swapped"] > len(records):
        raise ColumnsError(
            f"latitude and longitude look swapped ({table.unit} {problems[0][0]}: {problems[0][1]})"
        )
    if signs["projected"] > len(records):
        raise ColumnsError(
            "the coordinates look projected (metres or feet), or are not coordinates: "
            "latitude and longitude must be WGS 84 degrees"
        )
    if not len(records) and NOT_A_POINT in {reason for _, reason in problems}:
        raise holds_lines("WKT" if source.features is None else source.format)
    if not len(records) and not problems:
        raise InputError("the file has no points")
    if not len(records):
        example = f"{table.unit} {problems[0][0]}: {problems[0][1]}"
        raise ColumnsError(f"no row has a usable latitude and longitude ({example})")
    places, notes = Places(records[:, :2], records[:, 2]), (*table.notes, *reading.notes, *assumed)
    return PoiFile(places, columns, signs.total(), tuple(problems), table.unit, notes)


def chosen_columns(data: bytes, choice: str) -> Columns:
    """Columns from "LATITUDE,LONGITUDE[,WEIGHT]", each a name or a number."""
    parts = choice.split(",")
    if len(parts) not in (2, 3):
        raise InputError("--columns takes LATITUDE,LONGITUDE or LATITUDE,LONGITUDE,WEIGHT")
    return Columns(*map(preview(data).position, parts))
