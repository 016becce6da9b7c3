"""The welfare chart's bars add up, and its labels and promise lines stay clear of each other."""

import math

import pytest

from poicore.formatting import percent
from poicore.mechanisms import DEFAULT_MECHANISMS
from poicore.sandbox.presets import preset
from poicore.studies.comparison import compare
from poicore.ui.home.verdict import describe_missed_promises
from poicore.ui.home.welfare_chart import LINE_HEIGHT_SHARE, MIN_PLOTTED_RATIO, welfare_marks
from tests.support.views import for_each_view, home_view


def heights_in(marks, column):
    """The height of each part of one column's bar, by its name."""
    return {box.name: box.height for box in marks.boxes if round(box.centre) == column}


@for_each_view
def test_each_bar_is_divided_as_its_outcome_is(case):
    _, comparison, benchmark = home_view(case)
    marks = welfare_marks(comparison, benchmark, pinned=None)
    unit = comparison.benchmark_value(benchmark)
    if unit <= 0:
        assert marks.boxes == []
        assert "no shares to show" in marks.labels[0].text
        return

    for name, outcome in comparison.outcomes.items():
        column = comparison.names.index(name)
        parts = heights_in(marks, column)
        paid_in = parts.pop("Paid in by the app", 0)
        hidden = parts.pop("Hidden from drivers", 0)
        kept = parts.pop("Kept by the app", 0)
        drawn = [hidden, kept - paid_in, sum(parts.values()) + paid_in]
        true = [outcome.withheld / unit, outcome.balance / unit, outcome.mean_payoff / unit]
        assert drawn == pytest.approx(true, abs=1e-3)

        texts = [box.text for box in marks.boxes if round(box.centre) == column]
        written = " ".join([marks.labels[column].text, *texts])
        assert percent(outcome.welfare / unit) in written
        assert percent(outcome.mean_payoff / unit) in written


@for_each_view
def test_promise_lines_are_parts_of_the_optimum_and_cross_no_label(case):
    _, comparison, benchmark = home_view(case)
    marks = welfare_marks(comparison, benchmark, pinned=None)
    optimum = comparison.ratio_of(comparison.optimum.welfare, benchmark)
    promises = dict(marks.promises)
    expected = {}
    if optimum > 0:
        air, asp = map(comparison.names.index, ["air", "asp"])
        expected = {air: optimum / 4, asp: optimum / 2}
    assert promises == pytest.approx(expected)

    low, high = marks.y_range
    line_height = 0.65 * LINE_HEIGHT_SHARE * (high - low)
    for x, bottom, text in marks.labels:
        top = bottom + line_height * (1 + text.count("<br>"))
        assert MIN_PLOTTED_RATIO <= low <= bottom
        assert top <= high
        assert not bottom <= promises.get(round(x), math.inf) <= top


def test_with_costly_detours_most_of_asps_bar_is_kept_by_the_app():
    comparison = compare([preset("dear-fuel").scenario], DEFAULT_MECHANISMS)[0]
    parts = heights_in(welfare_marks(comparison, "optimum", pinned=None), column=2)
    assert parts == pytest.approx({"Kept by the app": 0.64, "What drivers get": 0.24}, abs=0.005)


@for_each_view
def test_the_verdict_names_exactly_the_bars_that_are_below_their_promise(case):
    _, comparison, _ = home_view(case)
    sentence = describe_missed_promises(comparison)
    best = comparison.optimum.welfare
    for name, label, promise in [("air", "AIR", 1 / 4), ("asp", "ASP", 1 / 2)]:
        is_below = best > 0 and comparison.outcomes[name].welfare < (promise - 0.005) * best
        assert (label in sentence) == is_below
    if "although" in sentence:
        assert len({path.pois for path in comparison.scenario.paths}) == 1


@pytest.mark.parametrize(
    ("max_cost", "ending"),
    [(2, "meets the paper's assumptions."), (200, "because the costs are not small.")],
)
def test_a_missed_promise_says_whether_the_paper_covers_the_game(max_cost, ending):
    scenario = preset("unwilling").with_max_cost(max_cost).scenario
    sentence = describe_missed_promises(compare([scenario], DEFAULT_MECHANISMS, "worst")[0])
    assert sentence.startswith("AIR and ASP give less welfare than the paper promises")
    assert sentence.endswith(ending)
