"""Any supported PoI file as numbered rows of text cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from poicore.errors import InputError
from poicore.files.text import (
    MAX_ROWS,
    MAX_UPLOAD,
    decode,
    parse_json,
    too_large,
    too_many_rows,
    unpacked,
)
from poicore.geo.readers.geojson import features
from poicore.geo.readers.numbers import coordinate

Row = tuple[int, list[str]]
SAMPLE = 200
MAX_COLUMNS = 500
NOT_A_POINT = "not a point"

_SWALLOWED_ROW = re.compile(r"\n.{0,300}?\d[.,]\d{2,20}\"?[,;\t|] ?\"?-?\d{1,3}[.,]\d\d")


@dataclass(frozen=True)
class Table:
    sample: list[Row]  # the first rows that are not empty
    rest: Iterator[Row]
    unit: str  # what the rows' numbers count
    notes: tuple[str, ...]


def open_table(data: bytes) -> Table:
    data = unpacked(data)
    notes: tuple[str, ...] = ()
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or locked Excel file: save it as .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        sheet_notes: list[str] = []
        rows, unit = _workbook_rows(data, sheet_notes), "row"
        rows = chain(list(islice(rows, 1)), rows)  # the sheet is chosen on the first read
        notes = tuple(sheet_notes)
    else:
        text, notes = decode(data)
        if re.match(r"\s*(?://[^\n]*\s*)*(?:\{|\[\s*[{\[\]])", text):
            rows, unit = _json_rows(parse_json(text)), "feature"
        else:
            rows, unit = _text_rows(text), "line"
    rows = _bounded(rows)
    return Table(list(islice(rows, SAMPLE)), rows, unit, notes)


def _bounded(rows: Iterator[Row]) -> Iterator[Row]:
    """Without empty rows, which may not go on for ever either."""
    for count, row in enumerate(rows):
        if count > 3 * MAX_ROWS:
            raise too_many_rows()
        if any(map(str.strip, row[1])):
            yield row


def count_numbers(cells: list[str]) -> int:
    return sum(coordinate(cell) is not None for cell in cells[:MAX_COLUMNS])


def _numeric(rows: Iterator[Row]) -> int:
    """How many of the first rows could hold a pair of coordinates."""
    return sum(count_numbers(cells) >= 2 for _, cells in islice(rows, SAMPLE))


def _filled(text: str) -> int:
    return sum(1 for _ in re.finditer(r"\w[^\r\n]*", text))


def _text_rows(text: str) -> Iterator[Row]:
    breaks = max(text.count("\n"), text.count("\r"))
    # Counting lines is far quicker than reading them, and right unless a quoted cell spans several.
    if breaks > 3 * MAX_ROWS or (
        breaks > MAX_ROWS and '"' not in text and _filled(text) > MAX_ROWS + SAMPLE
    ):
        raise too_many_rows()
    head = text.lstrip()[:100_000]

    def fit(delimiter: str) -> int:
        return _numeric(_split(head, delimiter, lenient=True))

    fits = {delimiter: fit(delimiter) for delimiter in "\t;|, "}
    # Commas and spaces also occur inside cells, so they win only by a clear margin.
    return _split(text, next(mark for mark in fits if fits[mark] >= 0.6 * max(fits.values())))


def _split(text: str, delimiter: str, lenient: bool = False) -> Iterator[Row]:
    lines: Any = (match[0] for match in re.finditer(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+", text))
    if delimiter == " ":
        lines = (line.strip() + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            spans = reader.line_num > line and not lenient
            if spans and any(_SWALLOWED_ROW.search(cell) for cell in cells):
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        if not lenient:
            raise InputError(
                f"line {line}: a quotation mark is not closed, or a cell is far too long"
            ) from None


def _workbook_rows(data: bytes, notes: list[str]) -> Iterator[Row]:
    import openpyxl  # slow to import, and rarely needed

    def rows(sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # some writers state a wrong size
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            yield number, ["" if value is None else str(value) for value in values[:MAX_COLUMNS]]

    try:
        if (
            sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > MAX_UPLOAD
        ):
            raise too_large(MAX_UPLOAD)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = sorted(book.worksheets[:50], key=lambda sheet: sheet.sheet_state != "visible")
        fits = [_numeric(rows(sheet)) for sheet in sheets]
        sheet = next(s for s, fit in zip(sheets, fits, strict=True) if fit >= 0.6 * max(fits))
        if len(sheets) > 1:
            notes.append(f"Read only the sheet '{sheet.title}', one of {len(book.worksheets)}.")
        yield from rows(sheet)
    except InputError:
        raise
    except Exception:  # openpyxl lets zip, XML and lookup errors of every kind through
        raise InputError("the file is a zip archive but not a readable .xlsx workbook") from None


def _json_rows(document: Any) -> Iterator[Row]:
    """GeoJSON points, or a plain list of records or pairs, under a header in row 0."""

    def text(value: object) -> str:
        return "" if value is None or isinstance(value, list | dict) else str(value)

    first = document[0] if isinstance(document, list) and document else None
    if isinstance(first, list):
        for number, row in enumerate(document, 1):
            yield number, [text(cell) for cell in row] if isinstance(row, list) else [NOT_A_POINT]
    elif isinstance(first, dict) and "geometry" not in first:
        records = [row if isinstance(row, dict) else {} for row in document]
        keys = list(dict.fromkeys(key for row in records for key in row))[:MAX_COLUMNS]
        yield 0, keys
        for number, row in enumerate(records, 1):
            yield number, [text(row.get(key)) for key in keys] if row else [NOT_A_POINT]
    else:
        named = dict.fromkeys(key for *_, properties in features(document) for key in properties)
        keys = list(named)[:MAX_COLUMNS]
        yield 0, ["point longitude", "point latitude", *keys]
        for number, kind, coordinates, properties in features(document):
            several = kind == "multipoint" and isinstance(coordinates, list) and coordinates
            for point in coordinates if several else [coordinates]:
                if kind in ("point", "multipoint") and isinstance(point, list) and len(point) > 1:
                    yield (
                        number,
                        [
                            *(text(v) or "null" for v in point[:2]),
                            *(text(properties.get(key)) for key in keys),
                        ],
                    )
                else:
                    yield number, [NOT_A_POINT]
