"""Random scenarios that a visitor could reach with the sidebar's sliders."""

import numpy as np

from poicore import Coverage, Power
from poicore.geo.los_angeles import paper_paths
from poicore.sandbox.draft import Draft


def slider_game(rng, paths, types, power):
    """A scenario from any position of the sidebar, with so many paths and types.

    Its curve is a power curve if `power` is true, and otherwise the coverage curve.
    """

    def slider_value(minimum, maximum):
        """A random value, which is at one of the slider's ends a fair part of the time."""
        fraction = np.clip(rng.uniform(-0.15, 1.15), 0, 1)
        return float(fraction * (maximum - minimum) + minimum)

    seed = int(rng.integers(999_999))
    draft = Draft.drawn(paper_paths(), seed).with_path_count(paths).with_type_count(types)
    draft = draft.with_max_cost(round(slider_value(0, 500)))
    if power:
        draft = draft.with_curve(Power(round(slider_value(1, 20)) / 20))
    else:
        draft = draft.with_curve(Coverage(round(slider_value(100, 20_000))))
    if rng.random() < 0.3:
        path_index = int(rng.integers(paths))
        draft = draft.with_cost(path_index, round(slider_value(0, 500)))
    if types > 1 and rng.random() < 0.5:
        type_index = int(rng.integers(types))
        draft = draft.with_share(type_index, slider_value(0, 1))
    return draft.with_top_weight(slider_value(1 / paths, 1)).scenario
