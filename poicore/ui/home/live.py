"""The parts of the sandbox that browser/live.js moves during a drag."""

from dataclasses import replace
from typing import Any

import streamlit as st

from poicore.sandbox.dials import dial
from poicore.sandbox.draft import Draft
from poicore.ui import browser, sidebar, state
from poicore.ui.charts import display
from poicore.ui.charts.base import Chart
from poicore.ui.home.ahead import HEAVY, ahead
from poicore.ui.home.picture import Picture
from poicore.ui.home.what_if import cursor_at

KEY = "live"
FIRST_DIAL = "max_cost"


def _with_layout(chart: Chart, **changes: Any) -> Chart:
    return replace(chart, spec={**chart.spec, "layout": chart.spec["layout"] | changes})


def chart(shown: Picture, name: str, about: str) -> None:
    # The stamp rides in a field that Plotly ignores. `meta` would make "%{x}" in a name vanish.
    display.chart(_with_layout(shown.charts[name], editrevision=shown.stamp), name, about)


def text(shown: Picture, name: str) -> None:
    st.html(f'<div data-live="{name}" data-stamp="{shown.stamp}">{shown.texts[name]}</div>')


@st.fragment
def what_if(draft: Draft, applied: int, stamp: str, seconds: float, about: str) -> None:
    """The curve and the frames of the slider in hand. Taking hold of one reruns only this."""
    visit = state.visit()
    if sidebar.waiting_edits(visit):
        st.rerun()  # an edit made together with the grab, as by a key, reruns only this
    hand = (st.session_state.get(KEY) or {}).get("hand") or {}
    held = dial(draft, hand.get("dial")) or dial(draft, FIRST_DIAL)
    assert held is not None
    heavy = seconds > HEAVY
    solved = ahead(held, visit.view, visit.pin, heavy, bool(st.session_state.get("insist")))
    data = {"dial": held.key, "applied": applied, "stamp": stamp, "final": heavy}
    browser.mount("live", data | {"frames": solved and solved.frames}, KEY, "hand", uses=["sketch"])
    if solved:
        marked = _with_layout(solved.curve, editrevision=stamp, **cursor_at(held.value))
        display.chart(marked, "what-if", about)
    else:
        reason = "This game is slow to solve" if heavy else "The server is busy"
        st.button(
            f"{reason}, so the charts redraw when you let go of a slider. "
            "**Solve every stop of this one anyway**",
            key="insist",
        )
