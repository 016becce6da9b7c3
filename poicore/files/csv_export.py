"""Tables as CSV that is safe to open in a spreadsheet."""

import csv
import io
import math
from collections.abc import Mapping, Sequence

Rows = Sequence[Mapping[str, object]]


def _cell(value: object) -> object:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value + 0.0:.10g}"
    # A leading apostrophe stops a spreadsheet from running a name as a formula.
    if isinstance(value, str) and (
        value.lstrip().startswith(tuple("=+-@")) or value[:1] in ("\t", "\r")
    ):
        return "'" + value
    return value


def to_csv(rows: Rows, header: Sequence[str] = ()) -> str:
    """One line a row, under `header` or else the first row's keys. An undefined number is empty."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    heading = [header] if header else [list(row) for row in rows[:1]]
    writer.writerows(map(_cell, row) for row in [*heading, *(row.values() for row in rows)])
    return text.getvalue()
