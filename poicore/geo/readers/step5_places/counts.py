"""Read a column of counts, in which a point or a comma means the same from top to bottom."""

import re

from poicore.errors import quoted
from poicore.files.notes import Caution
from poicore.geo.readers.cells.numeric import parse_count, tidy_number

_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # 1.250 is one and a quarter, or over a thousand


class CountReader:
    """Reads a column's counts, and learns from them as it goes which mark divides thousands."""

    def __init__(self) -> None:
        self._decimal_marks: set[str] = set()  # as a cell such as 0.250 shows them to be
        self._thousands_marks: set[str] = set()  # as one such as 1.250.000 does
        self._coordinates_use_comma = False  # which decides if no count does
        # For each mark: the first ambiguous cell that has it, and how that was read at the time.
        self._first_ambiguous: dict[str, tuple[str, float | None]] = {}

    def read(self, cell: str, coordinates: tuple[str, str]) -> float | None:
        """Return the count in a cell of a row with these coordinates; None if it is no number."""
        if "," in "".join(coordinates):
            self._coordinates_use_comma = True
        text = tidy_number(cell)
        marks = re.findall("[.,]", text)
        if _AMBIGUOUS.fullmatch(text):
            self._first_ambiguous.setdefault(marks[0], (text, self._parse(text)))
        elif marks and parse_count(text, thousands_marks=".,") is not None:
            *earlier_marks, last_mark = marks
            self._thousands_marks.update(earlier_marks)
            if last_mark not in earlier_marks:
                self._decimal_marks.add(last_mark)
        return self._parse(cell)

    def _parse(self, text: str) -> float | None:
        """Return a count, read by what has been learnt so far."""
        default_mark = "." if self._coordinates_use_comma else ","
        thousands_marks = {default_mark, *self._thousands_marks} - self._decimal_marks
        return parse_count(text, "".join(thousands_marks))

    @property
    def needs_rereading(self) -> bool:
        """Whether a later cell has shown that an earlier one was misread."""
        return any(self._parse(text) != value for text, value in self._first_ambiguous.values())

    @property
    def notes(self) -> list[str]:
        """Notes for the user on how the cells that could mean two numbers are read."""
        return [
            Caution(f"Counts such as {quoted(text)} were read as {self._parse(text):g}.")
            for text, _ in self._first_ambiguous.values()
        ]
