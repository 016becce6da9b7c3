"""A thing on a map, whichever format it came in."""

from array import array
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from poicore.arrays import Floats
from poicore.files.limits import MAX_ROWS, too_many_rows

MAX_PROPERTIES = 500
MAX_TEXT = 1000  # characters kept of a property: more than any name or count


@dataclass
class Shape:
    """Positions packed as longitude, latitude, … so that a million take little room."""

    kind: Literal["point", "line", "area"] = "point"
    values: "array[float]" = field(default_factory=lambda: array("d"))
    breaks: "array[int]" = field(default_factory=lambda: array("l"))  # where each line ends

    def __len__(self) -> int:
        return len(self.values) // 2

    def add(self, longitude: object, latitude: object) -> None:
        """Anything but a number becomes NaN, which its reader reports."""
        if len(self) == MAX_ROWS:
            raise too_many_rows()
        try:
            self.values.extend((float(longitude), float(latitude)))  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            self.values.extend((np.nan, np.nan))

    def end_line(self) -> None:
        if len(self) > (self.breaks[-1] if self.breaks else 0):
            self.breaks.append(len(self))

    @property
    def points(self) -> Floats:
        """(n, 2), latitude first."""
        return np.frombuffer(self.values).reshape(-1, 2)[:, ::-1]


@dataclass
class Feature:
    number: int
    shapes: list[Shape] = field(default_factory=list)
    properties: dict[str, str] = field(default_factory=dict)

    def describe(self, key: str, value: object) -> None:
        simple = value is not None and not isinstance(value, list | dict | Shape)
        if simple and len(self.properties) < MAX_PROPERTIES:
            self.properties.setdefault(key[:MAX_TEXT], str(value)[:MAX_TEXT])

    def of_kind(self, kind: str) -> list[Shape]:
        return [shape for shape in self.shapes if shape.kind == kind]


def middle(areas: list[Shape]) -> tuple[float, float]:
    """The longitude and latitude that stand for a building: the middle of its extent."""
    points = np.concatenate([area.points for area in areas])
    latitude, longitude = ((points.min(axis=0) + points.max(axis=0)) / 2).tolist()
    return longitude, latitude
