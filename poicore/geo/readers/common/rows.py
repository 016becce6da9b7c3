"""Rows: the records of a table. Every file of PoIs is turned into these in the end."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from poicore.files.limits import MAX_ROWS, MEGABYTE, too_many_rows

SAMPLE_ROWS = 200  # at the top of a table, by which its delimiter and its columns are judged
MAX_COLUMNS = 500  # any further cells of a row are dropped
MAX_ROWS_WITH_EMPTY = 3 * MAX_ROWS
NEARLY_BEST = 0.6  # as a share of the best score

NamedRow = tuple[int, dict[str, str]]  # a row's number, and its cells by their columns' names


class Row(NamedTuple):
    """One row of text cells."""

    number: int  # of its line, row, record or feature in the file, for messages
    cells: list[str]
    parts: int = 1  # how many rows share one feature's count
    problem: str = ""  # why it has no position, if that is already known


def without_empty_rows(rows: Iterable[Row]) -> Iterator[Row]:
    """Yield the rows that have some text or a problem. Even empty rows may not go on for ever."""
    for index, row in enumerate(rows):
        if index > MAX_ROWS_WITH_EMPTY:
            raise too_many_rows()
        if row.problem or any(map(str.strip, row.cells)):
            yield row


def take_sample(rows: Iterator[Row]) -> list[Row]:
    """Take the first SAMPLE_ROWS rows from the iterator, or fewer if they are very long."""
    sample = []
    characters = 0
    for row in rows:
        sample.append(row)
        characters += sum(map(len, row.cells))
        if len(sample) == SAMPLE_ROWS or (characters > MEGABYTE and len(sample) > 2):
            break
    return sample


def named_rows(rows: Iterator[Row]) -> Iterator[NamedRow]:
    """Take the first row that is not empty as the header, and name the other rows' cells by it."""
    rows = without_empty_rows(rows)
    header = next(rows, Row(0, []))
    names = [name.strip() for name in header.cells]
    return ((row.number, dict(zip(names, row.cells, strict=False))) for row in rows)


def first_nearly_best(scores: Sequence[int]) -> int:
    """Return the index of the first score that is near the highest.

    This chooses among samples of rows that are in order of preference, such as a workbook's
    sheets: a later one wins only by a clear margin.
    """
    enough = NEARLY_BEST * max(scores)
    return next(index for index, score in enumerate(scores) if score >= enough)
