"""CSV and its kin: which mark divides the cells, and the rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from typing import TextIO

from poicore.errors import InputError
from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_ROWS, MAX_VALUE, too_long, too_many_rows
from poicore.geo.readers.cells.positions import positions_in
from poicore.geo.readers.step3_records.rows import MAX_COLUMNS, SAMPLE, Row, count_numbers, filled

MARKS = "\t;|, "  # commas and spaces also occur inside cells, so they win only by a clear margin
CLEAR_MARGIN = 0.6
MAX_LINES = 100_000  # in one row

csv.field_size_limit(max(csv.field_size_limit(), MAX_VALUE))


def delimited_rows(text: TextFile) -> Iterator[Row]:
    # Counting lines is far quicker than reading them, and right unless a quoted cell spans several.
    if text.data.count(b"\n") > MAX_ROWS + SAMPLE and b'"' not in text.data:
        lines = sum(1 for _ in islice(re.finditer(rb"\w[^\r\n]*", text.data), 2 * MAX_ROWS))
        if lines > MAX_ROWS + SAMPLE:
            raise too_many_rows()
    return _split(text.open(), _delimiter(text.head))


def _delimiter(head: str) -> str:
    """The one that yields positions, preferring one that splits the header as it does the rows."""
    samples = {
        mark: [
            row.cells for row in islice(filled(_split(io.StringIO(head, ""), mark, True)), SAMPLE)
        ]
        for mark in MARKS
    }

    def numeric(cells: list[str]) -> bool:
        return count_numbers(cells) >= 2 and not _cut_in_a_quote(cells)

    def placed(cells: list[str]) -> bool:
        return numeric(cells) or (any(map(positions_in, cells)) and not _cut_in_a_quote(cells))

    def under_a_header(rows: list[list[str]]) -> int:
        data = [at for at, cells in enumerate(rows) if placed(cells)]
        if not data or not data[0]:
            return 0
        width = Counter(len(rows[at]) for at in data).most_common(1)[0][0]
        headed = any(len(cells) > 1 and abs(len(cells) - width) < 2 for cells in rows[: data[0]])
        return len(data) if headed and width > 1 else 0

    def evenly_split(rows: list[list[str]]) -> int:
        return max(Counter(len(cells) for cells in rows if len(cells) > 1).values(), default=0)

    tests: list[tuple[str, Callable[[list[list[str]]], int]]] = [
        (MARKS[:-1], under_a_header),
        (MARKS, lambda rows: sum(map(numeric, rows))),
        (MARKS[:-1], lambda rows: sum(len(cells) > 1 and placed(cells) for cells in rows)),
        (MARKS[:-1], lambda rows: sum(map(placed, rows))),
        (MARKS[:-1], evenly_split),
    ]
    for marks, test in tests:
        fits = {mark: test(samples[mark]) for mark in marks}
        if best := max(fits.values()):
            return next(mark for mark in fits if fits[mark] >= CLEAR_MARGIN * best)
    return ","


def _cut_in_a_quote(cells: list[str]) -> bool:
    """Whether a quoted cell was split, as by the semicolons of a list inside it."""
    return any(re.search(r'[,;|\t] ?"', cell) and cell.count('"') % 2 for cell in cells[:-1])


def _split(stream: TextIO, delimiter: str, lenient: bool = False) -> Iterator[Row]:
    record: list[str] = []  # the lines of the row being read
    line, size, width = 1, 0, 0

    def lines() -> Iterator[str]:
        nonlocal size
        while text := stream.readline(MAX_VALUE + 1):
            size += len(text)
            if size > MAX_VALUE or len(record) > MAX_LINES:
                raise _unclosed(line) if record else too_long(f"line {line}")
            record.append(text)
            yield text.strip() + "\n" if delimiter == " " else text

    try:
        for cells in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True):
            if len(record) > 1 and not lenient and _swallowed_rows(record, delimiter, width):
                raise _unclosed(line)
            del cells[MAX_COLUMNS:]
            yield Row(line, cells)
            line, size, width = line + len(record), 0, len(cells) or width
            record.clear()
    except csv.Error:
        if not lenient:
            raise _unclosed(line) from None


def _unclosed(line: int) -> InputError:
    return InputError(f"line {line}: a quotation mark is not closed")


def _swallowed_rows(record: list[str], delimiter: str, width: int) -> bool:
    """Whether a cell of several lines is really a stray quotation mark and the rows after it."""
    try:
        next(csv.reader(record, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    inner = (text.split(delimiter, MAX_COLUMNS) for text in record[1:-1])
    return any(len(cells) == width > 2 and count_numbers(cells) >= 2 for cells in inner)
