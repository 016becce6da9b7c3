import math

import pytest

from poicore.ui.charts.comparison import FLOOR, LINE
from tests.support.views import drawn, each_game


@each_game
def test_promise_lines_are_parts_of_the_optimum_and_cross_no_label(seed):
    _, comparison, benchmark, result = drawn(seed)
    data, layout = result.charts["welfare"].spec.values()
    optimum = comparison.ratio_of(comparison.optimum.welfare, benchmark)
    lines = {round(line["x0"] + 0.47): line["y0"] for line in layout["shapes"]}
    assert lines == (pytest.approx({1: optimum / 4, 2: optimum / 2}) if optimum > 0 else {})
    low, high = layout["yaxis"]["range"]
    labels = list(zip(data[2]["x"], data[2]["y"], data[2]["text"], strict=True))
    labels += [(tag["x"], tag["y"], tag["text"]) for tag in layout["annotations"][1:]]
    for x, foot, text in labels:
        top = foot + 0.65 * LINE * (high - low) * (1 + text.count("<br>"))
        assert FLOOR <= low <= foot and top <= high
        assert not foot <= lines.get(round(x), math.inf) <= top
        assert not any(at == x and foot < other < top for at, other, _ in labels)
