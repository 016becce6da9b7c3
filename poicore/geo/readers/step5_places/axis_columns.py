"""Find what else belongs to a column of latitudes or longitudes: minutes, seconds, hemisphere."""

from dataclasses import dataclass

from poicore.errors import quoted
from poicore.geo.readers.cells.numeric import parse_hemisphere
from poicore.geo.readers.common import header_synonyms
from poicore.geo.readers.common.header_synonyms import Axis, match_axis, words_of
from poicore.geo.readers.step4_columns.layout import Layout, used_width

HEMISPHERES: dict[Axis, set[str]] = {"latitude": {"N", "S"}, "longitude": {"E", "W", "O"}}
RANGE_MARGIN = 1  # degrees beyond the sample's values, within which a value is still usual
_MAX_HEMISPHERE_OFFSET = 4  # columns after the degrees, for hemispheres that have no telling name


@dataclass(frozen=True)
class AxisColumns:
    """Where a table gives one of its two coordinates."""

    axis: Axis
    column: int  # of the degrees
    fraction_columns: tuple[int, ...]  # of the minutes and the seconds, if they have their own
    hemisphere_column: int | None
    header_hemisphere: str  # "S" or "W" if the header gives it, as in "Longitude (W)"; else ""
    usual_range: tuple[float, float]  # of the degrees

    @property
    def is_one_column(self) -> bool:
        """Whether the column of degrees says everything."""
        has_hemisphere = bool(self.header_hemisphere) or self.hemisphere_column is not None
        return not self.fraction_columns and not has_hemisphere

    def describe(self, column_names: list[str]) -> str:
        """Return the columns as a note names them, such as "'lat' with 'NS'"."""
        columns = [self.column, *self.fraction_columns]
        if self.hemisphere_column is not None:
            columns.append(self.hemisphere_column)
        description = " with ".join(quoted(column_names[index]) for index in columns)
        if self.header_hemisphere == "S":
            description += " (as south)"
        elif self.header_hemisphere == "W":
            description += " (as west)"
        return description


def find_axis_columns(layout: Layout, axis: Axis, column: int, other_column: int) -> AxisColumns:
    """Return all that gives an axis whose degrees are in `column`, beside the other axis's."""
    is_derived = column >= layout.width  # from a whole position, which needs nothing more
    values = [] if is_derived else _values_of_regular_rows(layout, column)
    lowest = min(values, default=0)
    highest = max(values, default=0)

    hemisphere_column = None
    if not is_derived and not layout.is_from_features:
        hemisphere_column = _find_hemisphere_column(layout, axis, column, other_column)
    header_hemisphere = ""
    if not is_derived and lowest >= 0:  # values with a minus need no help from the header
        header_hemisphere = _hemisphere_in_name(
            layout.names[column], axis, other_name=layout.names[other_column]
        )
    return AxisColumns(
        axis=axis,
        column=column,
        fraction_columns=_find_fraction_columns(layout.header or [], axis, column),
        hemisphere_column=hemisphere_column,
        header_hemisphere=header_hemisphere,
        usual_range=(lowest - RANGE_MARGIN, highest + RANGE_MARGIN),
    )


def _values_of_regular_rows(layout: Layout, column: int) -> list[float]:
    """Return a column's numbers in those of the sample's rows that are not too wide."""
    regular_rows = [row for row in layout.rows if used_width(row.cells) <= layout.width]
    return Layout(header=None, width=layout.width, rows=regular_rows).values(column)


def _find_fraction_columns(header: list[str], axis: Axis, column: int) -> tuple[int, ...]:
    """Return the columns such as LatM and LatS, if `column` is one such as LatD."""
    columns_by_stem = {}
    for index, name in enumerate(header):
        if match := match_axis(name, axis):
            columns_by_stem[match.stem] = index
    if not any(columns_by_stem.get(stem) == column for stem in header_synonyms.DEGREE_STEMS):
        return ()
    fraction_columns = []
    for stems in (header_synonyms.MINUTE_STEMS, header_synonyms.SECOND_STEMS):
        found = [columns_by_stem[stem] for stem in stems if stem in columns_by_stem]
        if found:
            fraction_columns.append(found[0])
    return tuple(fraction_columns)


def _hemisphere_in_name(name: str, axis: Axis, other_name: str) -> str:
    """Return "S" or "W" if the name of an axis's column says so, and otherwise ""."""
    # A word that both axes' names have, as in lat_s and lon_s, is no hemisphere.
    own_words = set(words_of(name)) - set(words_of(other_name))
    if axis == "latitude" and own_words & {"s", "south"}:
        return "S"
    if axis == "longitude" and own_words & {"w", "west"}:
        return "W"
    return ""


def _find_hemisphere_column(
    layout: Layout, axis: Axis, column: int, other_column: int
) -> int | None:
    """Return the first column that holds only this axis's hemispheres, and is meant to.

    A column of S alone could be sizes. So its name must speak of the axis or of a hemisphere, or
    else it must come soon after the degrees, and the other axis must have a column to match.
    """
    other_axis: Axis = "longitude" if axis == "latitude" else "latitude"
    for index, name in enumerate(layout.header_or_blanks):
        if not _holds_hemispheres(layout, index, axis):
            continue
        if match_axis(name, axis) or header_synonyms.names_hemisphere(name):
            return index
        offset = index - column
        partners = (other_column + offset, index + 1, index - 1)
        has_partner = any(_holds_hemispheres(layout, partner, other_axis) for partner in partners)
        if has_partner and 0 < offset <= _MAX_HEMISPHERE_OFFSET:
            return index
    return None


def _holds_hemispheres(layout: Layout, index: int, axis: Axis) -> bool:
    """Return whether there is such a column, and all of its filled cells are this axis's."""
    if not 0 <= index < layout.width:
        return False
    hemispheres = {parse_hemisphere(cell) for cell in layout.column(index) if cell.strip()}
    return bool(hemispheres) and hemispheres <= HEMISPHERES[axis]
