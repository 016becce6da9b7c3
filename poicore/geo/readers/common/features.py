"""Features: the records of a map, each with shapes and properties, whatever the format."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from poicore.arrays import Floats
from poicore.errors import InputError
from poicore.files.limits import MAX_ROWS, too_many_rows
from poicore.scenario import MAX_PATHS

MAX_PROPERTIES = 500  # of one feature; any further ones are dropped
MAX_TEXT_LENGTH = 1000  # characters kept of a property: more than any name or count

ShapeKind = Literal["point", "line", "area"]


@dataclass
class Shape:
    """Any number of points, lines or outlines of areas. Its length is its number of positions."""

    kind: ShapeKind = "point"
    # Longitude, latitude, longitude, …: packed, so that a million positions take little room.
    coordinates: "array[float]" = field(default_factory=lambda: array("d"))
    # For each line, the index of the position after its last.
    line_ends: "array[int]" = field(default_factory=lambda: array("l"))

    def __len__(self) -> int:
        return len(self.coordinates) // 2

    def add(self, longitude: object, latitude: object) -> None:
        """Add a position. If either is no number both become NaN, which step 5 reports."""
        if len(self) == MAX_ROWS:
            raise too_many_rows()
        try:
            self.coordinates.extend((float(longitude), float(latitude)))  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            self.coordinates.extend((np.nan, np.nan))

    def add_position(self, position: Sequence[object]) -> None:
        """Add a position given as [longitude, latitude, …]. One that is too short becomes NaN."""
        if len(position) >= 2:
            self.add(position[0], position[1])
        else:
            self.add(None, None)

    def end_line(self) -> None:
        """End the current line, unless no position has been added to it."""
        line_start = self.line_ends[-1] if self.line_ends else 0
        if len(self) > line_start:
            self.line_ends.append(len(self))

    @property
    def lat_lon(self) -> Floats:
        """A view of the positions, of shape (n, 2), with the latitude first."""
        return np.frombuffer(self.coordinates).reshape(-1, 2)[:, ::-1]


@dataclass
class Feature:
    """One thing on a map, such as a café or a street."""

    number: int  # in the file, from 1, for messages
    shapes: list[Shape] = field(default_factory=list)
    properties: dict[str, str] = field(default_factory=dict)
    is_plan: bool = False  # whether it is a GPX route, which may only list the turns of a track

    def add_property(self, key: str, value: object) -> None:
        """Keep a single value as text. None, a container or a key's second value is dropped."""
        is_single_value = value is not None and not isinstance(value, list | dict | Shape)
        if is_single_value and len(self.properties) < MAX_PROPERTIES:
            self.properties.setdefault(key[:MAX_TEXT_LENGTH], str(value)[:MAX_TEXT_LENGTH])

    def shapes_of_kind(self, kind: ShapeKind) -> list[Shape]:
        """Return its shapes that are points, lines or areas."""
        return [shape for shape in self.shapes if shape.kind == kind]


def middle_of(shapes: list[Shape]) -> tuple[float, float]:
    """Return the latitude and longitude of the middle of the box around these shapes."""
    points = np.concatenate([shape.lat_lon for shape in shapes])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    latitude, longitude = middle.tolist()
    return latitude, longitude


def too_many_routes() -> InputError:
    """Return the error for a file with more routes than a scenario can have paths."""
    return InputError(
        f"there are more than the limit of {MAX_PATHS} routes: keep only those that you need"
    )
