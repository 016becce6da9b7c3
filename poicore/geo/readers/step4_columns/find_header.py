"""Find a table's header, if it has one, among any titles and notes above its data."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from poicore.geo.readers.cells.numeric import count_decimals, count_numbers
from poicore.geo.readers.cells.positions import holds_position
from poicore.geo.readers.common.header_synonyms import Axis, Strength, match_axis
from poicore.geo.readers.common.rows import Row
from poicore.geo.readers.step4_columns.layout import Layout, used_width


def find_layout(sample: list[Row]) -> Layout:
    """Return the layout of a table that begins with these rows."""
    data_start = _first_row_with_position(sample)
    data_rows = sample[data_start:] or sample
    width = _commonest(len(row.cells) for row in data_rows if not row.problem)

    if candidates := _possible_headers(sample, data_start, width):
        # The one nearest to the data or, if no data was found, the first.
        index = candidates[-1] if data_start < len(sample) else candidates[0]
        header = [cell.strip() for cell in sample[index].cells]
        return _align_header(header, sample[index + 1 :])

    # With no header, a row as wide as the data and with a number in it is a bad row, not a title.
    for index, row in enumerate(sample[:data_start]):
        if len(row.cells) == width and count_numbers(row.cells):
            return Layout(header=None, width=width, rows=sample[index:])
    return Layout(header=None, width=width, rows=sample[data_start:])


def _first_row_with_position(sample: list[Row]) -> int:
    """Return the index of the first row that holds a position; the sample's length if none does."""
    for index, row in enumerate(sample):
        if holds_position(row.cells):
            return index
    return len(sample)


def _commonest(widths: Iterable[int]) -> int:
    """Return the width that occurs the most often, or 0 if there are none."""
    counts = Counter(widths)
    return max(counts, key=lambda width: counts[width], default=0)


def _possible_headers(sample: list[Row], data_start: int, width: int) -> list[int]:
    """Return the indices of the rows that name both axes or, if none does, that are full of words.

    `width` is that of the data, whose first row is at `data_start`.
    """
    naming_axes = []
    for index, row in enumerate(sample[: data_start + 1]):
        # A header with numbers among its names, such as years, is itself taken for data at first.
        is_data = index == data_start and any(map(count_decimals, row.cells))
        if not is_data and _names_both_axes(row.cells, width):
            naming_axes.append(index)
    if naming_axes:
        return naming_axes

    # Two names may be missing, but one cell over several columns is a title.
    min_names = max(width - 2, min(width, 2), 1)
    full_of_words = []
    for index, row in enumerate(sample[:data_start]):
        names = [cell for cell in row.cells if cell.strip()]
        if len(names) >= min_names and not count_numbers(row.cells):
            full_of_words.append(index)
    return full_of_words


def _names_both_axes(cells: list[str], width: int) -> bool:
    """Return whether one of a row's cells names only the latitude, and one only the longitude."""
    # A row that is narrower than the data may be a title, in which "Flat" names nothing.
    min_strength = Strength.PART_OF_WORD if len(cells) >= width else Strength.GRID_WORD
    latitudes = _columns_naming(cells, "latitude", min_strength)
    longitudes = _columns_naming(cells, "longitude", min_strength)
    return bool(latitudes - longitudes) and bool(longitudes - latitudes)


def _columns_naming(
    names: list[str], axis: Axis, min_strength: Strength = Strength.PART_OF_WORD
) -> set[int]:
    """Return the indices of the names that give this axis."""
    columns = set()
    for index, name in enumerate(names):
        match = match_axis(name, axis)
        if match and match.strength >= min_strength:
            columns.add(index)
    return columns


def _align_header(header: list[str], rows: list[Row]) -> Layout:
    """Return the layout of these rows under this header.

    If nearly all of them are wider than the header, the columns with no name are either their last
    or, like R's row names, their first. Where the coordinates turn out to be decides which.
    """
    widths = [used_width(row.cells) for row in rows if not row.problem]
    extra = _commonest(widths) - len(header)
    rows_that_fit = sum(width <= len(header) for width in widths)
    if extra <= 0 or 4 * rows_that_fit > len(rows):
        return Layout(header, len(header), rows)

    headless = Layout(header=None, width=len(header) + extra, rows=rows)
    blanks = [""] * extra
    latitudes = _columns_naming(header, "latitude")
    longitudes = _columns_naming(header, "longitude")
    if not latitudes or not longitudes:
        return replace(headless, header=header + blanks)

    def has_coordinates(shift: int) -> bool:
        has_latitude = any(headless.has_decimals(index + shift) for index in latitudes)
        return has_latitude and any(headless.has_decimals(index + shift) for index in longitudes)

    fits_at_start = has_coordinates(shift=0)
    fits_at_end = has_coordinates(shift=extra)
    if fits_at_start == fits_at_end:
        return replace(headless, header_misfits=True)
    return replace(headless, header=header + blanks if fits_at_start else blanks + header)
