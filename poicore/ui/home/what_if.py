"""The home page's last section: the chart of the slider last moved, or an offer to solve it."""

from weakref import WeakKeyDictionary

import streamlit as st

from poicore.sandbox.draft import Draft
from poicore.ui import server_load, state
from poicore.ui.charts import display
from poicore.ui.charts.base import Chart
from poicore.ui.home.live import HomeRenderer
from poicore.ui.home.what_if_chart import cursor_shape, what_if_chart
from poicore.ui.live import drag, precompute

_SOLVE_ANYWAY_KEY = "insist"
# A slider's chart is built once, and lasts as long as its frames do.
_chart_cache: WeakKeyDictionary[precompute.SliderFrames, Chart] = WeakKeyDictionary()


def draw(draft: Draft, applied_edit: int, stamp: str, solve_seconds: float, caption: str) -> None:
    """Draw the chart of the slider last moved, and mount the script that follows the next drag.

    `applied_edit` is the number of the browser's last edit that the page shows, `stamp` is that of
    the page's content, and `solve_seconds` is what solving its scenario took.
    """
    visit = state.visit()
    renderer = HomeRenderer(visit.pin)
    slider = drag.last_moved_slider(draft)
    solve_anyway = bool(st.session_state.get(_SOLVE_ANYWAY_KEY))
    is_slow = solve_seconds > precompute.SLOW_GAME_SECONDS
    # This drag is over, so a server with other visitors keeps its time for a slider being held.
    if solve_anyway or (server_load.is_quiet() and not is_slow):
        frames = precompute.frames_for(slider, visit.view, renderer, solve_anyway)
    else:
        frames = precompute.cached_frames(slider, visit.view, renderer)

    drag.follow(draft, slider, applied_edit, renderer, stamp, solve_seconds)
    if not frames:
        _offer_to_solve(is_slow)
        return
    if frames not in _chart_cache:
        _chart_cache[frames] = what_if_chart(slider, frames.solved, visit.view.benchmark)
    cursor = cursor_shape(slider.value)
    chart = _chart_cache[frames].with_layout(editrevision=stamp, shapes=[cursor])
    display.show_chart(chart, "what-if", caption)


def _offer_to_solve(is_slow: bool) -> None:
    """Draw a button that says why the slider's stops are not solved, and solves them if pressed."""
    reason = "This game is slow to solve" if is_slow else "The server is busy"
    st.button(
        f"{reason}, so the charts may redraw only when you let go of a slider. "
        "**Solve every stop of this one anyway**",
        key=_SOLVE_ANYWAY_KEY,
    )
