"""The parts of the sandbox that browser/live.js moves during a drag."""

from dataclasses import replace
from typing import Any

import streamlit as st

from poicore.sandbox.draft import Draft
from poicore.ui import browser, state
from poicore.ui.charts import display
from poicore.ui.charts.base import Chart
from poicore.ui.home import ahead
from poicore.ui.home.picture import Picture
from poicore.ui.home.what_if import cursor_at

KEY = "live"


def _with_layout(chart: Chart, **changes: Any) -> Chart:
    return replace(chart, spec={**chart.spec, "layout": chart.spec["layout"] | changes})


def chart(shown: Picture, name: str, about: str) -> None:
    # The stamp rides in a field that Plotly ignores. `meta` would make "%{x}" in a name vanish.
    display.chart(_with_layout(shown.charts[name], editrevision=shown.stamp), name, about)


def text(shown: Picture, name: str) -> None:
    st.html(f'<div data-live="{name}" data-stamp="{shown.stamp}">{shown.texts[name]}</div>')


def what_if(draft: Draft, applied: int, stamp: str, seconds: float, about: str) -> None:
    """The curve of the slider last moved, and the script that follows the next one.

    `applied` and `stamp` tell that script what the page shows; `seconds` is what solving it took.
    """
    visit = state.visit()
    state.visits[visit.token] = visit
    visit.slow_to_solve = seconds > ahead.HEAVY
    slider = visit.view.dial(draft, visit.last_moved) or visit.view.dial(draft, ahead.FIRST_DIAL)
    assert slider is not None
    shown = slider, visit.view, visit.pin
    insist = bool(st.session_state.get("insist"))
    if visit.slow_to_solve and not insist:
        solved = ahead.known(*shown)
    else:
        solved = ahead.ahead(*shown, insist)

    data = {
        "visit": visit.token,
        "applied": applied,
        "stamp": stamp,
        "page": ahead.fingerprint(draft, visit.view, visit.pin),
        "dial": slider.key,
        "fingerprint": ahead.slider_fingerprint(*shown),
        "solved": solved is not None,
    }
    browser.mount("live", data, KEY, uses=["routes", "sketch"])
    if solved:
        marked = _with_layout(solved.curve, editrevision=stamp, **cursor_at(slider.value))
        display.chart(marked, "what-if", about)
    else:
        reason = "This game is slow to solve" if visit.slow_to_solve else "The server is busy"
        st.button(
            f"{reason}, so the charts may redraw only when you let go of a slider. "
            "**Solve every stop of this one anyway**",
            key="insist",
        )
