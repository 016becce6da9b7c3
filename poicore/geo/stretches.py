"""Routes cut into short stretches, to find the streets they share and the route nearest a point."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from poicore.arrays import Floats, Ints, Mask
from poicore.geo.geometry import Route, earth_centred

# Two lines are on the same street if they are this close, and this nearly parallel.
MAX_STREET_WIDTH = 40  # metres, as between a boulevard's two carriageways
MIN_PARALLEL_COSINE = 0.85  # about 30°

STRETCH_LENGTH = 20.0  # metres at most, on routes of ordinary length
MAX_STRETCHES = 100_000  # roughly; on very long routes the stretches grow to keep to it
DISTANCE_TOLERANCE = 0.01  # metres; distances that differ by less are equal
MIN_DIVISOR = 1e-9  # the floor under a length, or its square, that is divided by
POINTS_PER_BATCH = 10_000  # bounds the memory

# How many stretches with the nearest midpoints are examined.
NEIGHBOURS_OF_STRETCH = 4
NEIGHBOURS_OF_POINT = 8


class Stretches:
    """Routes cut into n short straight stretches, in metres from the Earth's centre."""

    def __init__(self, routes: Sequence[Route]) -> None:
        segment_starts = np.concatenate([route.segments.starts for route in routes])
        segment_ends = np.concatenate([route.segments.ends for route in routes])
        segment_lengths = np.concatenate([route.segments.lengths for route in routes])
        segments_per_route = [len(route.segments.lengths) for route in routes]
        route_of_segment = np.repeat(np.arange(len(routes)), segments_per_route)

        # Each segment is cut into `counts` equal stretches.
        self.max_length = max(STRETCH_LENGTH, segment_lengths.sum() / MAX_STRETCHES)
        counts = np.maximum(np.ceil(segment_lengths / self.max_length), 1).astype(int)
        segment = np.repeat(np.arange(len(counts)), counts)  # of each stretch
        first_of_segment = counts.cumsum() - counts
        index_in_segment = (np.arange(len(segment)) - first_of_segment[segment])[:, None]
        step = (segment_ends - segment_starts)[segment] / counts[segment, None]  # in degrees

        self.route_index = route_of_segment[segment]  # (n,)
        self.starts = earth_centred(segment_starts[segment] + index_in_segment * step)  # (n, 3)
        ends = earth_centred(segment_starts[segment] + (index_in_segment + 1) * step)
        self.vectors = ends - self.starts
        self.midpoints = self.starts + self.vectors / 2
        self.lengths = np.maximum(np.linalg.norm(self.vectors, axis=1), MIN_DIVISOR)

    @cached_property
    def owner(self) -> Ints:
        """For each stretch, the index of the first route that runs along its street."""
        from scipy.spatial import KDTree  # slow to import, and the home page does not need it

        owner = self.route_index.copy()
        last_route = self.route_index[-1]
        for route in range(last_route):
            unclaimed = owner == self.route_index
            own = np.flatnonzero((self.route_index == route) & unclaimed)
            if len(own) == 0:
                continue
            later = np.flatnonzero((self.route_index > route) & unclaimed)
            _, neighbours = KDTree(self.midpoints[own]).query(
                self.midpoints[later],
                k=NEIGHBOURS_OF_STRETCH,
                distance_upper_bound=MAX_STREET_WIDTH + self.max_length,
            )
            for neighbour in neighbours.T:
                exists = neighbour < len(own)  # the tree marks a missing one with its own size
                candidates = later[exists]
                same_street = self._runs_beside(candidates, own[neighbour[exists]])
                owner[candidates[same_street]] = route
        return owner

    def _runs_beside(self, stretches: Ints, others: Ints) -> Mask:
        """Whether each stretch is abreast of its partner in `others`, and on the same street."""
        direction = self.vectors[others] / self.lengths[others, None]
        offset = self.midpoints[stretches] - self.midpoints[others]
        along = np.abs((offset * direction).sum(axis=1))
        across = np.linalg.norm(np.cross(offset, direction), axis=1)
        cosine = np.abs((self.vectors[stretches] * direction).sum(axis=1)) / self.lengths[stretches]
        # The outer track of a bend goes past the inner one's corner, by as much as they are apart.
        abreast = along <= self.lengths[others] / 2 + across + DISTANCE_TOLERANCE
        return np.asarray(abreast & (across < MAX_STREET_WIDTH) & (cosine > MIN_PARALLEL_COSINE))

    def distances(self, points: Floats, stretches: Ints) -> Floats:
        """The metres (p, s) from each Earth-centred point (p, 3) to its own stretches (p, s)."""
        offset = points[:, None] - self.starts[stretches]
        vector = self.vectors[stretches]
        squared_length = np.maximum((vector**2).sum(axis=2), MIN_DIVISOR)
        nearest_fraction = np.clip((offset * vector).sum(axis=2) / squared_length, 0, 1)
        return np.linalg.norm(offset - nearest_fraction[:, :, None] * vector, axis=2)


def nearest_route(points: Floats, routes: Sequence[Route], reach: float) -> tuple[Ints, Floats]:
    """For each position (n, 2), the index of the nearest route and the distance to it in metres.

    They are −1 and infinity if no route is within `reach` metres. Where routes share a street, the
    first listed takes the points on both sides of it. The routes' stretches are in a k-d tree, so
    the time is linear in the number of points.
    """
    from scipy.spatial import KDTree  # slow to import, and the home page does not need it

    stretches = Stretches(routes)
    owner = stretches.owner
    tree = KDTree(stretches.midpoints)

    nearest = np.full(len(points), -1)
    distance = np.full(len(points), np.inf)
    for start in range(0, len(points), POINTS_PER_BATCH):
        batch = earth_centred(points[start : start + POINTS_PER_BATCH])
        _, neighbours = tree.query(
            batch, k=NEIGHBOURS_OF_POINT, distance_upper_bound=reach + stretches.max_length
        )
        # Skip the points with no neighbour. For the others, the first stands in for any missing.
        exists = neighbours < tree.n
        rows = np.flatnonzero(exists[:, 0])
        neighbours = np.where(exists[rows], neighbours[rows], neighbours[rows, :1])

        distances = stretches.distances(batch[rows], neighbours)
        least_distance = distances.min(axis=1)
        tied = distances <= least_distance[:, None] + DISTANCE_TOLERANCE
        first_tied_route = np.where(tied, owner[neighbours], len(routes)).min(axis=1)
        in_reach = least_distance <= reach
        assigned = start + rows[in_reach]
        nearest[assigned] = first_tied_route[in_reach]
        distance[assigned] = least_distance[in_reach]
    return nearest, distance
