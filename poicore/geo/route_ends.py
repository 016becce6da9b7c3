"""Which tips of a route's pieces are its origin and its destination."""

from collections.abc import Sequence

import numpy as np

from poicore.arrays import Floats, Ints
from poicore.geo.geometry import EARTH_RADIUS, Route, earth_centred

TOUCHING = 20  # metres between two tips that meet
SHORT_TURN = 500  # metres that a line may go up a side street and back, without ending there
TIE = np.degrees(TOUCHING / EARTH_RADIUS)  # a lead of fewer degrees gives no direction
MARKERS = 400  # spread along a route, to measure distances on it


def ends_of(
    pieces: Sequence[Floats], drawn: Sequence[Floats], heading: Floats | None
) -> tuple[Floats, Floats]:
    """The origin and the destination: the loose tips that lie farthest apart along the pieces.

    `drawn` are the lines that the pieces were cut from. The route runs as `heading` does, or else
    as most of it was drawn, or else as its first piece was.
    """
    from scipy.spatial import KDTree  # slow to import, and the home page does not need it

    tips = _tips(pieces)
    streets = _Streets(pieces)
    loose = _loose(tips)
    # A tip at which no drawn line ends is where one turned back, or met another.
    turns = KDTree(earth_centred(_tips(drawn))).query(earth_centred(tips[loose]))[0] > TOUCHING
    handicap = np.where(turns, min(SHORT_TURN, streets.length / 4), 0)

    def farthest(tip: int) -> int:
        scores = streets.distances(tip)[loose] - handicap
        # The first of those within a metre, so that rounding does not choose.
        return int(loose[np.argmax(scores >= scores.max() - 1)])

    one, other = loose[:2]
    if len(loose) > 2:
        one = farthest(loose[0])
        other = farthest(one)
    axis = tips[other] - tips[one]
    as_drawn = (tips[1::2] - tips[::2]).sum(axis=0)
    for direction in (heading, as_drawn):
        if direction is not None and abs(direction @ axis) > TIE * np.linalg.norm(axis):
            return (tips[one], tips[other]) if direction @ axis > 0 else (tips[other], tips[one])
    progress = streets.distances(one) - streets.distances(other)
    advances = progress[1::2] - progress[::2]
    first = advances[np.argmax(np.abs(advances) > TOUCHING)]
    return (tips[one], tips[other]) if first >= 0 else (tips[other], tips[one])


def _tips(lines: Sequence[Floats]) -> Floats:
    """Each line's start, and then its end."""
    return np.array([tip for line in lines for tip in (line[0], line[-1])])


def _loose(tips: Floats) -> Ints:
    """The tips that meet no other piece's; all of them if fewer than two are so."""
    from scipy.spatial import KDTree

    spots = earth_centred(tips)
    gaps, nearest = KDTree(spots).query(spots, k=min(3, len(tips)))
    piece = np.arange(len(tips)) // 2
    touching = (gaps < TOUCHING) & (piece[nearest] != piece[:, None])
    loose = np.flatnonzero(~touching.any(axis=1))
    return loose if len(loose) > 1 else np.arange(len(tips))


class _Streets:
    """Distances between the tips of pieces, along the pieces and straight over any gap."""

    def __init__(self, pieces: Sequence[Floats]) -> None:
        from scipy.sparse.csgraph import minimum_spanning_tree
        from scipy.spatial import KDTree
        from scipy.spatial.distance import cdist

        route = Route("", tuple(pieces))
        self.length = route.length
        markers = earth_centred(route.along(np.linspace(0, 1, MARKERS)))
        apart = cdist(markers, markers) + 1e-3  # in a graph, 0 means no link
        neighbours = apart < 1.5 * self.length / MARKERS
        bridges = minimum_spanning_tree(apart).toarray() > 0
        self._links = np.where(neighbours | bridges, apart, 0)
        self._offset, self._marker = KDTree(markers).query(earth_centred(_tips(pieces)))

    def distances(self, tip: int) -> Floats:
        """Metres from one tip to each."""
        from scipy.sparse.csgraph import dijkstra

        along = dijkstra(self._links, directed=False, indices=self._marker[tip])
        return np.asarray(along[self._marker] + self._offset)
