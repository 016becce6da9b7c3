"""Compare the courses that lines take, to tell two routes from two drawings of one route."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from poicore.arrays import Floats
from poicore.geo.geometry import Route, earth_centred
from poicore.geo.stretches import MAX_STREET_WIDTH

SAMPLES = 1000  # positions along a course, by which it is compared with another
MIN_DIFFERENCE = 200  # metres on other streets that make a course a different one
END_TOLERANCE = 0.2  # of the distance from origin to destination, by which an end may miss
MAX_GAP = 0.2  # between two lines that continue each other, as a share of their lengths
MAX_WHOLE_RUNS = 240  # more than these are the trips of a timetable, and are not compared
MAX_TURN_ERROR = 100  # metres by which a planned turn may miss the track
MAX_TURNS_OFF_TRACK = 0.05  # as a share of a turn list's points
MAX_WALK = 500  # metres from a turn list's end, which may be a building, to its track


class Course:
    """Where some lines go, taken in order. Its positions are in metres from the Earth's centre."""

    def __init__(self, lines: Sequence[Floats]) -> None:
        self.lines = list(lines)
        self._route = Route("", tuple(lines))
        self.length = self._route.length
        self.start, self.end = earth_centred(np.array(self._route.ends))
        self.span = _metres(self.start, self.end)

    @cached_property
    def _samples(self) -> Floats:
        return earth_centred(self._route.along(np.linspace(0, 1, SAMPLES)))

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import KDTree  # slow to import, and the home page does not need it

        return KDTree(self._samples)

    def distances(self, positions: Floats) -> Floats:
        """The metres to this course from each position (n, 3)."""
        to_sample, _ = self._tree.query(positions)
        half_spacing = self.length / SAMPLES / 2
        return np.asarray(to_sample - half_spacing)

    def takes_other_streets(self, other: "Course") -> bool:
        """Whether either leaves the other's streets. Merely going on for longer does not count."""
        return self._leaves(other) or other._leaves(self)

    def _leaves(self, other: "Course") -> bool:
        is_away = other.distances(self._samples_between_ends_of(other)) > MAX_STREET_WIDTH
        metres_away = np.count_nonzero(is_away) * self.length / SAMPLES
        return bool(metres_away > min(MIN_DIFFERENCE, self.length / 4))

    def _samples_between_ends_of(self, other: "Course") -> Floats:
        _, nearest = self._tree.query([other.start, other.end])
        first, last = sorted(nearest)
        if last - first < SAMPLES / 2:  # as on a round trip, whose two ends are one place
            return self._samples
        return self._samples[first : last + 1]

    def repeats(self, other: "Course") -> bool:
        """Whether this is the other course again, in either direction."""
        ends = np.array([self.start, self.end])
        other_ends = np.array([other.start, other.end])
        tolerance = max(END_TOLERANCE * other.span, MAX_STREET_WIDTH)
        ends_match = _are_near(ends, other_ends, tolerance)
        ends_are_swapped = _are_near(ends[::-1], other_ends, tolerance)
        return (ends_match or ends_are_swapped) and not self.takes_other_streets(other)

    def continues(self, other: "Course") -> bool:
        """Whether this begins where the other ends, and leads on and not back."""
        meets = _metres(other.end, self.start) < MIN_DIFFERENCE
        return meets and _metres(other.start, self.end) > max(self.span, other.span, MIN_DIFFERENCE)

    def passes_through(self, turns: Floats) -> bool:
        """Whether this course passes all the points (n, 2) of a list of turns."""
        distances = self.distances(earth_centred(turns))
        turns_missed = np.count_nonzero(distances[1:-1] > MAX_TURN_ERROR)
        return bool(distances.max() < MAX_WALK and turns_missed <= MAX_TURNS_OFF_TRACK * len(turns))


def split_alternatives(lines: Sequence[Floats]) -> list[list[Floats]]:
    """Share out lines of one name among the routes that they make, which is usually one.

    There are several if several lines each run the whole way, in the same direction, on different
    streets. Any other line then belongs to the route that it lies nearest.
    """
    if len(lines) == 1:
        return [list(lines)]
    runs = _runs(lines)
    forward, backward = _whole_runs(runs)
    if len(forward) + len(backward) > MAX_WHOLE_RUNS:
        return [list(lines)]

    courses: dict[int, Course] = {}  # each route's, by the index of its first run

    def add_new_courses(indices: list[int]) -> None:
        for index in indices:
            course = Course(runs[index])
            if all(map(course.takes_other_streets, courses.values())):
                courses[index] = course

    add_new_courses(forward)
    if len(courses) < 2:  # a way back on other streets is then the other half of a one-way pair
        return [list(lines)]
    add_new_courses(backward)

    lines_by_route = {index: list(runs[index]) for index in sorted(courses)}
    for index, run in enumerate(runs):
        if index not in courses:
            lines_by_route[_nearest_course(run, courses)].extend(run)
    return list(lines_by_route.values())


def _runs(lines: Sequence[Floats]) -> list[list[Floats]]:
    """Group the lines that follow on from each other, as a track's do after a pause."""
    runs = [[lines[0]]]
    run_start, run_end = earth_centred(lines[0][[0, -1]])
    for line in lines[1:]:
        start, end = earth_centred(line[[0, -1]])
        run_span = _metres(run_start, run_end)
        is_adjacent = _metres(run_end, start) <= MAX_GAP * (run_span + _metres(start, end))
        turns_back = _metres(run_start, end) < run_span / 2
        if is_adjacent and not turns_back:
            runs[-1].append(line)
        else:
            runs.append([line])
            run_start = start
        run_end = end
    return runs


def _whole_runs(runs: list[list[Floats]]) -> tuple[list[int], list[int]]:
    """The indices of the runs that go the whole way: in the commoner direction, and against it."""
    starts = earth_centred(np.array([run[0][0] for run in runs]))
    ends = earth_centred(np.array([run[-1][-1] for run in runs]))
    spans = np.linalg.norm(ends - starts, axis=1)
    longest = spans.argmax()
    origin, destination, span = starts[longest], ends[longest], spans[longest]
    tolerance = END_TOLERANCE * span

    # If other runs lead on beyond the longest, then none goes the whole way.
    direction = (destination - origin) / max(span, 1)
    progress = (np.concatenate([starts, ends]) - origin) @ direction
    if span < MIN_DIFFERENCE or np.ptp(progress) > span + 2 * tolerance:
        return [], []

    def runs_between(first: Floats, last: Floats) -> list[int]:
        starts_there = np.linalg.norm(starts - first, axis=1) <= tolerance
        ends_there = np.linalg.norm(ends - last, axis=1) <= tolerance
        return list(np.flatnonzero(starts_there & ends_there).tolist())

    one_way = runs_between(origin, destination)
    other_way = runs_between(destination, origin)
    if len(one_way) >= len(other_way):
        return one_way, other_way
    return other_way, one_way


def _nearest_course(run: list[Floats], courses: dict[int, Course]) -> int:
    """The key of the course to which these lines' vertices are nearest, on average."""
    vertices = earth_centred(np.concatenate(run))
    mean_distances = {key: course.distances(vertices).mean() for key, course in courses.items()}
    return min(mean_distances, key=lambda key: mean_distances[key])


def _metres(one: Floats, other: Floats) -> float:
    return float(np.linalg.norm(other - one))


def _are_near(positions: Floats, others: Floats, metres: float) -> bool:
    """Whether each position (n, 3) is within so many metres of its partner in `others`."""
    return bool((np.linalg.norm(others - positions, axis=1) <= metres).all())
