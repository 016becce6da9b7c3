"""The heights of the home page's bars, to hold the frames of a drag to."""

import pytest

from poicore.sandbox.presets import DEFAULT_PRESET, preset
from poicore.studies.comparison import compare
from poicore.ui.home.content import build_content
from poicore.ui.view import View

CITY = preset(DEFAULT_PRESET)


def expected_heights(draft, which="typical"):
    """The heights, to within rounding, that the home page's bars must have for this draft."""
    comparison = compare([draft.scenario], View().names, which)[0]
    content = build_content(comparison, "optimum", None)
    charts = [chart.spec["data"] for chart in content.charts.values()]
    return pytest.approx(bar_heights(charts), abs=2e-6)


def bar_heights(charts):
    """Every y of the first two charts, each of which is a list of Plotly traces."""
    values = []
    for traces in charts[:2]:
        for trace in traces:
            values += trace["y"]
    return values
