"""Excel's .xlsx: a zip archive of XML files, called parts, with one part for each sheet.

The libraries for this hold a sheet's strings, styles or cells in memory without limit, so that a
small upload could exhaust a host. This reads only values, as a stream.
"""

import posixpath
import re
from array import array
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from poicore.errors import InputError, quoted
from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_VALUE_LENGTH, too_long
from poicore.files.notes import Caution
from poicore.geo.readers.cells.positions import holds_position
from poicore.geo.readers.common.rows import (
    MAX_COLUMNS,
    Row,
    first_nearly_best,
    take_sample,
    without_empty_rows,
)
from poicore.geo.readers.common.zip_archive import ZipArchive
from poicore.geo.readers.parsers.xml_stream import XmlEvent, xml_events

MAX_SHEETS_TRIED = 50
MAX_LISTED = 1000  # sheets, or links to parts, that are read from a workbook's list of them
MAX_CELL_LENGTH = 32_767  # characters, as in Excel
_MAX_CELL_BYTES = 4 * MAX_CELL_LENGTH  # in UTF-8
_MAX_TITLE_LENGTH = 40
_MAX_PATH_LENGTH = 200
_MAX_DIGITS = 9  # read of a row's number or a string's index

_WORKBOOK_PART = "xl/workbook.xml"
_LINKS_PART = "xl/_rels/workbook.xml.rels"
_USUAL_STRINGS_PART = "xl/sharedStrings.xml"
_STRINGS_LINK = "/sharedStrings"  # how the type of the link to the shared strings ends
# A cell's "t" attribute
_NUMBER_TYPE = "n"
_SHARED_STRING_TYPE = "s"


class _Sheet(NamedTuple):
    title: str
    path: str  # of its part
    is_hidden: bool


class _SharedStrings:
    """The texts that a workbook's cells refer to by index, packed into one block."""

    def __init__(self, events: Iterator[XmlEvent]) -> None:
        self._block = bytearray()
        self._offsets = array("I", [0])  # text i is from offset i up to offset i + 1
        in_phonetic_guide = False  # how to pronounce a Japanese text, which is no part of it
        for event, tag, text in events:
            if tag == "rPh" and event != "text":
                in_phonetic_guide = event == "start"
            elif event == "text" and tag == "t" and not in_phonetic_guide:
                if len(self._block) - self._offsets[-1] < _MAX_CELL_BYTES:
                    self._block += text.encode()
            elif event == "end" and tag == "si":
                self._offsets.append(len(self._block))

    def look_up(self, index_text: str) -> str:
        """Return the text whose index a cell gives as its value."""
        digits = index_text.lstrip("0") or "0"
        is_number = index_text.isascii() and index_text.isdigit() and len(digits) <= _MAX_DIGITS
        if not is_number or int(digits) + 1 >= len(self._offsets):
            raise InputError("the workbook is damaged: a cell's text is missing")
        index = int(digits)
        return self._block[self._offsets[index] : self._offsets[index + 1]].decode()


def is_workbook(archive: ZipArchive) -> bool:
    """Return whether a zip archive is an .xlsx workbook."""
    return archive.member_at(_WORKBOOK_PART) is not None


def read_rows(archive: ZipArchive) -> tuple[Iterator[Row], tuple[str, ...]]:
    """Return the rows of the first sheet that holds positions, with a note if there are others."""
    part_paths = _part_paths(archive)
    sheets = _list_sheets(archive, part_paths)
    strings = _SharedStrings(_part_events(archive, part_paths[_STRINGS_LINK]))
    if not sheets:
        raise InputError("the file is not a readable .xlsx workbook: it has no sheet")
    sheet = sheets[0]
    notes: tuple[str, ...] = ()
    if len(sheets) > 1:
        scores = [_count_positions(archive, each, strings) for each in sheets[:MAX_SHEETS_TRIED]]
        sheet = sheets[first_nearly_best(scores)]
        note = f"The workbook has {len(sheets)} sheets, and only {quoted(sheet.title)} was read."
        notes = (Caution(note),)
    return _sheet_rows(_part_events(archive, sheet.path), strings), notes


def _part_events(archive: ZipArchive, path: str) -> Iterator[XmlEvent]:
    """Return the XML events of the part at this path; none if the part is missing."""
    name = archive.member_at(path)
    if not name:
        return iter(())
    return xml_events(TextFile(archive.read(name)))


def _attributes_of(archive: ZipArchive, path: str, wanted_tag: str) -> Iterator[dict[str, str]]:
    """Return the attributes of each of a part's first elements with this tag."""
    events = _part_events(archive, path)
    found = (payload for event, tag, payload in events if event == "start" and tag == wanted_tag)
    return islice(found, MAX_LISTED)


def _part_paths(archive: ZipArchive) -> dict[str, str]:
    """Return each part's path by the id of its link; that of the strings is at _STRINGS_LINK."""
    paths = {_STRINGS_LINK: _USUAL_STRINGS_PART}
    for link in _attributes_of(archive, _LINKS_PART, "Relationship"):
        path = posixpath.join("xl", link.get("Target", "")[:_MAX_PATH_LENGTH])
        if link.get("Type", "").endswith(_STRINGS_LINK):
            paths[_STRINGS_LINK] = path
        else:
            paths[link.get("Id", "")] = path
    return paths


def _list_sheets(archive: ZipArchive, part_paths: dict[str, str]) -> list[_Sheet]:
    """Return a workbook's sheets, the visible ones first."""
    sheets = []
    for attributes in _attributes_of(archive, _WORKBOOK_PART, "sheet"):
        # The attribute is usually r:id, but a program may choose another prefix.
        link_id = next((value for key, value in attributes.items() if key.endswith(":id")), "")
        sheet = _Sheet(
            title=attributes.get("name", "")[:_MAX_TITLE_LENGTH],
            path=part_paths.get(link_id, ""),
            is_hidden=attributes.get("state", "visible") != "visible",
        )
        sheets.append(sheet)
    return sorted(sheets, key=lambda sheet: sheet.is_hidden)


def _count_positions(archive: ZipArchive, sheet: _Sheet, strings: _SharedStrings) -> int:
    """Return how many of a sheet's first rows hold a position."""
    rows = _sheet_rows(_part_events(archive, sheet.path), strings)
    sample = take_sample(without_empty_rows(rows))
    return sum(holds_position(row.cells) for row in sample)


def _sheet_rows(events: Iterator[XmlEvent], strings: _SharedStrings) -> Iterator[Row]:
    """Yield the rows of a sheet, which are written as <row r="1"><c r="A1" t="n"><v>34.07</v>…

    Empty rows and cells may be left out, and so may the "r" that says where each one is.
    """
    row_number = 0
    cells: list[str] = []
    row_length = 0  # characters
    column = -1
    cell_type = ""
    value = ""
    for event, tag, payload in events:
        if event == "text":
            if tag in ("v", "t") and len(value) < MAX_CELL_LENGTH:
                value += payload
        elif event == "start" and tag == "row":
            stated_number = payload.get("r", "")[:_MAX_DIGITS]
            row_number = int(stated_number) if stated_number.isdecimal() else row_number + 1
            cells = []
            row_length = 0
            column = -1
        elif event == "start" and tag == "c":
            column = _column_index(payload.get("r", ""), default=column + 1)
            cell_type = payload.get("t", _NUMBER_TYPE)
            value = ""
        elif event == "end" and tag == "c" and value and len(cells) <= column < MAX_COLUMNS:
            cells += [""] * (column - len(cells))
            cells.append(_cell_text(value, cell_type, strings))
            row_length += len(cells[-1])
            if row_length > MAX_VALUE_LENGTH:
                raise too_long(f"row {row_number}")
        elif event == "end" and tag == "row":
            yield Row(row_number, cells)


def _column_index(reference: str, default: int) -> int:
    """Return the column, from 0, of a reference such as "AB12"; `default` if it has none."""
    letters = re.match("[A-Z]{1,3}", reference)
    if not letters:
        return default
    number = 0
    for letter in letters[0]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _cell_text(value: str, cell_type: str, strings: _SharedStrings) -> str:
    """Return what a cell shows, given the value that is stored for it."""
    if cell_type == _SHARED_STRING_TYPE:
        return strings.look_up(value)
    if cell_type == _NUMBER_TYPE and re.fullmatch(r"-?\d+\.\d{10,}", value):
        return f"{float(value):.15g}"  # 34.07 is stored as 34.070000000000000284
    return value
