"""A table's shape: its header, its columns, and the cells that hold a whole position."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

from poicore.errors import InputError, quoted
from poicore.geo.readers.cells.numeric import coordinate, decimals
from poicore.geo.readers.cells.positions import positions_in
from poicore.geo.readers.step3_records.rows import Row, count_numbers
from poicore.geo.readers.step4_columns.header_synonyms import PART, axis_of


@dataclass(frozen=True)
class Layout:
    """A column of positions is also offered as two columns, after all the real ones."""

    header: list[str] | None  # one name a real column; empty where the file gives none
    width: int
    rows: list[Row]  # of the sample, from the first that holds data
    unaligned: bool = False  # whether it has a header that does not fit its rows
    geometric: bool = False  # whether its first two columns are features' own positions

    @cached_property
    def pairs(self) -> dict[int, bool]:
        """The columns of positions, and whether each one's notation puts them in order."""
        pairs = {}
        for at in range(0 if self.geometric else self.width):
            cells = [cell for cell in self.column(at)[:50] if cell.strip()]
            held = [positions for cell in cells if (positions := positions_in(cell))]
            if 3 * len(held) > len(cells):
                pairs[at] = all(positions.ordered for positions in held)
        return pairs

    @cached_property
    def names(self) -> list[str]:
        given = self.header or [""] * self.width
        real = [name[:200] or f"column {at + 1}" for at, name in enumerate(given)]
        parts = {True: ("latitude", "longitude"), False: ("first", "second")}
        return real + [
            f"{real[at]} ({p})" for at, known in self.pairs.items() for p in parts[known]
        ]

    def source(self, at: int) -> int:
        """The real column that a column comes from."""
        return at if at < self.width else list(self.pairs)[(at - self.width) // 2]

    def cell(self, cells: list[str], at: int) -> str:
        text = cells[source] if (source := self.source(at)) < len(cells) else ""
        if at < self.width:
            return text
        positions = positions_in(text)
        return positions.pairs[0][(at - self.width) % 2] if positions and positions.pairs else ""

    def column(self, at: int) -> list[str]:
        return [self.cell(row.cells, at) for row in self.rows if not row.problem]

    def values(self, at: int) -> list[float]:
        return [value for cell in self.column(at) if (value := coordinate(cell)) is not None]

    def is_numeric(self, at: int) -> bool:
        return 3 * len(self.values(at)) > sum(bool(cell.strip()) for cell in self.column(at))

    def is_fine(self, at: int, digits: int = 1) -> bool:
        """Whether most of a column's numbers have this many decimals."""
        return 2 * sum(decimals(cell) >= digits for cell in self.column(at)) > len(self.values(at))

    def position(self, choice: str) -> int:
        """A column by name or by number, counted from 1."""
        for position, name in enumerate(self.names):
            if choice.strip().lower() in (name.lower(), str(position + 1)):
                return position
        raise InputError(f"there is no column {quoted(choice)}")


def holds_position(cells: list[str]) -> bool:
    return count_numbers(cells) >= 2 or any(map(positions_in, cells))


def is_snap(cells: list[str]) -> bool:
    """User, time, latitude, longitude, place."""
    five = len(cells) >= 5 and not any(map(str.strip, cells[5:]))
    return five and bool(re.match(r"\s*\d{4}-\d\d-\d\d|\s*\d+[./]\d+[./]\d+", cells[1]))


def used_width(cells: list[str]) -> int:
    return max((at + 1 for at, cell in enumerate(cells) if cell.strip()), default=0)


def _named(cells: list[str], direction: str) -> list[int]:
    return [at for at, name in enumerate(cells) if axis_of(name, direction)]


def find_layout(sample: list[Row]) -> Layout:
    """Pass over any title, and find the header if there is one."""
    first = next((at for at, row in enumerate(sample) if holds_position(row.cells)), len(sample))
    widths = Counter(len(row.cells) for row in sample[first:] or sample if not row.problem)
    width = max(widths, key=lambda size: widths[size], default=0)

    def names_both(cells: list[str]) -> bool:
        north, east = (
            {
                at
                for at, name in enumerate(cells)
                if (axis := axis_of(name, way)) and (axis.rank > PART or len(cells) >= width)
            }
            for way in ("north", "east")
        )
        return bool(north - east and east - north)

    above = list(enumerate(row.cells for row in sample[: first + 1]))
    headers = [
        at
        for at, cells in above
        if names_both(cells) and (at < first or not any(map(decimals, cells)))
    ]
    headers = headers or [
        at
        for at, cells in above[:first]
        if not count_numbers(cells)
        and sum(bool(c.strip()) for c in cells) >= max(width - 2, min(width, 2), 1)
    ]
    if headers:
        at = headers[-1] if first < len(sample) else headers[0]
        return _aligned([cell.strip() for cell in above[at][1]], sample[at + 1 :])
    # With no header, a row as wide as the data and with a number in it is a bad row, not a title.
    start = next((at for at, cells in above if len(cells) == width and count_numbers(cells)), first)
    return Layout(None, width, sample[start:])


def _aligned(header: list[str], rows: list[Row]) -> Layout:
    """If nearly all rows are wider than the header, its names belong at their start or end."""
    widths = Counter(used_width(row.cells) for row in rows if not row.problem)
    extra = max(widths, key=lambda size: widths[size], default=0) - len(header)
    if extra <= 0 or 4 * sum(n for size, n in widths.items() if size <= len(header)) > len(rows):
        return Layout(header, len(header), rows)
    plain = Layout(None, len(header) + extra, rows)
    axes = [_named(header, "north"), _named(header, "east")]
    if not all(axes):
        return replace(plain, header=header + [""] * extra)
    fitting = [
        shift
        for shift in (0, extra)
        if all(any(plain.is_fine(at + shift) for at in named) for named in axes)
    ]
    if len(fitting) != 1:
        return replace(plain, unaligned=True)
    return replace(plain, header=[""] * fitting[0] + header + [""] * (extra - fitting[0]))
