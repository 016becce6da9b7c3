"""Routes and places on the ground. Positions are (latitude, longitude) in degrees."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from poicore.arrays import Floats, Mask

EARTH_RADIUS = 6_371_000.0  # metres
Bounds = tuple[float, float, float, float]  # south, west, north, east


def earth_centred(points: Floats) -> Floats:
    """Positions (n, 2) as x, y and z (n, 3), in metres from the Earth's centre.

    At a city's scale, straight distances between these are true, with no map projection.
    """
    latitude, longitude = np.radians(points).T
    from_axis = np.cos(latitude)
    x = from_axis * np.cos(longitude)
    y = from_axis * np.sin(longitude)
    z = np.sin(latitude)
    return EARTH_RADIUS * np.column_stack([x, y, z])


def bounds_of(points: Floats) -> Bounds:
    """The smallest box that holds these positions (n, 2)."""
    south, west = points.min(axis=0).tolist()
    north, east = points.max(axis=0).tolist()
    return south, west, north, east


def inside(points: Floats, bounds: Bounds) -> Mask:
    """Which of these positions (n, 2) are in the box, or on its edge."""
    south_west = bounds[:2]
    north_east = bounds[2:]
    return np.asarray(((points >= south_west) & (points <= north_east)).all(axis=1))


@dataclass(frozen=True, eq=False)
class Places:
    """Positions, each with a number of points of interest (PoIs)."""

    points: Floats  # (n, 2)
    weights: Floats  # (n,): the PoIs at each point

    @property
    def total(self) -> float:
        """The number of PoIs at all the places together."""
        return float(self.weights.sum())


class Segments(NamedTuple):
    """The straight parts of a route, between one vertex and the next."""

    starts: Floats  # (n, 2)
    ends: Floats  # (n, 2)
    lengths: Floats  # (n,), in metres


@dataclass(frozen=True, eq=False)
class Route:
    """A named way from an origin to a destination, as one or more lines that need not meet."""

    name: str
    lines: tuple[Floats, ...]  # each holds its vertices' positions, (n, 2)
    given_ends: tuple[Floats, Floats] | None = None  # by default, where the lines begin and end

    @property
    def ends(self) -> tuple[Floats, Floats]:
        """The positions of the origin and the destination."""
        if self.given_ends is not None:
            return self.given_ends
        return self.lines[0][0], self.lines[-1][-1]

    @cached_property
    def segments(self) -> Segments:
        """The segments of all the lines, in order."""
        starts = np.concatenate([line[:-1] for line in self.lines])
        ends = np.concatenate([line[1:] for line in self.lines])
        lengths = np.linalg.norm(earth_centred(ends) - earth_centred(starts), axis=1)
        return Segments(starts, ends, lengths)

    @property
    def length(self) -> float:
        """The length of all the lines in metres, without any gaps between them."""
        return float(self.segments.lengths.sum())

    def along(self, fractions: Floats) -> Floats:
        """The positions (n, 2) at these fractions (n,) of the route's length."""
        starts, ends, lengths = self.segments
        metres_to_vertex = np.concatenate([[0], lengths.cumsum()])
        metres = fractions * metres_to_vertex[-1]
        # 2.5 stands for halfway along segment 2.
        fractional_index = np.interp(metres, metres_to_vertex, np.arange(len(metres_to_vertex)))
        index = np.minimum(fractional_index.astype(int), len(lengths) - 1)
        return starts[index] + (fractional_index - index)[:, None] * (ends - starts)[index]
