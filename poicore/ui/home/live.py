"""The frames of the home page, which browser/live.js paints while a slider is dragged.

A frame holds only numbers and sentences. The browser draws the bars and the roads from them.
"""

from dataclasses import dataclass

from poicore.sandbox.presets import DEFAULT_PRESET, preset
from poicore.sandbox.sliders import Slider, find_slider
from poicore.studies.comparison import Benchmark, Comparison
from poicore.ui.frame_renderer import ComparisonsByStop, Frame
from poicore.ui.home.details import details_html
from poicore.ui.home.flows_chart import flow_marks
from poicore.ui.home.roads import roads_picture
from poicore.ui.home.still_flows import explain_still_flows
from poicore.ui.home.verdict import verdict_html
from poicore.ui.home.welfare_chart import welfare_marks
from poicore.ui.home.what_if_chart import what_if_chart
from poicore.ui.live import precompute
from poicore.ui.live.shared_frames import fingerprint
from poicore.ui.state import Pin
from poicore.ui.view import View

# The keys of the what-if chart's layout that differ from one slider to another.
_WHAT_IF_LAYOUT_KEYS = ("annotations", "margin", "xaxis", "yaxis")


def stamp_of(
    comparison: Comparison, benchmark: Benchmark, pin: Pin | None, highlighted: str | None = None
) -> str:
    """Return a text that is equal for pages that look the same, so the browser need not redraw."""
    return fingerprint(
        comparison.scenario, comparison.names, comparison.which, benchmark, pin, highlighted
    )


@dataclass(frozen=True)
class HomeRenderer:
    """The home page's `FrameRenderer`: it describes the page at any stop of a slider."""

    pin: Pin | None = None

    def names(self, view: View) -> tuple[str, ...]:
        """Return the mechanisms to solve: all those in view."""
        return view.names

    def frame(self, comparison: Comparison, view: View, with_details: bool) -> Frame:
        """Return the marks and texts at one stop: the first screen's, or all `with_details`."""
        pinned = self.pin.comparison if self.pin else None
        column_count = len(comparison.names) + 1
        charts = {
            "flows": flow_marks(comparison, pinned).to_frame(column_count),
            "welfare": welfare_marks(comparison, view.benchmark, pinned).to_frame(column_count),
        }
        texts = {
            "roads": roads_picture(comparison),
            "verdict": verdict_html(comparison, view.benchmark, self.pin),
        }
        if with_details:
            texts["details"] = details_html(comparison)
        stamp = stamp_of(comparison, view.benchmark, self.pin)
        return {"stamp": stamp, "charts": charts, "texts": texts}

    def for_all_frames(
        self, slider: Slider, solved: ComparisonsByStop, view: View, with_details: bool
    ) -> Frame:
        """Return the slider's what-if chart, and the sentences on what it cannot move."""
        spec = what_if_chart(slider, solved, view.benchmark).spec
        layout = {key: spec["layout"][key] for key in _WHAT_IF_LAYOUT_KEYS}
        return {
            "curve": {"data": spec["data"], "layout": layout, "scale": slider.scale},
            "texts": {"still": explain_still_flows(slider, view.which)},
        }


def warm_default_view() -> None:
    """Solve every stop of the default slider and scenario, before the first visitor comes."""
    slider = find_slider(preset(DEFAULT_PRESET), precompute.DEFAULT_SLIDER)
    assert slider is not None
    precompute.frames_for(slider, View(), HomeRenderer(), even_if_busy=True)
