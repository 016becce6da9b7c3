import numpy as np

from poicore import Coverage, Power
from poicore.geo.los_angeles import paper_paths
from poicore.sandbox.draft import Draft


def slider_game(random, paths, types, power):
    """Any position of the sidebar, with each slider at one of its ends a fair part of the time."""

    def position(least, greatest):
        return float(np.clip(random.uniform(-0.15, 1.15), 0, 1) * (greatest - least) + least)

    draft = Draft.drawn(paper_paths(), int(random.integers(999_999)))
    draft = (
        draft.with_path_count(paths).with_type_count(types).with_max_cost(round(position(0, 500)))
    )
    draft = draft.with_curve(
        Power(round(position(1, 20)) / 20) if power else Coverage(round(position(100, 20_000)))
    )
    if random.random() < 0.3:
        draft = draft.with_cost(int(random.integers(paths)), round(position(0, 500)))
    if types > 1 and random.random() < 0.5:
        draft = draft.with_share(int(random.integers(types)), position(0, 1))
    return draft.with_top_weight(position(1 / paths, 1)).scenario
