"""From lines as people draw them to routes: each street once, from origin to destination."""

import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from poicore.arrays import Floats
from poicore.errors import InputError, quoted
from poicore.geo.geometry import EARTH_RADIUS, PARALLEL, SAME_STREET, Route, Stretches
from poicore.geo.route_ends import ends_of

STEP = 10  # metres between the samples that are compared
MAX_SAMPLES = MAX_VERTICES = 120_000  # over all routes
TOLERANCES = (1, 3, 10, 30)  # metres, tried in turn on routes with more vertices than that
WORTH_SAYING = 200  # metres


def trace_routes(drawn: Mapping[str, Sequence[Floats]]) -> tuple[tuple[Route, ...], list[str]]:
    """The routes, and notes on what was counted once and on the streets that they share."""
    drawn, notes = _simplified(drawn)
    lengths = {name: Route(name, tuple(lines)).length for name, lines in drawn.items()}
    step, routes = max(STEP, sum(lengths.values()) / MAX_SAMPLES), list[Route]()
    for name, lines in drawn.items():
        if not lengths[name]:
            raise InputError(f"route {quoted(name)} has no length: its positions are all the same")
        heading = np.subtract(*routes[0].ends[::-1]) if routes else None
        pieces = _without_repeats(lines, step)
        routes.append(_joined(name, pieces, ends_of(pieces, lines, heading)))
        if (twice := lengths[name] - routes[-1].length) > WORTH_SAYING:
            notes.append(
                f"{quoted(name)} runs over itself for {twice / 1000:,.1f} km, which counts once."
            )
    return tuple(routes), notes + shared_streets(routes)


def _metres(points: Floats, near: Floats) -> Floats:
    """North and east of a nearby point."""
    return np.radians(points - near) * EARTH_RADIUS * (1, np.cos(np.radians(near[0])))


def _simplified(
    drawn: Mapping[str, Sequence[Floats]],
) -> tuple[Mapping[str, Sequence[Floats]], list[str]]:
    def size(routes: Mapping[str, Sequence[Floats]]) -> int:
        return sum(len(line) for lines in routes.values() for line in lines)

    if size(drawn) <= MAX_VERTICES:
        return drawn, []
    import shapely  # slow to import, and most pages have no use for it

    def simpler(line: Floats, metres: float) -> Floats:
        # In parts, since the method's time can go as the square of a line's length.
        parts = (shapely.linestrings(line[at : at + 1001]) for at in range(0, len(line) - 1, 1000))
        tolerance = np.degrees(metres / EARTH_RADIUS)
        smoothed = (shapely.simplify(part, tolerance, preserve_topology=False) for part in parts)
        kept = [shapely.get_coordinates(part)[:-1] for part in smoothed]
        return np.concatenate([*kept, line[-1:]])

    for metres in TOLERANCES:
        drawn = {name: [simpler(line, metres) for line in lines] for name, lines in drawn.items()}
        if size(drawn) <= MAX_VERTICES:
            return drawn, [
                f"The routes have very many points, and were smoothed to within {metres} m."
            ]
    raise InputError(f"the routes turn more than {MAX_VERTICES:,} times, which no streets do")


def _without_repeats(lines: Sequence[Floats], step: float) -> list[Floats]:
    """The parts of the lines that do not run beside an earlier part, in either direction."""
    near, size = lines[0][0], SAME_STREET + step
    # By square of the ground: the middle, direction and half length of the samples kept there.
    seen: defaultdict[tuple[int, int], list[tuple[float, ...]]] = defaultdict(list)

    def is_new(x: float, y: float, dx: float, dy: float, half: float) -> bool:
        column, row = int(x // size), int(y // size)
        for square in itertools.product((column, column - 1, column + 1), (row, row - 1, row + 1)):
            for px, py, qx, qy, reach in seen.get(square, ()):
                along, aside = (x - px) * qx + (y - py) * qy, (x - px) * qy - (y - py) * qx
                if (
                    abs(along) <= reach + 1e-6
                    and abs(aside) < SAME_STREET
                    and abs(dx * qx + dy * qy) > PARALLEL
                ):
                    return False
        seen[column, row].append((x, y, dx, dy, half))
        return True

    pieces = []
    for line in lines:
        lengths = np.linalg.norm(np.diff(_metres(line, near), axis=0), axis=1)
        cuts = np.ceil(lengths / step).astype(int)
        if not cuts.any():
            continue
        # Positions along the line, in vertices: whole numbers are its own.
        marks = np.concatenate(
            [*(at + np.arange(n) / n for at, n in enumerate(cuts) if n), [len(cuts)]]
        )
        points = np.column_stack([np.interp(marks, np.arange(len(line)), axis) for axis in line.T])
        flat = _metres(points, near)
        strides = np.diff(flat, axis=0)
        halves = np.maximum(np.linalg.norm(strides, axis=1, keepdims=True) / 2, 1e-9)
        samples = np.hstack([flat[:-1] + strides / 2, strides / halves / 2, halves])
        new = np.array([is_new(*sample.tolist()) for sample in samples])
        runs = np.flatnonzero(np.diff(new, prepend=False, append=False)).reshape(-1, 2)
        for start, end in runs:
            # The outside of a bend leaves a sliver between two repeated stretches.
            if start > 0 and end < len(new) and 2 * halves[start:end].sum() < SAME_STREET:
                continue
            corners = marks[start : end + 1] % 1 == 0
            corners[[0, -1]] = True
            pieces.append(points[start : end + 1][corners])
    return pieces


def _joined(name: str, pieces: list[Floats], ends: tuple[Floats, Floats]) -> Route:
    """The pieces end to end, running from the origin to the destination."""
    import shapely

    if len(pieces) > 1:
        merged = shapely.line_merge(
            shapely.multilinestrings(list(map(shapely.linestrings, pieces)))
        )
        pieces = [shapely.get_coordinates(part) for part in shapely.get_parts(merged)]
    origin, destination = ends
    forward = destination - origin
    lines = [piece if (piece[-1] - piece[0]) @ forward >= 0 else piece[::-1] for piece in pieces]
    lines.sort(key=lambda line: float(line[0] @ forward))
    return Route(name, tuple(lines), (origin, destination))


def shared_streets(routes: Sequence[Route]) -> list[str]:
    """A note on each route that runs along an earlier one's street."""
    stretches = Stretches(routes)
    notes = []
    for at, route in enumerate(routes[1:], 1):
        shared = (stretches.route == at) & (stretches.owner < at)
        metres = np.bincount(stretches.owner[shared], stretches.lengths[shared], at)
        if metres.sum() > WORTH_SAYING:
            first = quoted(routes[int(metres.argmax())].name)
            others = " and others" if np.count_nonzero(metres > SAME_STREET) > 1 else ""
            notes.append(
                f"{quoted(route.name)} shares {metres.sum() / 1000:,.1f} km of street with "
                f"{first}{others}. A PoI there counts only for the route that is listed first."
            )
    return notes
