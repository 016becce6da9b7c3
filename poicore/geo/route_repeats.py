"""Cut out the parts of a route's lines that go over a street for a second time."""

import itertools
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from poicore.arrays import Floats, Ints, Mask
from poicore.geo.geometry import EARTH_RADIUS
from poicore.geo.stretches import MAX_STREET_WIDTH, MIN_DIVISOR, MIN_PARALLEL_COSINE

LENGTH_ROUNDING = 1e-6  # metres


def without_repeats(lines: Sequence[Floats], sample_length: float) -> list[Floats]:
    """The pieces of the lines that do not run beside an earlier piece, in either direction.

    The lines are compared in samples: straight parts of at most `sample_length` metres.
    """
    reference = lines[0][0]
    visited = _VisitedStreets(cell_size=MAX_STREET_WIDTH + sample_length)
    pieces = []
    for line in lines:
        segment_lengths = np.linalg.norm(np.diff(_metres_from(reference, line), axis=0), axis=1)
        samples_per_segment = np.ceil(segment_lengths / sample_length).astype(int)
        if not samples_per_segment.any():
            continue
        points, is_vertex = _subdivide(line, samples_per_segment)

        local_points = _metres_from(reference, points)
        vectors = np.diff(local_points, axis=0)
        half_lengths = np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True) / 2, MIN_DIVISOR)
        midpoints = local_points[:-1] + vectors / 2
        directions = vectors / half_lengths / 2
        samples = np.hstack([midpoints, directions, half_lengths])
        is_new = np.array([visited.add_if_new(*sample.tolist()) for sample in samples])

        for start, end in _runs_of_true(is_new):
            # The outside of a bend leaves a short run between two repeated ones.
            between_repeats = start > 0 and end < len(is_new)
            if between_repeats and 2 * half_lengths[start:end].sum() < MAX_STREET_WIDTH:
                continue
            # A piece needs only its own two ends, and the line's vertices between them.
            keep = is_vertex[start : end + 1].copy()
            keep[[0, -1]] = True
            pieces.append(points[start : end + 1][keep])
    return pieces


def _metres_from(reference: Floats, points: Floats) -> Floats:
    """Positions (n, 2) as metres north and east of a nearby reference position."""
    east_scale = np.cos(np.radians(reference[0]))
    return np.radians(points - reference) * EARTH_RADIUS * (1, east_scale)


def _subdivide(line: Floats, counts: Ints) -> tuple[Floats, Mask]:
    """The positions that cut each segment into `counts` equal parts, and which are its vertices."""
    # In fractional indices of the line's vertices: 2.5 is halfway along segment 2.
    indices_by_segment = [
        segment + np.arange(count) / count for segment, count in enumerate(counts) if count > 0
    ]
    last_vertex = len(counts)
    indices = np.concatenate([*indices_by_segment, [last_vertex]])
    latitudes = np.interp(indices, np.arange(len(line)), line[:, 0])
    longitudes = np.interp(indices, np.arange(len(line)), line[:, 1])
    return np.column_stack([latitudes, longitudes]), indices % 1 == 0


def _runs_of_true(flags: Mask) -> Ints:
    """The start and the exclusive end (runs, 2) of each run of true values."""
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return changes.reshape(-1, 2)


class _VisitedStreets:
    """The samples of a route so far, filed by the square cell of the ground that each lies in."""

    def __init__(self, cell_size: float) -> None:
        self._cell_size = cell_size  # metres
        self._samples: defaultdict[tuple[int, int], list[tuple[float, ...]]] = defaultdict(list)

    def add_if_new(self, x: float, y: float, dx: float, dy: float, half_length: float) -> bool:
        """Add a sample unless it runs beside an earlier one, and return whether it was added.

        (x, y) is its midpoint in metres, and (dx, dy) its direction as a unit vector.
        """
        samples = self._samples
        column = int(x // self._cell_size)
        row = int(y // self._cell_size)
        for cell in itertools.product((column, column - 1, column + 1), (row, row - 1, row + 1)):
            for old_x, old_y, old_dx, old_dy, old_half_length in samples.get(cell, ()):
                along = (x - old_x) * old_dx + (y - old_y) * old_dy
                across = (x - old_x) * old_dy - (y - old_y) * old_dx
                if (
                    abs(along) <= old_half_length + LENGTH_ROUNDING
                    and abs(across) < MAX_STREET_WIDTH
                    and abs(dx * old_dx + dy * old_dy) > MIN_PARALLEL_COSINE
                ):
                    return False
        samples[column, row].append((x, y, dx, dy, half_length))
        return True
