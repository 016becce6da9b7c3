"""The rows of an .xlsx workbook.

The libraries for this hold a sheet's strings, styles or cells in memory without limit, so that a
small upload could exhaust a host. This reads only values, as a stream.
"""

import posixpath
import re
from array import array
from collections.abc import Iterator
from itertools import islice

from poicore.errors import InputError, quoted
from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_VALUE, too_long
from poicore.geo.readers.formats.csv_table import CLEAR_MARGIN
from poicore.geo.readers.parsers.xml_stream import Event, xml_events
from poicore.geo.readers.step1_open.zip_archive import Archive
from poicore.geo.readers.step3_records.rows import MAX_COLUMNS, Row, filled, take_sample
from poicore.geo.readers.step4_columns.layout import holds_position

WORKBOOK = "xl/workbook.xml"
STRINGS = "/sharedStrings"  # how the type of the link to them ends
MAX_SHEETS = 50
MAX_CELL = 32_767  # characters, as in Excel


class _Strings:
    """The text that a workbook's cells share, in one block."""

    def __init__(self, events: Iterator[Event]) -> None:
        self._block, self._ends, phonetic = bytearray(), array("I", [0]), False
        for event, tag, given in events:
            if tag == "rPh" and event != "text":
                phonetic = event == "start"
            elif (event, tag) == ("text", "t") and not phonetic:
                if len(self._block) - self._ends[-1] < 4 * MAX_CELL:
                    self._block += given.encode()
            elif (event, tag) == ("end", "si"):
                self._ends.append(len(self._block))

    def __getitem__(self, index: str) -> str:
        if not (index.isascii() and index.isdigit() and int(index[:9]) + 1 < len(self._ends)):
            raise InputError("the workbook is damaged: a cell's text is missing")
        return self._block[self._ends[int(index)] : self._ends[int(index) + 1]].decode()


def _events(archive: Archive, path: str) -> Iterator[Event]:
    name = archive.at(path)
    return xml_events(TextFile(archive.read(name))) if name else iter(())


def _elements(archive: Archive, path: str, wanted: str) -> Iterator[dict[str, str]]:
    """The attributes of a part's first elements with this tag."""
    events = _events(archive, path)
    starts = (given for event, tag, given in events if (event, tag) == ("start", wanted))
    return islice(starts, 20 * MAX_SHEETS)


def _parts(archive: Archive) -> dict[str, str]:
    """The path of each part that the workbook links to, by its id, and of its shared strings."""
    parts = {STRINGS: "xl/sharedStrings.xml"}
    for link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship"):
        key = STRINGS if link.get("Type", "").endswith(STRINGS) else link.get("Id", "")
        parts[key] = posixpath.join("xl", link.get("Target", "")[:200])
    return parts


def _sheets(archive: Archive, parts: dict[str, str]) -> list[tuple[str, str]]:
    """Each one's title and file, the visible ones first."""
    sheets = []
    for sheet in _elements(archive, WORKBOOK, "sheet"):
        link = next((value for key, value in sheet.items() if key.endswith(":id")), "")
        hidden = sheet.get("state", "visible") != "visible"
        sheets.append((hidden, sheet.get("name", "")[:40], parts.get(link, "")))
    return [(title, file) for _, title, file in sorted(sheets, key=lambda sheet: sheet[0])]


def _column(reference: str, default: int) -> int:
    letters = re.match("[A-Z]{0,3}", reference)
    number = 0
    for letter in letters[0] if letters else "":
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1 if number else default


def _rows(events: Iterator[Event], strings: _Strings) -> Iterator[Row]:
    number, cells, size, at, kind, value = 0, list[str](), 0, -1, "", ""
    for event, tag, given in events:
        if event == "text":
            value += given if tag in ("v", "t") and len(value) < MAX_CELL else ""
        elif (event, tag) == ("start", "row"):
            stated = given.get("r", "")[:9]
            number, cells, size, at = int(stated) if stated.isdecimal() else number + 1, [], 0, -1
        elif (event, tag) == ("start", "c"):
            at, kind, value = _column(given.get("r", ""), at + 1), given.get("t", "n"), ""
        elif (event, tag) == ("end", "c") and value and len(cells) <= at < MAX_COLUMNS:
            if kind == "n" and re.fullmatch(r"-?\d+\.\d{10,}", value):
                value = f"{float(value):.15g}"  # 34.07 is stored as 34.070000000000000284
            cells += [*[""] * (at - len(cells)), strings[value] if kind == "s" else value]
            if (size := size + len(cells[-1])) > MAX_VALUE:
                raise too_long(f"row {number}")
        elif (event, tag) == ("end", "row"):
            yield Row(number, cells)


def workbook_rows(archive: Archive) -> tuple[Iterator[Row], tuple[str, ...]]:
    """The first sheet that holds positions, with a note if there are others."""
    parts = _parts(archive)
    sheets = _sheets(archive, parts)
    strings = _Strings(_events(archive, parts[STRINGS]))
    if not sheets:
        raise InputError("the file is not a readable .xlsx workbook: it has no sheet")
    title, file = sheets[0]
    if len(sheets) > 1:
        samples = (
            take_sample(filled(_rows(_events(archive, f), strings))) for _, f in sheets[:MAX_SHEETS]
        )
        fits = [sum(holds_position(row.cells) for row in sample) for sample in samples]
        title, file = next(
            s for s, fit in zip(sheets, fits, strict=False) if fit >= CLEAR_MARGIN * max(fits)
        )
    notes = (f"Read only the sheet {quoted(title)}, one of {len(sheets)}.",) * (len(sheets) > 1)
    return _rows(_events(archive, file), strings), notes
