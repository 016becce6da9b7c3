"""From lines as people draw them to routes: each street once, from origin to destination."""

from collections.abc import Mapping, Sequence

import numpy as np

from poicore.arrays import Floats
from poicore.errors import InputError, quoted
from poicore.files.notes import Caution
from poicore.geo.geometry import EARTH_RADIUS, Route
from poicore.geo.route_ends import find_ends
from poicore.geo.route_repeats import without_repeats
from poicore.geo.stretches import MAX_STREET_WIDTH, Stretches

SAMPLE_LENGTH = 10  # metres of line that are compared at a time, in the search for repeats
MAX_TOTAL_SAMPLES = 120_000  # over all routes; samples are made longer to keep to it
MAX_TOTAL_VERTICES = 120_000  # over all routes; lines are simplified to keep to it
SIMPLIFY_TOLERANCES = (1, 3, 10, 30)  # metres, tried in turn
SEGMENTS_PER_CHUNK = 1000  # simplifying can take time that goes as the square of a line's size
MIN_NOTED_OVERLAP = 200  # metres of repeated or shared street that are worth a note
MAX_QUIET_SHARE = 0.25  # of a route; if more of it is shared, its count of PoIs needs a caution

LinesByName = Mapping[str, Sequence[Floats]]  # each route's lines, each of positions (n, 2)


def trace_routes(drawn: LinesByName) -> tuple[tuple[Route, ...], list[str]]:
    """The routes that the drawn lines make, and notes for the user on how they were read.

    The notes tell of streets that routes repeat or share.
    """
    notes = []
    drawn_lengths = {name: Route(name, tuple(lines)).length for name, lines in drawn.items()}
    sample_length = max(SAMPLE_LENGTH, sum(drawn_lengths.values()) / MAX_TOTAL_SAMPLES)
    routes: list[Route] = []
    for name, lines in drawn.items():
        if drawn_lengths[name] == 0:
            raise InputError(f"route {quoted(name)} has no length: its positions are all the same")
        heading = None
        if routes:  # every route runs the same way as the first
            origin, destination = routes[0].ends
            heading = destination - origin
        pieces = without_repeats(lines, sample_length)
        route = _join_pieces(name, pieces, find_ends(pieces, lines, heading))
        routes.append(route)
        repeated = drawn_lengths[name] - route.length
        if repeated > MIN_NOTED_OVERLAP:
            notes.append(
                f"{quoted(name)} goes over {repeated / 1000:,.1f} km of its own streets a second "
                "time. They count once in its length."
            )
    return tuple(routes), notes + _shared_street_notes(routes)


def simplify_if_too_detailed(drawn: list[list[Floats]]) -> tuple[list[list[Floats]], list[str]]:
    """Each route's lines, with at most `MAX_TOTAL_VERTICES` vertices, and a note if any went."""
    if _count_vertices(drawn) <= MAX_TOTAL_VERTICES:
        return drawn, []
    for metres in SIMPLIFY_TOLERANCES:
        drawn = [[_simplify_line(line, metres) for line in lines] for lines in drawn]
        if _count_vertices(drawn) <= MAX_TOTAL_VERTICES:
            note = f"The paths have very many points, and were smoothed to within {metres} m."
            return drawn, [note]
    raise InputError(f"the routes turn more than {MAX_TOTAL_VERTICES:,} times, which no streets do")


def _count_vertices(drawn: list[list[Floats]]) -> int:
    return sum(len(line) for lines in drawn for line in lines)


def _simplify_line(line: Floats, metres: float) -> Floats:
    """A line with fewer vertices, which stays within so many metres of this one."""
    import shapely  # slow to import, and most pages have no use for it

    tolerance = np.degrees(metres / EARTH_RADIUS)
    parts = []
    for start in range(0, len(line) - 1, SEGMENTS_PER_CHUNK):
        chunk = shapely.linestrings(line[start : start + SEGMENTS_PER_CHUNK + 1])
        simplified = shapely.simplify(chunk, tolerance, preserve_topology=False)
        parts.append(shapely.get_coordinates(simplified)[:-1])  # the next chunk starts at its end
    parts.append(line[-1:])
    return np.concatenate(parts)


def _join_pieces(name: str, pieces: list[Floats], ends: tuple[Floats, Floats]) -> Route:
    """A route of these pieces, merged where they meet, and running from origin to destination."""
    import shapely  # slow to import, and most pages have no use for it

    if len(pieces) > 1:
        linestrings = [shapely.linestrings(piece) for piece in pieces]
        merged = shapely.line_merge(shapely.multilinestrings(linestrings))
        pieces = [shapely.get_coordinates(part) for part in shapely.get_parts(merged)]
    origin, destination = ends
    forward = destination - origin
    lines = []
    for piece in pieces:
        runs_forward = (piece[-1] - piece[0]) @ forward >= 0
        lines.append(piece if runs_forward else piece[::-1])
    lines.sort(key=lambda line: float(line[0] @ forward))
    return Route(name, tuple(lines), given_ends=ends)


def _shared_street_notes(routes: Sequence[Route]) -> list[str]:
    """A note on each route that runs along an earlier one's street."""
    stretches = Stretches(routes)
    notes = []
    for index, route in enumerate(routes[1:], start=1):
        shared = (stretches.route_index == index) & (stretches.owner < index)
        metres_by_owner = np.bincount(
            stretches.owner[shared], weights=stretches.lengths[shared], minlength=index
        )
        metres = metres_by_owner.sum()
        if metres > MIN_NOTED_OVERLAP:
            owners = quoted(routes[int(metres_by_owner.argmax())].name)
            if np.count_nonzero(metres_by_owner > MAX_STREET_WIDTH) > 1:
                owners += " and others"
            note = (
                f"{quoted(route.name)} shares {metres / 1000:,.1f} km of street with "
                f"{owners}. A PoI there counts only for the path that is listed first."
            )
            is_large_part = metres > MAX_QUIET_SHARE * route.length
            notes.append(Caution(note) if is_large_part else note)
    return notes
