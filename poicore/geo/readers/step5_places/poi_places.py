"""Gather the places of all of a table's rows, and explain it if most or all rows have none."""

from array import array
from collections import Counter
from dataclasses import dataclass
from itertools import chain

import numpy as np

from poicore.errors import ColumnsError, InputError
from poicore.files.limits import MAX_ROWS, too_many_rows
from poicore.geo.geometry import Places
from poicore.geo.readers.step4_columns.choose import Columns
from poicore.geo.readers.step4_columns.table import NOT_A_POINT, Table, lines_not_points
from poicore.geo.readers.step5_places.counts import CountReader
from poicore.geo.readers.step5_places.row_reader import RowReader, Symptom, UnusableRow

MAX_PROBLEMS_LISTED = 1000
_VALUES_PER_PLACE = 3  # latitude, longitude and weight


@dataclass(frozen=True, eq=False)
class PoiFile:
    """The places that were read from a file, and how the reading went."""

    places: Places
    columns: Columns
    skipped: int  # how many rows had no usable place
    problems: tuple[tuple[int, str], ...]  # the first of those rows: each one's number and reason
    unit: str  # what those numbers count: "line", "feature" and so on
    notes: tuple[str, ...]  # for the user


def read_places(
    table: Table, columns: Columns, column_notes: tuple[str, ...], count_reader: CountReader
) -> PoiFile:
    """Return the places in these columns of a table, skipping the rows that have none.

    `column_notes`, on how the columns were chosen, come last among the result's notes.
    """
    if columns.latitude == columns.longitude:
        raise ColumnsError("latitude and longitude cannot be the same column")
    row_reader = RowReader(table.layout, columns, count_reader)
    values = array("d")
    max_values = _VALUES_PER_PLACE * MAX_ROWS
    problems: list[tuple[int, str]] = []
    skipped_by_symptom: Counter[Symptom] = Counter()
    for index, row in enumerate(chain(table.layout.rows, table.remaining_rows)):
        try:
            for place in row_reader.read(row):
                values.extend(place)
        except UnusableRow as error:
            skipped_by_symptom[error.symptom] += 1
            if len(problems) < MAX_PROBLEMS_LISTED:
                problems.append((row.number, error.reason))
        if index == MAX_ROWS or len(values) > max_values:
            raise too_many_rows()

    places = np.frombuffer(values).reshape(-1, _VALUES_PER_PLACE)
    _refuse_misread_table(table, len(places), problems, skipped_by_symptom)
    return PoiFile(
        places=Places(points=places[:, :2], weights=places[:, 2]),
        columns=columns,
        skipped=skipped_by_symptom.total(),
        problems=tuple(problems),
        unit=table.unit,
        notes=(*table.notes, *row_reader.notes, *column_notes),
    )


def _refuse_misread_table(
    table: Table,
    place_count: int,
    problems: list[tuple[int, str]],
    skipped_by_symptom: Counter[Symptom],
) -> None:
    """Raise InputError if there are no places, or fewer than the rows that share one symptom."""
    if not problems:
        if place_count == 0:
            raise InputError("the file has no points")
        return

    first_number, first_reason = problems[0]
    example = f"{table.unit} {first_number}: {first_reason}"
    if skipped_by_symptom["swapped"] > place_count:
        raise ColumnsError(f"latitude and longitude look swapped ({example})")
    if skipped_by_symptom["projected"] > place_count:
        raise ColumnsError(
            "the coordinates look projected (metres or feet), or are not coordinates: "
            "latitude and longitude must be WGS 84 degrees"
        )
    if place_count == 0:
        if any(reason == NOT_A_POINT for _, reason in problems):
            raise lines_not_points(table.format if table.layout.is_from_features else "WKT")
        raise ColumnsError(f"no row has a usable latitude and longitude ({example})")
