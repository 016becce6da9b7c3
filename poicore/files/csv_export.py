"""Tables as CSV that is safe to open in a spreadsheet."""

import csv
import io
import math
from collections.abc import Mapping, Sequence

Rows = Sequence[Mapping[str, object]]  # each row maps its columns' names to its cells


def to_csv(rows: Rows, header: Sequence[str] = ()) -> str:
    """The rows as CSV text, under `header` or else the first row's keys. NaN is an empty cell."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    if header:
        writer.writerow(map(_safe_cell, header))
    elif rows:
        writer.writerow(map(_safe_cell, rows[0].keys()))
    for row in rows:
        writer.writerow(map(_safe_cell, row.values()))
    return text.getvalue()


def _safe_cell(value: object) -> object:
    """A value as it is written: a float to ten digits, and text so that it stays text."""
    if isinstance(value, float):
        if math.isnan(value):
            return ""
        return f"{value + 0.0:.10g}"  # adding 0.0 turns -0.0 into 0.0
    if isinstance(value, str) and _looks_like_formula(value):
        return "'" + value  # the apostrophe stops a spreadsheet from running it
    return value


def _looks_like_formula(text: str) -> bool:
    return text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))


def to_csv_file(rows: Rows, header: Sequence[str] = ()) -> bytes:
    """`to_csv` as a file to download. Its byte order mark tells a spreadsheet that it is UTF-8."""
    return to_csv(rows, header).encode("utf-8-sig")
