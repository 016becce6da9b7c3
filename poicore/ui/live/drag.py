"""A page's side of following a drag: texts that frames replace, and the script that paints them."""

import streamlit as st

from poicore.sandbox.draft import Draft
from poicore.sandbox.sliders import Dial
from poicore.ui import browser, state
from poicore.ui.live import precompute
from poicore.ui.state import Painter

KEY = "live"


def text(name: str, markup: str, stamp: str) -> None:
    """HTML that a frame's text of this name replaces, unless the frame has this stamp."""
    st.html(f'<div data-live="{name}" data-stamp="{stamp}">{markup}</div>')


def last_moved(draft: Draft) -> Dial:
    """The slider that the visitor is likeliest to move next."""
    visit = state.visit()
    slider = visit.view.dial(draft, visit.last_moved) or visit.view.dial(
        draft, precompute.FIRST_DIAL
    )
    assert slider is not None
    return slider


def follow(
    draft: Draft, slider: Dial, applied: int, painter: Painter, stamp: str, seconds: float
) -> None:
    """Let the page follow the next drag.

    `slider` is the one last moved. `applied` and `stamp` say what the page shows, and `seconds` is
    what solving that took.
    """
    visit = state.visit()
    state.visits[visit.token] = visit
    visit.painter = painter
    visit.slow_to_solve = seconds > precompute.HEAVY
    data = {
        "visit": visit.token,
        "applied": applied,
        "stamp": stamp,
        "page": precompute.fingerprint(draft, visit.view, painter),
        "dial": slider.key,
        "fingerprint": precompute.slider_fingerprint(slider, visit.view, painter),
        "solved": precompute.known(slider, visit.view, painter) is not None,
    }
    browser.mount("live", data, KEY, uses=["routes", "sketch"])


def wait_for_release(applied: int) -> None:
    """For a page with no frames: it looks stale from when a slider moves until it is redrawn."""
    browser.mount("live", {"applied": applied}, KEY, uses=["routes", "sketch"])
