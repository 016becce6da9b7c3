"""The frames of the home page, which browser/live.js paints while a slider is dragged."""

from dataclasses import dataclass

from poicore.sandbox.presets import DEFAULT_PRESET, preset
from poicore.sandbox.sliders import Slider, find_slider
from poicore.studies.comparison import Comparison
from poicore.ui.charts.base import Chart, Spec
from poicore.ui.frame_renderer import ComparisonsByStop, Frame
from poicore.ui.home.content import build_content
from poicore.ui.home.what_if_chart import cursor_shape, what_if_chart
from poicore.ui.live import precompute
from poicore.ui.state import Pin
from poicore.ui.view import View

# The keys of a layout that can differ from those of the chart already on the page.
_BAR_CHART_LAYOUT_KEYS = ("annotations", "shapes", "margin", "yaxis")
_WHAT_IF_LAYOUT_KEYS = ("annotations", "margin", "xaxis", "yaxis")


@dataclass(frozen=True)
class HomeRenderer:
    """The home page's `FrameRenderer`: it draws the page at any stop of a slider."""

    pin: Pin | None = None

    def names(self, view: View) -> tuple[str, ...]:
        """Return the mechanisms to solve: all those in view."""
        return view.names

    def frame(self, comparison: Comparison, view: View, with_details: bool) -> Frame:
        """Return the charts and texts at one stop: the first screen's, or all `with_details`."""
        content = build_content(comparison, view.benchmark, self.pin, with_details=with_details)
        charts = {
            name: _chart_update(chart, _BAR_CHART_LAYOUT_KEYS)
            for name, chart in content.charts.items()
        }
        return {"stamp": content.stamp, "charts": charts, "texts": content.texts}

    def for_all_frames(
        self, slider: Slider, solved: ComparisonsByStop, view: View, with_details: bool
    ) -> Frame:
        """Return the what-if chart and its cursor, but only `with_details`."""
        if not with_details:
            return {}
        chart = what_if_chart(slider, solved, view.benchmark)
        return {
            "curve": _chart_update(chart, _WHAT_IF_LAYOUT_KEYS),
            "cursor": cursor_shape(0),  # the browser moves it to each frame's value
        }


def _chart_update(chart: Chart, layout_keys: tuple[str, ...]) -> Spec:
    """Return the chart's traces, and only these keys of its layout."""
    layout = {key: chart.spec["layout"][key] for key in layout_keys}
    return {"data": chart.spec["data"], "layout": layout}


def warm_default_view() -> None:
    """Solve every stop of the default slider and scenario, before the first visitor comes."""
    slider = find_slider(preset(DEFAULT_PRESET), precompute.DEFAULT_SLIDER)
    assert slider is not None
    precompute.frames_for(slider, View(), HomeRenderer(), even_if_busy=True)
