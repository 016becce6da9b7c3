"""Numbered rows of text cells, which every PoI file is turned into."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from poicore.files.limits import MAX_ROWS, MEGABYTE, too_many_rows
from poicore.geo.readers.cells.numeric import coordinate

SAMPLE = 200
MAX_COLUMNS = 500


class Row(NamedTuple):
    number: int
    cells: list[str]
    parts: int = 1  # how many rows share one feature's count
    problem: str = ""  # why it has no position


def count_numbers(cells: list[str]) -> int:
    return sum(coordinate(cell) is not None for cell in cells)


def filled(rows: Iterable[Row]) -> Iterator[Row]:
    """Without empty rows, which may not go on for ever either."""
    for count, row in enumerate(rows):
        if count > 3 * MAX_ROWS:
            raise too_many_rows()
        if row.problem or any(map(str.strip, row.cells)):
            yield row


def take_sample(rows: Iterator[Row]) -> list[Row]:
    """The first rows, and fewer of them if they are very long."""
    sample, size = [], 0
    for row in rows:
        sample.append(row)
        size += sum(map(len, row.cells))
        if len(sample) == SAMPLE or (size > MEGABYTE and len(sample) > 2):
            break
    return sample
