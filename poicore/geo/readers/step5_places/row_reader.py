"""From one row's cells to its places, once the columns are known."""

import re
from dataclasses import dataclass

from poicore.errors import quoted
from poicore.files.limits import MAX_ROWS
from poicore.geo.readers.cells.numeric import angle, decimals, side, signed
from poicore.geo.readers.cells.positions import positions_in
from poicore.geo.readers.step3_records.rows import Row
from poicore.geo.readers.step4_columns import header_synonyms
from poicore.geo.readers.step4_columns.guess import Columns
from poicore.geo.readers.step4_columns.layout import Layout, used_width
from poicore.geo.readers.step5_places.counts import Counts
from poicore.scenario import MAX_NUMBER

NOT_A_POINT = "not a point"
NEARBY = 1  # degrees from the other rows, within which a row that is too wide may be placed
_SIDES = {"north": {"N", "S"}, "east": {"E", "W", "O"}}
_DEGREES, _COUNT = re.compile(r"-?[0-9]+\.[0-9]+").fullmatch, re.compile("[0-9]{1,6}").fullmatch
_SIDE_NAMES = {"ns", "ew", "eo", "we", "hem", "hemi", "hemisphere", "hemisferio"}


class Unusable(Exception):
    """Why one row is skipped, and what it suggests of the whole file."""

    def __init__(self, reason: str, sign: str = "") -> None:
        self.reason, self.sign = reason, sign


@dataclass(frozen=True)
class _Axis:
    label: str
    at: int
    fractions: tuple[int, ...]  # columns of minutes and seconds
    side_at: int | None  # a column with the hemisphere
    side: str  # the hemisphere that the header gives, as in "Longitude (W)"
    span: tuple[float, float]  # of the sample


def _side_column(layout: Layout, at: int, direction: str, twin: int) -> int | None:
    """One that holds only this axis's hemispheres, and says so by its name or its place."""

    def holds(column: int, sides: set[str]) -> bool:
        cells = layout.column(column) if 0 <= column < layout.width else []
        given = {side(cell) for cell in cells if cell.strip()}
        return bool(given) and given <= sides

    other = _SIDES["east" if direction == "north" else "north"]
    for column, name in enumerate(layout.header or [""] * layout.width):
        words = header_synonyms.words_of(name)
        named = header_synonyms.axis_of(name, direction) or _SIDE_NAMES & {*words, "".join(words)}
        paired = (
            holds(twin + column - at, other) or holds(column + 1, other) or holds(column - 1, other)
        )
        if holds(column, _SIDES[direction]) and (named or (paired and 0 < column - at <= 4)):
            return column
    return None


def _axis(layout: Layout, label: str, direction: str, at: int, twin: int) -> _Axis:
    header, name = layout.header or [], layout.names[at] if at < layout.width else ""
    stems = {
        a.stem: n
        for n, text in enumerate(header)
        if (a := header_synonyms.axis_of(text, direction))
    }
    fractions: list[int] = []
    if at in (stems.get(stem) for stem in ("d", "deg", "degrees")):
        for names in (("m", "min", "minutes"), ("s", "sec", "seconds")):
            fractions += [stems[stem] for stem in names if stem in stems][:1]
    # A word that both names have, as in lat_s and lon_s, is no hemisphere.
    words = {*header_synonyms.words_of(name)} - {*header_synonyms.words_of(layout.names[twin])}
    sides = {side(word) for word in words & {"s", "south", "w", "west"}} & _SIDES[direction]
    regular = Layout(
        None, layout.width, [r for r in layout.rows if used_width(r.cells) <= layout.width]
    )
    values = regular.values(at) if at < layout.width else []
    return _Axis(
        label,
        at,
        tuple(fractions),
        _side_column(layout, at, direction, twin)
        if at < layout.width and not layout.geometric
        else None,
        sides.pop() if len(sides) == 1 and min(values, default=0) >= 0 else "",
        (min(values, default=0) - NEARBY, max(values, default=0) + NEARBY),
    )


class Reading:
    """How a table's rows are read. `notes` say so, and are complete once the rows have been."""

    def __init__(self, layout: Layout, columns: Columns, counts: Counts) -> None:
        self.counts = counts
        self.layout, self.columns, self.met_o = layout, columns, False
        self.north = _axis(layout, "latitude", "north", columns.latitude, columns.longitude)
        self.east = _axis(layout, "longitude", "east", columns.longitude, columns.latitude)
        self.source = layout.source(columns.latitude)
        self.in_one_cell = columns.latitude >= layout.width and self.source == layout.source(
            columns.longitude
        )
        sides = {read[1] for cell in layout.column(columns.longitude) if (read := angle(cell))}
        if self.east.side_at is not None:
            sides |= set(map(side, layout.column(self.east.side_at)))
        self.plain = max(
            columns.latitude, columns.longitude, columns.weight or 0
        ) < layout.width and not any(
            axis.fractions or axis.side or axis.side_at is not None
            for axis in (self.north, self.east)
        )
        germanic = header_synonyms.is_germanic(layout.header or [])
        self.o_is_west = "E" in sides or not ("W" in sides or germanic)

    @property
    def notes(self) -> tuple[str, ...]:
        names, weight = self.layout.names, self.columns.weight

        def used(axis: _Axis) -> str:
            columns = (axis.at, *axis.fractions, axis.side_at)
            where = " with ".join(quoted(names[at]) for at in columns if at is not None)
            return where + {"S": " (as south)", "W": " (as west)", "": ""}[axis.side]

        count = "one PoI each" if weight is None else f"counted by {quoted(names[weight])}"
        where = f"Latitude from {used(self.north)}, longitude from {used(self.east)}"
        notes = [f"{where}, {count}."]
        if self.met_o:
            notes.append(
                f"O was read as {'west' if self.o_is_west else 'east'}. If not, write E or W."
            )
        return (*notes, *self.counts.notes)

    def places(self, row: Row) -> list[tuple[float, float, float]]:
        """Latitude, longitude and weight. A count is divided among its row's points."""
        if row.problem:
            raise Unusable(row.problem)
        cells, layout = row.cells, self.layout
        if self.plain and len(cells) == layout.width and (place := self._plain_place(row)):
            return [place]
        if len(cells) > layout.width and used_width(cells) > layout.width:
            cells = self._realigned(cells)
        if max(self.source, layout.source(self.east.at)) >= len(cells):
            raise Unusable("too few cells")
        if self.in_one_cell:
            positions = positions_in(cell := cells[self.source])
            if not positions or not positions.pairs:
                raise Unusable(NOT_A_POINT) if positions else _not_a_number("the position", cell)
            step = 1 if self.north.at < self.east.at else -1
            texts = [pair[::step] for pair in positions.pairs]
        else:
            texts = [(layout.cell(cells, self.north.at), layout.cell(cells, self.east.at))]
        points = [self._point(cells, *pair) for pair in texts]
        weight = (
            1.0
            if self.columns.weight is None
            else self._weight(cells, texts[0], row.parts * len(texts))
        )
        return [(*point, weight) for point in points]

    def _plain_place(self, row: Row) -> tuple[float, float, float] | None:
        """Nearly every row of a large file is plain numbers, which this reads much quicker."""
        north, east, weight = row.cells[self.north.at], row.cells[self.east.at], self.columns.weight
        count = "1" if weight is None else row.cells[weight]
        if _DEGREES(north) and _DEGREES(east) and _COUNT(count) and row.parts == 1:
            latitude, longitude = float(north), float(east)
            if 0 < abs(latitude) <= 90 and abs(longitude) <= 180:
                return latitude, longitude, float(count)
        return None

    def _realigned(self, cells: list[str]) -> list[str]:
        """A stray delimiter moves what follows it. Kept if the values show which side it is on."""
        extra, weight, axes = (
            used_width(cells) - self.layout.width,
            self.columns.weight,
            (self.north, self.east),
        )

        def fits(shifted: list[str]) -> bool:
            texts = [self.layout.cell(shifted, axis.at) for axis in axes]
            return all(
                decimals(text)
                and (read := angle(text))
                and axis.span[0] < signed(*read) < axis.span[1]
                for axis, text in zip(axes, texts, strict=True)
            )

        fitting = [shift for shift in (0, extra) if fits(cells[shift:])]
        # The count is safe only on the far side of the coordinates from the stray delimiter.
        if len(fitting) == 1 and (weight is None or (weight > self.north.at) == (fitting[0] > 0)):
            return cells[fitting[0] :]
        raise Unusable(
            f"{len(cells)} cells for {self.layout.width} columns, so they may have shifted"
        )

    def _degrees(self, axis: _Axis, cells: list[str], text: str) -> float:
        if (read := angle(text)) is None:
            raise _not_a_number(axis.label, text)
        value, hemisphere = read
        for place, at in enumerate(axis.fractions, 1):
            if (part := angle(cell := self.layout.cell(cells, at))) is None:
                raise _not_a_number(axis.label, cell)
            value += (-1 if "-" in text else 1) * abs(part[0]) / 60**place
        if axis.side_at is not None and not hemisphere:
            hemisphere = side(cell := self.layout.cell(cells, axis.side_at))
            if not hemisphere and value > 0:
                raise Unusable(f"the {axis.label}'s hemisphere is {quoted(cell)}")
        if hemisphere and (hemisphere in _SIDES["north"]) != (axis is self.north):
            raise Unusable(
                f"{axis.label} {quoted(text)} has the other axis's hemisphere", "swapped"
            )
        self.met_o = self.met_o or hemisphere == "O"
        return signed(value, hemisphere or axis.side, self.o_is_west)

    def _point(self, cells: list[str], north: str, east: str) -> tuple[float, float]:
        latitude, longitude = (
            self._degrees(self.north, cells, north),
            self._degrees(self.east, cells, east),
        )
        if abs(latitude) > 90 or abs(longitude) > 180:
            sign = "swapped" if abs(latitude) <= 180 and abs(longitude) <= 90 else "projected"
            raise Unusable(
                f"latitude {latitude:g}, longitude {longitude:g} is not on the globe", sign
            )
        if latitude == longitude == 0:
            raise Unusable("0, 0 stands for a missing position")
        return latitude, longitude

    def _weight(self, cells: list[str], texts: tuple[str, ...], parts: int) -> float:
        cell = self.layout.cell(cells, self.columns.weight or 0)
        weight = self.counts.read(cell, texts)
        if weight is None:
            raise _not_a_number("weight", cell)
        if not 0 <= weight / parts <= MAX_NUMBER / MAX_ROWS:
            raise Unusable(f"weight {weight:g} is not between 0 and {MAX_NUMBER / MAX_ROWS:,.0f}")
        return weight / parts


def _not_a_number(name: str, cell: str) -> Unusable:
    return Unusable(
        f"{name} {quoted(cell)} is not a number" if cell.strip() else f"{name} is empty"
    )
