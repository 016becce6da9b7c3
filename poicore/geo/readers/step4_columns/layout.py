"""A table's header and first rows, and what can be told of each column from them."""

from dataclasses import dataclass
from functools import cached_property

from poicore.errors import InputError, quoted
from poicore.geo.readers.cells.numeric import count_decimals, parse_coordinate
from poicore.geo.readers.cells.positions import parse_positions
from poicore.geo.readers.common.rows import Row

_MAX_NAME_LENGTH = 200  # characters shown of a column's name
_ROWS_SEARCHED_FOR_PAIRS = 50


@dataclass(frozen=True)
class Layout:
    """A table's header, and a sample of its rows. Columns are counted from 0.

    The first `width` columns are the file's own. After them come derived columns: two for each of
    the file's columns whose cells hold a whole position, one for each of the position's numbers.
    """

    header: list[str] | None  # a name, perhaps empty, for each of the file's columns
    width: int
    rows: list[Row]  # the sample, from the first row that holds data
    header_misfits: bool = False  # whether the file has a header that does not fit its rows
    is_from_features: bool = (
        False  # whether columns 0 and 1 are the latitude and longitude of features
    )

    @cached_property
    def pair_columns(self) -> dict[int, bool]:
        """The columns of whole positions, each with whether its notation gives the axes' order.

        A column is one if over a third of its filled cells hold a position.
        """
        if self.is_from_features:
            return {}
        pairs = {}
        for index in range(self.width):
            cells = [cell for cell in self.column(index)[:_ROWS_SEARCHED_FOR_PAIRS] if cell.strip()]
            found = [positions for positions in map(parse_positions, cells) if positions]
            if 3 * len(found) > len(cells):
                pairs[index] = all(positions.ordered for positions in found)
        return pairs

    @property
    def header_or_blanks(self) -> list[str]:
        """The header or, if there is none, an empty name for each of the file's columns."""
        return self.header or [""] * self.width

    @cached_property
    def names(self) -> list[str]:
        """The name to show the user for each column, the derived ones included."""
        names = []
        for number, name in enumerate(self.header_or_blanks, start=1):
            names.append(name[:_MAX_NAME_LENGTH] or f"column {number}")
        for index, is_ordered in self.pair_columns.items():
            parts = ("latitude", "longitude") if is_ordered else ("first", "second")
            names += [f"{names[index]} ({part})" for part in parts]
        return names

    def source_column(self, index: int) -> int:
        """Return the file's column that a column comes from: itself, unless it is derived."""
        if index < self.width:
            return index
        return list(self.pair_columns)[(index - self.width) // 2]

    def derived_columns(self, index: int) -> tuple[int, int]:
        """Return the two columns that are derived from one of the columns in `pair_columns`."""
        first = self.width + 2 * list(self.pair_columns).index(index)
        return first, first + 1

    def cell(self, cells: list[str], index: int) -> str:
        """Return the text that a row with these cells has in a column, or "" if it has none."""
        source = self.source_column(index)
        text = cells[source] if source < len(cells) else ""
        if index < self.width:
            return text
        positions = parse_positions(text)
        if not positions or not positions.pairs:
            return ""
        first_pair = positions.pairs[0]
        return first_pair[(index - self.width) % 2]

    def column(self, index: int) -> list[str]:
        """Return a column's cells in the sample, leaving out the rows that have a problem."""
        return [self.cell(row.cells, index) for row in self.rows if not row.problem]

    def values(self, index: int) -> list[float]:
        """Return the numbers in a column of the sample, read as coordinates."""
        return [value for value in map(parse_coordinate, self.column(index)) if value is not None]

    def is_numeric(self, index: int) -> bool:
        """Return whether over a third of a column's filled cells are numbers."""
        filled_cells = [cell for cell in self.column(index) if cell.strip()]
        return 3 * len(self.values(index)) > len(filled_cells)

    def has_decimals(self, index: int, digits: int = 1) -> bool:
        """Return whether most of a column's numbers have at least this many decimals."""
        with_decimals = [cell for cell in self.column(index) if count_decimals(cell) >= digits]
        return 2 * len(with_decimals) > len(self.values(index))

    def find_column(self, choice: str) -> int:
        """Return the index of the column that a user gave by name, or by number from 1."""
        for index, name in enumerate(self.names):
            if choice.strip().lower() in (name.lower(), str(index + 1)):
                return index
        raise InputError(f"there is no column {quoted(choice)}")


def used_width(cells: list[str]) -> int:
    """Return how many cells a row has, not counting the empty ones at its end."""
    return max((number for number, cell in enumerate(cells, start=1) if cell.strip()), default=0)
