"""CSV, and any text whose cells are divided by tabs, semicolons, bars or spaces instead."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import dropwhile, islice
from typing import TextIO

from poicore.errors import InputError
from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_ROWS, MAX_VALUE_LENGTH, too_long, too_many_rows
from poicore.geo.readers.cells.numeric import count_decimals, count_numbers
from poicore.geo.readers.cells.positions import parse_positions
from poicore.geo.readers.common.rows import (
    MAX_COLUMNS,
    SAMPLE_ROWS,
    Row,
    first_nearly_best,
    take_sample,
    without_empty_rows,
)

# In order of preference. Commas and spaces come last, because they also occur inside cells.
_DELIMITERS_BUT_SPACE = "\t;|,"
_DELIMITERS = _DELIMITERS_BUT_SPACE + " "
MAX_LINES_IN_ROW = 100_000
_COORDINATE_DECIMALS = 3
_DECIMAL_NUMBER = re.compile(r"\d[.,]\d")

SampleRows = list[list[str]]  # the cells of a file's first rows, as one delimiter splits them

csv.field_size_limit(max(csv.field_size_limit(), MAX_VALUE_LENGTH))


def read_rows(text: TextFile) -> Iterator[Row]:
    """Return the rows of delimited text, each numbered by the line on which it begins."""
    _refuse_too_many_lines(text.data)
    return _split_rows(text.open(), _choose_delimiter(text))


def _refuse_too_many_lines(data: bytes) -> None:
    """Refuse a very long file at once, since counting lines is far quicker than reading them."""
    max_lines = MAX_ROWS + SAMPLE_ROWS  # with room for a title and a header
    # With quotation marks one row may span several lines, so their number would say nothing.
    if data.count(b"\n") > max_lines and b'"' not in data:
        lines_with_text = re.finditer(rb"\w[^\r\n]*", data)
        if sum(1 for _ in islice(lines_with_text, max_lines + 1)) > max_lines:
            raise too_many_rows()


def _choose_delimiter(text: TextFile) -> str:
    """Return the delimiter that best splits the start of a file into rows with positions.

    The tests go from the most telling to the least. The first in which any delimiter scores
    decides.
    """
    possible = _possible_delimiters(text)
    samples = {delimiter: _split_sample(text.head, delimiter) for delimiter in possible}
    if " " in samples:
        samples[" "] = [cells for cells in samples[" "] if not _is_prose(cells)]
    tests = (
        (_DELIMITERS_BUT_SPACE, _count_positions_under_header),
        (_DELIMITERS, _count_rows_with_two_numbers),
        (_DELIMITERS_BUT_SPACE, _count_split_rows_with_position),
        (_DELIMITERS_BUT_SPACE, _count_rows_with_position),
        (_DELIMITERS_BUT_SPACE, _count_evenly_split_rows),
    )
    for delimiters, score in tests:
        scores = [score(samples.get(delimiter, [])) for delimiter in delimiters]
        if any(scores):
            return delimiters[first_nearly_best(scores)]
    return ","


def _possible_delimiters(text: TextFile) -> list[str]:
    """Return the delimiters in the file's header if it is a flawless table, or else all of them.

    Numbers inside a cell would otherwise let a wrong delimiter win, and the user would hear of a
    fault that only it finds, such as an open quotation mark.
    """
    for delimiter in _DELIMITERS_BUT_SPACE:
        if header := _header_of_flawless_table(text, delimiter):
            return [other for other in _DELIMITERS_BUT_SPACE if other in header]
    return list(_DELIMITERS)


def _header_of_flawless_table(text: TextFile, delimiter: str) -> str | None:
    """Return the text down to the header, if this delimiter makes every row below it as wide."""
    try:
        sample = take_sample(without_empty_rows(_split_rows(text.open(), delimiter)))
    except InputError:
        return None
    rows = list(dropwhile(lambda row: len(row.cells) == 1, sample))  # without any title
    is_most_of_sample = len(rows) > max(1, len(sample) / 2)
    if not is_most_of_sample or len({len(row.cells) for row in rows}) > 1:
        return None
    down_to_header = sample[: len(sample) - len(rows) + 1]
    text_so_far = "\n".join(delimiter.join(row.cells) for row in down_to_header)
    return None if _DECIMAL_NUMBER.search(text_so_far) else text_so_far


def _is_prose(words: list[str]) -> bool:
    """Return whether a row that was split at spaces is a sentence, as "open from 7 to 9" is."""
    is_mostly_words = 2 * count_numbers(words) < len(words)
    return is_mostly_words and not any(map(count_decimals, words))


def _split_sample(head: str, delimiter: str) -> SampleRows:
    rows = _split_rows(io.StringIO(head, newline=""), delimiter, forgive_open_quotes=True)
    return [row.cells for row in islice(without_empty_rows(rows), SAMPLE_ROWS)]


def _count_positions_under_header(sample: SampleRows) -> int:
    """Score a delimiter: how many rows have a position, under a header of about their width."""
    indices = [index for index, cells in enumerate(sample) if _has_position(cells)]
    if not indices:
        return 0
    widths = Counter(len(sample[index]) for index in indices)
    usual_width, _ = widths.most_common(1)[0]
    rows_above = sample[: indices[0]]
    has_header = any(len(cells) > 1 and abs(len(cells) - usual_width) <= 1 for cells in rows_above)
    return len(indices) if has_header and usual_width > 1 else 0


def _count_rows_with_two_numbers(sample: SampleRows) -> int:
    return sum(_has_two_numbers(cells) for cells in sample)


def _count_split_rows_with_position(sample: SampleRows) -> int:
    return sum(len(cells) > 1 and _has_position(cells) for cells in sample)


def _count_rows_with_position(sample: SampleRows) -> int:
    return sum(_has_position(cells) for cells in sample)


def _count_evenly_split_rows(sample: SampleRows) -> int:
    """Count the rows of the commonest width, among those that are split at all."""
    widths = Counter(len(cells) for cells in sample if len(cells) > 1)
    return max(widths.values(), default=0)


def _has_two_numbers(cells: list[str]) -> bool:
    """Return whether a row has two numbers or more, and no sign of being wrongly split."""
    return count_numbers(cells) >= 2 and not _cuts_quoted_cell(cells)


def _has_position(cells: list[str]) -> bool:
    """Like `_has_two_numbers`, but a whole position in one cell will do too."""
    if _has_two_numbers(cells):
        return True
    return any(map(parse_positions, cells)) and not _cuts_quoted_cell(cells)


def _cuts_quoted_cell(cells: list[str]) -> bool:
    """Return whether a quoted cell was split, as by the semicolons of a list inside it."""
    return any(re.search(r'[,;|\t] ?"', cell) and cell.count('"') % 2 == 1 for cell in cells[:-1])


class _LineFeeder:
    """Gives a stream's lines to `csv.reader`, and keeps those of the row that it is reading."""

    def __init__(self, stream: TextIO, delimiter: str) -> None:
        self._stream = stream
        self._strips_lines = delimiter == " "  # or spaces at the ends would make empty cells
        self._row_length = 0  # characters
        self.row_lines: list[str] = []
        self.line_number = 1  # of the row's first line

    def __iter__(self) -> Iterator[str]:
        while line := self._stream.readline(MAX_VALUE_LENGTH + 1):
            self._row_length += len(line)
            if self._row_length > MAX_VALUE_LENGTH or len(self.row_lines) > MAX_LINES_IN_ROW:
                if self.row_lines:
                    raise _unclosed_quote(self.line_number)
                raise too_long(f"line {self.line_number}")
            self.row_lines.append(line)
            if self._strips_lines:
                line = line.strip() + "\n"
            yield line

    def start_next_row(self) -> None:
        self.line_number += len(self.row_lines)
        self.row_lines.clear()
        self._row_length = 0


def _split_rows(stream: TextIO, delimiter: str, forgive_open_quotes: bool = False) -> Iterator[Row]:
    """Yield a stream's rows. A quotation mark that is never closed raises, unless forgiven."""
    feeder = _LineFeeder(stream, delimiter)
    width = 0  # of the last row that had any cells
    try:
        for cells in csv.reader(feeder, delimiter=delimiter, skipinitialspace=True):
            must_check = len(feeder.row_lines) > 1 and not forgive_open_quotes
            if must_check and _swallows_rows(feeder.row_lines, delimiter, width):
                raise _unclosed_quote(feeder.line_number)
            del cells[MAX_COLUMNS:]
            yield Row(feeder.line_number, cells)
            if cells:
                width = len(cells)
            feeder.start_next_row()
    except csv.Error:
        if not forgive_open_quotes:
            raise _unclosed_quote(feeder.line_number) from None


def _swallows_rows(row_lines: list[str], delimiter: str, width: int) -> bool:
    """Return whether a row of several lines is really a stray quotation mark and the rows after it.

    It is if its quoting is not strictly valid, or if a line in the middle of it looks like a row of
    the table: it has `width` cells, of which two could be coordinates.
    """
    try:
        next(csv.reader(row_lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    # Prices have few decimals, so such numbers count only if the first line looks like a row too.
    first_cells = row_lines[0].split(delimiter, maxsplit=MAX_COLUMNS)
    begins_as_row = len(first_cells) == width and count_numbers(first_cells) >= 2
    min_decimals = 1 if begins_as_row else _COORDINATE_DECIMALS
    for line in row_lines[1:-1]:
        cells = line.split(delimiter, maxsplit=MAX_COLUMNS)
        precise_cells = [cell for cell in cells if count_decimals(cell) >= min_decimals]
        if len(cells) == width and width > 2 and count_numbers(precise_cells) >= 2:
            return True
    return False


def _unclosed_quote(line_number: int) -> InputError:
    return InputError(f"line {line_number}: a quotation mark is not closed")
