"""Routes, places and the distances between them. Positions are (latitude, longitude) in degrees."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from poicore.arrays import Floats, Ints, Mask

EARTH_RADIUS = 6_371_000.0
SAME_STREET = 40  # metres between parallel lines, as between a boulevard's two carriageways
PARALLEL = 0.85  # the cosine of about 30°
_BATCH = 10_000  # points at a time, to bound memory
Bounds = tuple[float, float, float, float]  # south, west, north, east


def earth_centred(points: Floats) -> Floats:
    """Metres from the Earth's centre: at a city's scale, distances need no projection."""
    north, east = np.radians(points).T
    ring = np.cos(north)
    return EARTH_RADIUS * np.column_stack([ring * np.cos(east), ring * np.sin(east), np.sin(north)])


def bounds_of(points: Floats) -> Bounds:
    (south, west), (north, east) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return south, west, north, east


def inside(points: Floats, bounds: Bounds) -> Mask:
    return np.asarray(((points >= bounds[:2]) & (points <= bounds[2:])).all(axis=1))


@dataclass(frozen=True, eq=False)
class Places:
    points: Floats  # (n, 2)
    weights: Floats  # PoIs at each point

    @property
    def total(self) -> float:
        return float(self.weights.sum())


@dataclass(frozen=True, eq=False)
class Route:
    name: str
    lines: tuple[Floats, ...]
    termini: tuple[Floats, Floats] | None = None  # if not where its lines begin and end

    @property
    def ends(self) -> tuple[Floats, Floats]:
        """The origin and the destination."""
        return self.termini or (self.lines[0][0], self.lines[-1][-1])

    @cached_property
    def segments(self) -> tuple[Floats, Floats, Floats]:
        """Starts, ends and lengths in metres."""
        starts = np.concatenate([line[:-1] for line in self.lines])
        ends = np.concatenate([line[1:] for line in self.lines])
        return starts, ends, np.linalg.norm(earth_centred(ends) - earth_centred(starts), axis=1)

    @property
    def length(self) -> float:
        return float(self.segments[2].sum())

    def along(self, fractions: Floats) -> Floats:
        """The points at these fractions of the route's length."""
        starts, ends, lengths = self.segments
        marks = np.concatenate([[0], lengths.cumsum()])
        place = np.interp(fractions * marks[-1], marks, np.arange(len(marks)))
        index = np.minimum(place.astype(int), len(lengths) - 1)
        return starts[index] + (place - index)[:, None] * (ends - starts)[index]


class Stretches:
    """Routes cut into short straight stretches, in metres from the Earth's centre."""

    def __init__(self, routes: Sequence[Route]) -> None:
        segments = zip(*(route.segments for route in routes), strict=True)
        start, end, length = map(np.concatenate, segments)
        self.longest = max(20.0, length.sum() / 100_000)
        cuts = np.maximum(np.ceil(length / self.longest), 1).astype(int)
        segment = np.repeat(np.arange(len(cuts)), cuts)
        nth = (np.arange(len(segment)) - np.repeat(cuts.cumsum() - cuts, cuts))[:, None]
        stride = (end - start)[segment] / cuts[segment, None]
        sizes = [len(route.segments[2]) for route in routes]
        self.route = np.repeat(np.arange(len(routes)), sizes)[segment]
        self.tails = earth_centred(start[segment] + nth * stride)
        self.spans = earth_centred(start[segment] + (nth + 1) * stride) - self.tails
        self.middles = self.tails + self.spans / 2
        self.lengths = np.maximum(np.linalg.norm(self.spans, axis=1), 1e-9)

    @cached_property
    def owner(self) -> Ints:
        """For each stretch, the first route that runs along its street, on whichever track."""
        from scipy.spatial import KDTree  # slow to import, and the home page does not need it

        owner = self.route.copy()
        for route in range(self.route[-1]):
            own = np.flatnonzero((self.route == route) & (owner == route))
            if not len(own):
                continue
            tree = KDTree(self.middles[own])
            later = np.flatnonzero((self.route > route) & (owner == self.route))
            _, near = tree.query(
                self.middles[later], k=4, distance_upper_bound=SAME_STREET + self.longest
            )
            for neighbour in near.T:
                found = neighbour < len(own)
                beside = self._beside(later[found], own[neighbour[found]])
                owner[later[found][beside]] = route
        return owner

    def _beside(self, these: Ints, those: Ints) -> Mask:
        direction = self.spans[those] / self.lengths[those, None]
        offset = self.middles[these] - self.middles[those]
        along = np.abs((offset * direction).sum(axis=1))
        aside = np.linalg.norm(np.cross(offset, direction), axis=1)
        cosine = np.abs((self.spans[these] * direction).sum(axis=1)) / self.lengths[these]
        # The outer track of a bend goes past the inner one's corner, by as much as they are apart.
        abreast = along <= self.lengths[those] / 2 + aside + 0.01
        return np.asarray(abreast & (aside < SAME_STREET) & (cosine > PARALLEL))


def nearest_route(points: Floats, routes: Sequence[Route], reach: float) -> tuple[Ints, Floats]:
    """Each point's nearest route and distance; -1 and infinity if none is within `reach` metres.

    Where routes share a street, the first listed takes the points on both sides of it. The routes'
    stretches are in a k-d tree, so the time is linear in the number of points.
    """
    from scipy.spatial import KDTree

    stretches = Stretches(routes)
    owner = stretches.owner
    tails = stretches.tails
    spans = stretches.spans
    tree = KDTree(stretches.middles)

    nearest, distance = np.full(len(points), -1), np.full(len(points), np.inf)
    for first in range(0, len(points), _BATCH):
        spots = earth_centred(points[first : first + _BATCH])
        _, near = tree.query(spots, k=8, distance_upper_bound=reach + stretches.longest)
        rows = np.flatnonzero(near[:, 0] < len(owner))
        near = np.where(near[rows] < len(owner), near[rows], near[rows, :1])
        offset, span = spots[rows, None] - tails[near], spans[near]
        foot = np.clip((offset * span).sum(axis=2) / np.maximum((span**2).sum(axis=2), 1e-9), 0, 1)
        gaps = np.linalg.norm(offset - foot[:, :, None] * span, axis=2)
        least = gaps.min(axis=1)
        route = np.where(gaps <= least[:, None] + 0.01, owner[near], len(routes)).min(axis=1)
        kept = first + rows[least <= reach]
        nearest[kept], distance[kept] = route[least <= reach], least[least <= reach]
    return nearest, distance
