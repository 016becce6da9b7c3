"""Turn one row's cells into its places, once the columns are known."""

import re
from typing import Literal

from poicore.errors import quoted
from poicore.files.limits import MAX_ROWS
from poicore.files.notes import Caution
from poicore.geo.readers.cells.numeric import (
    count_decimals,
    parse_angle,
    parse_coordinate,
    parse_hemisphere,
    signed_degrees,
)
from poicore.geo.readers.cells.positions import parse_positions
from poicore.geo.readers.common.header_synonyms import is_german_or_dutch
from poicore.geo.readers.common.rows import Row
from poicore.geo.readers.step4_columns.choose import Columns
from poicore.geo.readers.step4_columns.layout import Layout, used_width
from poicore.geo.readers.step4_columns.table import NOT_A_POINT
from poicore.geo.readers.step5_places.axis_columns import (
    HEMISPHERES,
    AxisColumns,
    find_axis_columns,
)
from poicore.geo.readers.step5_places.counts import CountReader
from poicore.scenario import MAX_NUMBER

MAX_WEIGHT = MAX_NUMBER / MAX_ROWS  # so that the weights of all rows together fit a scenario
_is_plain_degrees = re.compile(r"-?[0-9]+\.[0-9]+").fullmatch
_is_plain_count = re.compile("[0-9]{1,6}").fullmatch

Place = tuple[float, float, float]  # latitude, longitude and weight
Symptom = Literal["swapped", "projected", None]  # what a bad row suggests of the whole file


class UnusableRow(Exception):
    """A row has no place, and is skipped. `reason` tells the user why."""

    def __init__(self, reason: str, symptom: Symptom = None) -> None:
        self.reason = reason
        self.symptom = symptom


class RowReader:
    """Reads the rows of one table from the chosen columns."""

    def __init__(self, layout: Layout, columns: Columns, count_reader: CountReader) -> None:
        self._layout = layout
        self._weight_column = columns.weight
        self._count_reader = count_reader
        self._latitude = find_axis_columns(layout, "latitude", columns.latitude, columns.longitude)
        self._longitude = find_axis_columns(
            layout, "longitude", columns.longitude, columns.latitude
        )

        latitude_source = layout.source_column(columns.latitude)
        longitude_source = layout.source_column(columns.longitude)
        self._min_cells = max(latitude_source, longitude_source) + 1
        self._position_column = None  # the file's column of whole positions, if one is read
        if columns.latitude >= layout.width and latitude_source == longitude_source:
            self._position_column = latitude_source

        none_derived = max(columns.latitude, columns.longitude, columns.weight or 0) < layout.width
        self._may_be_plain = (
            none_derived and self._latitude.is_one_column and self._longitude.is_one_column
        )
        self._o_is_west = _o_is_west(layout, self._longitude)
        self._met_o = False

    @property
    def notes(self) -> tuple[str, ...]:
        """Notes for the user on how the rows are read; complete only once they all have been."""
        names = self._layout.names
        latitude = self._latitude.describe(names)
        longitude = self._longitude.describe(names)
        if self._weight_column is None:
            count = "Each row is one PoI."
        else:
            count = f"The number of PoIs in a row comes from {quoted(names[self._weight_column])}."
        notes = [f"Latitude from {latitude}, longitude from {longitude}. {count}"]
        if self._met_o:
            meaning = "west" if self._o_is_west else "east"
            notes.append(
                Caution(
                    f"In the longitudes, O was read as {meaning}. If that is wrong, write E or W."
                )
            )
        return (*notes, *self._count_reader.notes)

    def read(self, row: Row) -> list[Place]:
        """Return a row's places, among which its count is divided, or raise UnusableRow."""
        if row.problem:
            raise UnusableRow(row.problem)
        cells = row.cells
        width = self._layout.width
        if self._may_be_plain and len(cells) == width:
            place = self._plain_place(row)
            if place:
                return [place]

        if len(cells) > width and used_width(cells) > width:
            cells = self._realign(cells)
        if len(cells) < self._min_cells:
            raise UnusableRow("the row has too few cells")
        texts = self._coordinate_texts(cells)
        points = [self._point(cells, latitude, longitude) for latitude, longitude in texts]
        weight = self._weight_of_each(cells, texts[0], point_count=row.parts * len(points))
        return [(latitude, longitude, weight) for latitude, longitude in points]

    def _plain_place(self, row: Row) -> Place | None:
        """Return the place of a good row of plain numbers, and None for any other row.

        Nearly every row of a large file is such, and this reads it much quicker.
        """
        latitude_text = row.cells[self._latitude.column]
        longitude_text = row.cells[self._longitude.column]
        count_text = "1" if self._weight_column is None else row.cells[self._weight_column]
        are_plain = _is_plain_degrees(latitude_text) and _is_plain_degrees(longitude_text)
        if are_plain and _is_plain_count(count_text) and row.parts == 1:
            latitude = float(latitude_text)
            longitude = float(longitude_text)
            if 0 < abs(latitude) <= 90 and abs(longitude) <= 180:
                return latitude, longitude, float(count_text)
        return None

    def _realign(self, cells: list[str]) -> list[str]:
        """Return the cells of a row that is too wide, with the chosen ones back in their columns.

        A stray delimiter before the coordinates shifts them, and one after them does not. Raises
        UnusableRow unless their values show which it is.
        """
        extra = used_width(cells) - self._layout.width
        shifts = [shift for shift in (0, extra) if self._has_usual_coordinates(cells[shift:])]
        if len(shifts) == 1:
            shift = shifts[0]
            if self._weight_column is None:
                return cells[shift:]
            # The count is safe only on the far side of the coordinates from the stray delimiter.
            stray_is_before = shift > 0
            count_is_after = self._weight_column > self._latitude.column
            if stray_is_before == count_is_after:
                return cells[shift:]
        raise UnusableRow(
            f"it has {len(cells)} cells for {self._layout.width} columns, so they may have shifted"
        )

    def _has_usual_coordinates(self, cells: list[str]) -> bool:
        """Return whether both coordinates have decimals, and lie near those of the sample."""
        axes = (self._latitude, self._longitude)
        texts = [self._layout.cell(cells, axis.column) for axis in axes]
        for axis, text in zip(axes, texts, strict=True):
            degrees = parse_coordinate(text)
            lowest, highest = axis.usual_range
            if degrees is None or not count_decimals(text) or not lowest < degrees < highest:
                return False
        return True

    def _coordinate_texts(self, cells: list[str]) -> list[tuple[str, str]]:
        """Return the latitude and longitude of each of a row's points; a geometry may have many."""
        if self._position_column is None:
            latitude = self._layout.cell(cells, self._latitude.column)
            longitude = self._layout.cell(cells, self._longitude.column)
            return [(latitude, longitude)]

        cell = cells[self._position_column]
        positions = parse_positions(cell)
        if positions is None:
            raise _not_a_number("the position", cell)
        if not positions.pairs:
            raise UnusableRow(NOT_A_POINT)
        if self._latitude.column < self._longitude.column:
            return positions.pairs
        return [(second, first) for first, second in positions.pairs]

    def _point(
        self, cells: list[str], latitude_text: str, longitude_text: str
    ) -> tuple[float, float]:
        """Return a latitude and longitude in degrees, if they are a real place on the globe."""
        latitude = self._degrees(self._latitude, cells, latitude_text)
        longitude = self._degrees(self._longitude, cells, longitude_text)
        if abs(latitude) > 90 or abs(longitude) > 180:
            fit_if_swapped = abs(latitude) <= 180 and abs(longitude) <= 90
            raise UnusableRow(
                f"latitude {latitude:g}, longitude {longitude:g} is not on the globe",
                symptom="swapped" if fit_if_swapped else "projected",
            )
        if latitude == longitude == 0:
            raise UnusableRow("0, 0 stands for a missing position")
        return latitude, longitude

    def _degrees(self, columns: AxisColumns, cells: list[str], text: str) -> float:
        """Return a coordinate from its text, and any minutes, seconds and hemisphere in `cells`."""
        angle = parse_angle(text)
        if angle is None:
            raise _not_a_number(columns.axis, text)
        degrees, hemisphere = angle

        for power, index in enumerate(columns.fraction_columns, start=1):
            cell = self._layout.cell(cells, index)
            fraction = parse_coordinate(cell)
            if fraction is None:
                raise _not_a_number(columns.axis, cell)
            sign = -1 if "-" in text else 1  # from the text, since the degrees may be -0
            degrees += sign * abs(fraction) / 60**power

        if not hemisphere and columns.hemisphere_column is not None:
            cell = self._layout.cell(cells, columns.hemisphere_column)
            hemisphere = parse_hemisphere(cell)
            if not hemisphere and degrees > 0:
                raise UnusableRow(f"the {columns.axis}'s hemisphere is {quoted(cell)}")
        if hemisphere and hemisphere not in HEMISPHERES[columns.axis]:
            reason = f"{columns.axis} {quoted(text)} has a compass letter that does not fit it"
            raise UnusableRow(reason, symptom="swapped")
        if hemisphere == "O":
            self._met_o = True
        return signed_degrees(degrees, hemisphere or columns.header_hemisphere, self._o_is_west)

    def _weight_of_each(
        self, cells: list[str], coordinate_texts: tuple[str, str], point_count: int
    ) -> float:
        """Return a row's count divided among this many points; 1 if the table has no counts."""
        if self._weight_column is None:
            return 1.0
        cell = self._layout.cell(cells, self._weight_column)
        count = self._count_reader.read(cell, coordinate_texts)
        if count is None:
            raise _not_a_number("count", cell)
        weight = count / point_count
        if not 0 <= weight <= MAX_WEIGHT:
            raise UnusableRow(f"count {count:g} is not between 0 and {MAX_WEIGHT:,.0f}")
        return weight


def _o_is_west(layout: Layout, longitude: AxisColumns) -> bool:
    """Return whether a table's O is west (ouest, oeste) and not east (Ost, oost).

    It is the opposite of any E or W in the sample. Failing that, the header's language decides.
    """
    angles = map(parse_angle, layout.column(longitude.column))
    hemispheres = {hemisphere for _, hemisphere in filter(None, angles)}
    if longitude.hemisphere_column is not None:
        hemispheres.update(map(parse_hemisphere, layout.column(longitude.hemisphere_column)))
    if "E" in hemispheres:
        return True
    if "W" in hemispheres:
        return False
    return not is_german_or_dutch(layout.header or [])


def _not_a_number(what: str, cell: str) -> UnusableRow:
    """Return the error for a cell that should hold a number, such as the "latitude"."""
    if not cell.strip():
        return UnusableRow(f"{what} is empty")
    return UnusableRow(f"{what} {quoted(cell)} is not a number")
