"""Which tips of a route's pieces are its origin and its destination.

A piece is a line that is left once repeated streets are removed, and its tips are its two ends.
Tips are numbered through the pieces: 2n is the start of piece n, and 2n + 1 its end.
"""

from collections.abc import Sequence

import numpy as np

from poicore.arrays import Floats, Ints
from poicore.geo.geometry import EARTH_RADIUS, Route, earth_centred

MAX_TIP_GAP = 20  # metres between two tips that meet
MAX_DETOUR = 500  # metres that a line may go up a side street and back, without ending there
MIN_ADVANCE = np.degrees(MAX_TIP_GAP / EARTH_RADIUS)  # fewer degrees than this give no direction
TIE_DISTANCE = 1  # metres; distances that differ by less tie, so that rounding does not choose
GRAPH_NODES = 400  # spread evenly along a route, to measure distances on it


def find_ends(
    pieces: Sequence[Floats], drawn_lines: Sequence[Floats], heading: Floats | None
) -> tuple[Floats, Floats]:
    """The origin and the destination: the loose tips that lie farthest apart along the pieces.

    The pieces were cut from `drawn_lines`. The route runs in the direction of `heading`, or else as
    most of it was drawn, or else as its first piece was.
    """
    tips = _tips(pieces)
    graph = _RouteGraph(pieces)
    one, other = _farthest_tips(tips, graph, drawn_lines)
    if _runs_from(one, other, tips, graph, heading):
        return tips[one], tips[other]
    return tips[other], tips[one]


def _tips(lines: Sequence[Floats]) -> Floats:
    """The positions (2n, 2) of each line's start, and then its end."""
    return np.array([tip for line in lines for tip in (line[0], line[-1])])


class _RouteGraph:
    """Measures distances between tips: along the pieces, and straight over any gap."""

    def __init__(self, pieces: Sequence[Floats]) -> None:
        # SciPy is slow to import, and the home page does not need it.
        from scipy.sparse.csgraph import minimum_spanning_tree
        from scipy.spatial import KDTree
        from scipy.spatial.distance import cdist

        route = Route(name="", lines=tuple(pieces))
        self.route_length = route.length
        nodes = earth_centred(route.along(np.linspace(0, 1, GRAPH_NODES)))
        distances = cdist(nodes, nodes) + 1e-3  # never 0, which in a graph means no edge
        adjacent = distances < 1.5 * self.route_length / GRAPH_NODES  # about one spacing apart
        spanning = minimum_spanning_tree(distances).toarray() > 0  # these edges bridge the gaps
        self._edges = np.where(adjacent | spanning, distances, 0)
        self._distance_to_node, self._node = KDTree(nodes).query(earth_centred(_tips(pieces)))

    def distances_from(self, tip: int) -> Floats:
        """The metres from one tip to each tip."""
        from scipy.sparse.csgraph import dijkstra

        to_each_node = dijkstra(self._edges, directed=False, indices=self._node[tip])
        return np.asarray(to_each_node[self._node] + self._distance_to_node)


def _farthest_tips(
    tips: Floats, graph: _RouteGraph, drawn_lines: Sequence[Floats]
) -> tuple[int, int]:
    """The numbers of the two loose tips that lie farthest apart, in no particular order."""
    from scipy.spatial import KDTree

    loose = _loose_tips(tips)
    if len(loose) == 2:
        return loose[0], loose[1]

    # A tip at which no drawn line ends is where one turned back or met another, so it scores less.
    drawn_tips = KDTree(earth_centred(_tips(drawn_lines)))
    distance_to_drawn_tip, _ = drawn_tips.query(earth_centred(tips[loose]))
    detour = min(MAX_DETOUR, graph.route_length / 4)
    penalty = np.where(distance_to_drawn_tip > MAX_TIP_GAP, detour, 0)

    def farthest_from(tip: int) -> int:
        scores = graph.distances_from(tip)[loose] - penalty
        first_of_the_best = np.argmax(scores >= scores.max() - TIE_DISTANCE)
        return int(loose[first_of_the_best])

    one = farthest_from(loose[0])
    return one, farthest_from(one)


def _loose_tips(tips: Floats) -> Ints:
    """The numbers of the tips that meet no other piece's, or of all if under two are loose."""
    from scipy.spatial import KDTree

    positions = earth_centred(tips)
    # Three neighbours, since the nearest two may be the tip itself and its piece's other tip.
    gaps, neighbours = KDTree(positions).query(positions, k=min(3, len(tips)))
    piece = np.arange(len(tips)) // 2
    meets_another_piece = (gaps < MAX_TIP_GAP) & (piece[neighbours] != piece[:, None])
    loose = np.flatnonzero(~meets_another_piece.any(axis=1))
    return loose if len(loose) > 1 else np.arange(len(tips))


def _runs_from(
    start: int, end: int, tips: Floats, graph: _RouteGraph, heading: Floats | None
) -> bool:
    """Whether the route runs from the tip `start` to the tip `end`, and not the other way."""
    axis = tips[end] - tips[start]
    drawn_direction = (tips[1::2] - tips[::2]).sum(axis=0)  # each piece's end, less its start
    for direction in (heading, drawn_direction):
        if direction is not None and abs(direction @ axis) > MIN_ADVANCE * np.linalg.norm(axis):
            return bool(direction @ axis > 0)

    # Neither tells, so follow the first piece that makes headway toward either tip.
    progress = graph.distances_from(start) - graph.distances_from(end)
    progress_by_piece = progress[1::2] - progress[::2]
    first_with_headway = np.argmax(np.abs(progress_by_piece) > MAX_TIP_GAP)
    return bool(progress_by_piece[first_with_headway] >= 0)
