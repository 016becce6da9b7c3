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


def to_csv(rows: Rows) -> str:
    """One line a row, with the first row's keys as the header. An undefined number is empty."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows(map(_cell, row) for row in [*rows[:1], *(row.values() for row in rows)])
    return text.getvalue()
