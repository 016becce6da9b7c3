"""Distances from points to a route, by brute force."""

import numpy as np

from poicore.geo.geometry import earth_centred


def distance_to(route, points):
    """The metres from each position to the route, to within a few metres."""
    samples = earth_centred(route.along(np.linspace(0, 1, 4000)))
    return np.array(
        [np.linalg.norm(samples - point, axis=1).min() for point in earth_centred(points)]
    )
