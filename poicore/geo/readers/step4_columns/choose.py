"""Choose the columns of latitude, longitude and count. If nothing settles it, the user is asked."""

from dataclasses import dataclass

from poicore.errors import ColumnsError, InputError, quoted
from poicore.files.notes import Caution
from poicore.geo.readers.cells.numeric import parse_count
from poicore.geo.readers.common.header_synonyms import count_name_rank, might_be_count
from poicore.geo.readers.formats import snap
from poicore.geo.readers.step4_columns.guess_axes import guess_axes
from poicore.geo.readers.step4_columns.layout import Layout

_COLUMNS_NAMED = 3  # in a note


@dataclass(frozen=True)
class Columns:
    """Which of a layout's columns are read, by their indices from 0."""

    latitude: int
    longitude: int
    weight: int | None = None  # the count of PoIs at each place; None for one each


def choose_columns(layout: Layout) -> tuple[Columns, tuple[str, ...]]:
    """Return the columns that a layout suggests, with notes on anything assumed.

    Raises ColumnsError if they are in doubt, so that the user can pick them.
    """
    if layout.is_from_features:
        weight, count_notes = _find_count_column(layout)
        return Columns(latitude=0, longitude=1, weight=weight), count_notes
    if not layout.rows:
        raise InputError("there are no rows with a latitude and a longitude")
    if layout.header_misfits:
        raise ColumnsError("the rows are wider than the header, so its names match no columns")
    if not layout.header and _is_mostly_check_ins(layout):
        return Columns(snap.LATITUDE_COLUMN, snap.LONGITUDE_COLUMN), ()

    weight, count_notes = _find_count_column(layout)
    guess = guess_axes(layout, weight)
    return Columns(guess.latitude, guess.longitude, weight), guess.notes + count_notes


def _is_mostly_check_ins(layout: Layout) -> bool:
    check_ins = sum(snap.is_check_in(row.cells) for row in layout.rows)
    return 2 * check_ins > len(layout.rows)


def _find_count_column(layout: Layout) -> tuple[int | None, tuple[str, ...]]:
    """Return the column that counts PoIs. If none does, return None and a note on any that may."""
    header = layout.header or []
    ranks = {}
    for index, name in enumerate(header):
        rank = count_name_rank(name)
        # A column of words is no count, whatever its name.
        if rank is not None and any(parse_count(cell) is not None for cell in layout.column(index)):
            ranks[index] = rank
    if ranks:
        return min(ranks, key=lambda index: ranks[index]), ()

    possible_counts = [
        quoted(name)
        for index, name in enumerate(header)
        if might_be_count(name) and layout.is_numeric(index)
    ]
    if not possible_counts:
        return None, ()
    listing = " or ".join(possible_counts[:_COLUMNS_NAMED])
    note = f"{listing} was not used as a count. Pick it if it gives the number of PoIs in a row."
    return None, (Caution(note),)
