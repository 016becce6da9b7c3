"""The home page's what-if section: the chart of the slider last moved, or an offer to solve it."""

import streamlit as st

from poicore.sandbox.sliders import Slider
from poicore.ui import server_load, state
from poicore.ui.charts import display
from poicore.ui.home.live import HomeRenderer
from poicore.ui.home.what_if_chart import cursor_shape, what_if_chart
from poicore.ui.live import precompute

_SOLVE_ANYWAY_KEY = "insist"


def draw(
    slider: Slider, renderer: HomeRenderer, stamp: str, solve_seconds: float, caption: str
) -> None:
    """Draw the chart of this slider's stops, if there is time to solve them.

    `stamp` is that of the page's result, and `solve_seconds` is what solving its scenario took.
    """
    visit = state.visit()
    solve_anyway = bool(st.session_state.get(_SOLVE_ANYWAY_KEY))
    is_slow = solve_seconds > precompute.SLOW_GAME_SECONDS
    # This drag is over, so a server with other visitors keeps its time for a slider being held.
    if solve_anyway or (server_load.is_quiet() and not is_slow):
        frames = precompute.frames_for(slider, visit.view, renderer, solve_anyway)
    else:
        frames = precompute.cached_frames(slider, visit.view, renderer)

    if not frames:
        _offer_to_solve(is_slow)
        return
    chart = what_if_chart(slider, frames.solved, visit.view.benchmark)
    cursor = cursor_shape(slider.scale * slider.value)
    chart = chart.with_layout(editrevision=stamp, shapes=[cursor])
    display.show_chart(chart, "what-if", caption, plain_csv_button=True)


def _offer_to_solve(is_slow: bool) -> None:
    """Draw a button that says why the slider's stops are not solved, and solves them if pressed."""
    reason = "This game is slow to solve" if is_slow else "The server is busy"
    st.button(
        f"{reason}, so the charts may redraw only when you let go of a slider. "
        "**Show what happens at every value of this slider**",
        key=_SOLVE_ANYWAY_KEY,
    )
