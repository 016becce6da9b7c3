"""A column of counts, in which a point or a comma means the same from top to bottom."""

import re

from poicore.errors import quoted
from poicore.geo.readers.cells.numeric import amount, tidy

_DOUBTFUL = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # 1.250 is one and a quarter, or over a thousand


class Counts:
    """Learns from a column's cells, as they are read, which mark divides its thousands."""

    def __init__(self) -> None:
        self._decimal: set[str] = set()  # marks that a cell such as 0.250 shows to be decimal
        self._grouping: set[str] = set()  # and those that one such as 1.250.000 shows not to be
        self._decimal_comma = False  # in the coordinates, which decide if no count does
        self._doubtful: dict[str, tuple[str, float | None]] = {}  # by mark: a cell, as first read

    def read(self, cell: str, coordinates: tuple[str, ...]) -> float | None:
        """The count in a cell, beside these coordinates; None if it is no number."""
        self._decimal_comma = self._decimal_comma or "," in "".join(coordinates)
        text = tidy(cell)
        marks = re.findall("[.,]", text)
        if _DOUBTFUL.fullmatch(text):
            self._doubtful.setdefault(marks[0], (text, self._value(text)))
        elif marks and amount(text, ".,") is not None:
            self._grouping.update(marks[:-1])
            if marks[-1] not in marks[:-1]:
                self._decimal.add(marks[-1])
        return self._value(cell)

    def _value(self, text: str) -> float | None:
        usual = "." if self._decimal_comma else ","
        return amount(text, "".join({usual, *self._grouping} - self._decimal))

    @property
    def revised(self) -> bool:
        """Whether a later cell showed an earlier one to be misread, so that all need rereading."""
        return any(self._value(text) != value for text, value in self._doubtful.values())

    @property
    def notes(self) -> list[str]:
        """How the cells that could mean two numbers are read."""
        return [
            f"Counts such as {quoted(text)} were read as {self._value(text):g}."
            for text, _ in self._doubtful.values()
        ]
