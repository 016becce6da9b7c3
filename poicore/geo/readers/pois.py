"""Points of interest from CSV, TSV, xlsx, GeoJSON or the SNAP layout, plain or gzipped."""

from array import array
from collections import Counter
from dataclasses import dataclass
from itertools import chain

import numpy as np

from poicore.errors import ColumnsError, InputError, quoted
from poicore.files.text import MAX_ROWS, too_many_rows
from poicore.geo.geometry import Places
from poicore.geo.readers.columns import Columns, Layout, find_layout, guess_columns
from poicore.geo.readers.numbers import amount, coordinate
from poicore.geo.readers.tables import NOT_A_POINT, open_table
from poicore.scenario import LARGEST

MAX_LISTED = 1000


@dataclass(frozen=True, eq=False)
class PoiFile:
    places: Places
    columns: Columns
    skipped: int
    problems: tuple[tuple[int, str], ...]  # the first skipped rows: number and reason
    unit: str  # what those numbers count
    notes: tuple[str, ...]


class _Unusable(Exception):
    """Why one row is skipped, and what it suggests of the whole file."""

    def __init__(self, reason: str, sign: str = "") -> None:
        self.reason, self.sign = reason, sign


def preview(data: bytes) -> Layout:
    """The columns' names and the first rows, for choosing among them."""
    return find_layout(open_table(data).sample)


def read_pois(data: bytes, columns: Columns | None = None) -> PoiFile:
    table = open_table(data)
    layout = find_layout(table.sample)
    notes = table.notes
    if columns is None:
        columns, guesses = guess_columns(layout)
        notes += guesses
    if columns.latitude == columns.longitude:
        raise ColumnsError("latitude and longitude cannot be the same column")

    values, problems, signs = array("d"), list[tuple[int, str]](), Counter[str]()
    width = len(layout.header) if layout.header else len(layout.names)
    for count, (number, cells) in enumerate(chain(layout.rows, table.rest)):
        if count == MAX_ROWS:
            raise too_many_rows()
        try:
            values.extend(_place(cells, columns, width))
        except _Unusable as problem:
            signs[problem.sign] += 1
            if len(problems) < MAX_LISTED:
                problems.append((number, problem.reason))

    records = np.array(values).reshape(-1, 3)
    if signs["swapped"] > len(records):
        raise ColumnsError("latitude and longitude look swapped: the latitudes are beyond ±90")
    if signs["projected"] > len(records):
        raise ColumnsError(
            "the coordinates look projected (metres or feet), or are not coordinates: "
            "latitude and longitude must be WGS 84 degrees"
        )
    if not len(records) and {reason for _, reason in problems} == {NOT_A_POINT}:
        raise InputError("the file has no points; if it holds routes, give it as the routes file")
    if not len(records):
        example = f" ({table.unit} {problems[0][0]}: {problems[0][1]})" if problems else ""
        raise ColumnsError(f"no row has a usable latitude and longitude{example}")
    places = Places(records[:, :2], records[:, 2])
    return PoiFile(places, columns, signs.total(), tuple(problems), table.unit, notes)


def _place(cells: list[str], columns: Columns, width: int) -> tuple[float, float, float]:
    if len(cells) > width and any(map(str.strip, cells[width:])):
        raise _Unusable(f"{len(cells)} cells for {width} columns, so they may have shifted")
    try:
        north, east = cells[columns.latitude], cells[columns.longitude]
    except IndexError:
        raise _Unusable(NOT_A_POINT if cells == [NOT_A_POINT] else "too few cells") from None
    latitude, longitude = coordinate(north), coordinate(east)
    if latitude is None:
        raise _not_a_number("latitude", north)
    if longitude is None:
        raise _not_a_number("longitude", east)
    if abs(latitude) > 90 or abs(longitude) > 180:
        sign = "swapped" if abs(latitude) <= 180 and abs(longitude) <= 90 else "projected"
        raise _Unusable(f"latitude {latitude:g}, longitude {longitude:g} is not on the globe", sign)
    if columns.weight is None:
        return latitude, longitude, 1
    cell = cells[columns.weight] if columns.weight < len(cells) else ""
    weight = amount(cell, decimal_comma="," in north or "," in east)
    if weight is None:
        raise _not_a_number("weight", cell)
    if not 0 <= weight <= LARGEST / MAX_ROWS:
        raise _Unusable(f"weight {weight:g} is not between 0 and {LARGEST / MAX_ROWS:,.0f}")
    return latitude, longitude, weight


def _not_a_number(name: str, cell: str) -> _Unusable:
    return _Unusable(
        f"{name} {quoted(cell)} is not a number" if cell.strip() else f"{name} is empty"
    )


def chosen_columns(data: bytes, choice: str) -> Columns:
    """Columns from "LATITUDE,LONGITUDE[,WEIGHT]", each a name or a number."""
    parts = choice.split(",")
    if len(parts) not in (2, 3):
        raise InputError("--columns takes LATITUDE,LONGITUDE or LATITUDE,LONGITUDE,WEIGHT")
    return Columns(*map(preview(data).position, parts))
