"""Where the welfare chart puts its promise lines and its labels."""

import math

import pytest

from poicore.ui.home.welfare_chart import LINE_HEIGHT_SHARE
from poicore.ui.home.welfare_labels import MIN_PLOTTED_RATIO
from tests.support.views import for_each_seed, random_home_view

AIR_COLUMN = 1
ASP_COLUMN = 2


def promise_heights(spec):
    """The height of each promise line, by its column."""
    return {round((line["x0"] + line["x1"]) / 2): line["y0"] for line in spec["layout"]["shapes"]}


def bar_labels(spec):
    """The x, bottom and text of each label, above a bar or inside one."""
    top_labels = spec["data"][2]
    labels = list(zip(top_labels["x"], top_labels["y"], top_labels["text"], strict=True))
    for annotation in spec["layout"]["annotations"][1:]:  # the first is the legend
        labels.append((annotation["x"], annotation["y"], annotation["text"]))
    return labels


@for_each_seed
def test_promise_lines_are_parts_of_the_optimum_and_cross_no_label(seed):
    _, comparison, benchmark, content = random_home_view(seed)
    spec = content.charts["welfare"].spec
    optimum = comparison.ratio_of(comparison.optimum.welfare, benchmark)
    promises = promise_heights(spec)
    if optimum > 0:
        assert promises == pytest.approx({AIR_COLUMN: optimum / 4, ASP_COLUMN: optimum / 2})
    else:
        assert promises == {}

    low, high = spec["layout"]["yaxis"]["range"]
    line_height = 0.65 * LINE_HEIGHT_SHARE * (high - low)
    labels = bar_labels(spec)
    for x, bottom, text in labels:
        top = bottom + line_height * (1 + text.count("<br>"))
        assert MIN_PLOTTED_RATIO <= low <= bottom
        assert top <= high
        assert not bottom <= promises.get(round(x), math.inf) <= top
        for other_x, other_bottom, _ in labels:
            assert not (other_x == x and bottom < other_bottom < top)
