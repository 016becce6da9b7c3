"""The parts of the sandbox that browser/live.js moves during a drag."""

from dataclasses import dataclass, replace
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import DEFAULT_PRESET, preset
from poicore.sandbox.sliders import Slider, find_slider
from poicore.studies.comparison import Comparison
from poicore.ui import server_load, state
from poicore.ui.charts import display
from poicore.ui.charts.base import Chart, Spec
from poicore.ui.home.content import HomeContent, build_content
from poicore.ui.home.what_if import cursor_at, what_if_chart
from poicore.ui.live import drag, precompute
from poicore.ui.state import ComparisonsByStop, Frame, Pin, View

_MOVING = ("annotations", "shapes", "margin", "yaxis")  # all that differs between frames' layouts
_curves: WeakKeyDictionary[precompute.SliderFrames, Chart] = WeakKeyDictionary()


@dataclass(frozen=True)
class HomeRenderer:
    pin: Pin | None = None

    def names(self, view: View) -> tuple[str, ...]:
        return view.names

    def frame(self, comparison: Comparison, view: View, whole: bool) -> Frame:
        drawn = build_content(comparison, view.benchmark, self.pin, whole=whole)
        charts = {name: _parts(chart, _MOVING) for name, chart in drawn.charts.items()}
        return {"stamp": drawn.stamp, "charts": charts, "texts": drawn.texts}

    def for_all_frames(
        self, slider: Slider, solved: ComparisonsByStop, view: View, whole: bool
    ) -> Frame:
        if not whole:
            return {}
        curve = what_if_chart(slider, solved, view.benchmark)
        return {
            "curve": _parts(curve, ("annotations", "margin", "xaxis", "yaxis")),
            "cursor": cursor_at(0)["shapes"][0],
        }


def _parts(chart: Chart, keys: tuple[str, ...]) -> Spec:
    return {"data": chart.spec["data"], "layout": {key: chart.spec["layout"][key] for key in keys}}


def _with_layout(chart: Chart, **changes: Any) -> Chart:
    return replace(chart, spec={**chart.spec, "layout": chart.spec["layout"] | changes})


def chart(shown: HomeContent, name: str, about: str) -> None:
    # The stamp rides in a field that Plotly ignores. `meta` would make "%{x}" in a name vanish.
    display.show_chart(_with_layout(shown.charts[name], editrevision=shown.stamp), name, about)


def text(shown: HomeContent, name: str) -> None:
    drag.replaceable_text(name, shown.texts[name], shown.stamp)


def what_if(draft: Draft, applied: int, stamp: str, seconds: float, about: str) -> None:
    """The curve of the slider last moved, and the script that follows the next one."""
    visit = state.visit()
    renderer = HomeRenderer(visit.pin)
    slider = drag.last_moved(draft)
    insist = bool(st.session_state.get("insist"))
    slow = seconds > precompute.SLOW_GAME_SECONDS
    # The drag is over, so among others the time is better kept for a slider that is in hand.
    if insist or (server_load.is_quiet() and not slow):
        stops = precompute.frames_for(slider, visit.view, renderer, insist)
    else:
        stops = precompute.cached_frames(slider, visit.view, renderer)

    drag.follow(draft, slider, applied, renderer, stamp, seconds)
    if stops:
        if stops not in _curves:
            _curves[stops] = what_if_chart(slider, stops.solved, visit.view.benchmark)
        marked = _with_layout(_curves[stops], editrevision=stamp, **cursor_at(slider.value))
        display.show_chart(marked, "what-if", about)
    else:
        reason = "This game is slow to solve" if slow else "The server is busy"
        st.button(
            f"{reason}, so the charts may redraw only when you let go of a slider. "
            "**Solve every stop of this one anyway**",
            key="insist",
        )


def warm_default_view() -> None:
    """Solve what the first visitor will see, before they come."""
    slider = find_slider(preset(DEFAULT_PRESET), precompute.DEFAULT_SLIDER)
    assert slider is not None
    precompute.frames_for(slider, View(), HomeRenderer(), insist=True)
