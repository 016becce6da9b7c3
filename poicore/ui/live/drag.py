"""A page's side of following a drag: texts that frames replace, and the script that paints them."""

import streamlit as st

from poicore.sandbox.draft import Draft
from poicore.sandbox.sliders import Slider
from poicore.ui import browser, state
from poicore.ui.live import precompute
from poicore.ui.state import FrameRenderer

KEY = "live"


def replaceable_text(name: str, markup: str, stamp: str) -> None:
    """HTML that a frame's text of this name replaces, unless the frame has this stamp."""
    st.html(f'<div data-live="{name}" data-stamp="{stamp}">{markup}</div>')


def last_moved(draft: Draft) -> Slider:
    """The slider that the visitor is likeliest to move next."""
    visit = state.visit()
    slider = visit.view.find_slider(draft, visit.last_moved) or visit.view.find_slider(
        draft, precompute.DEFAULT_SLIDER
    )
    assert slider is not None
    return slider


def follow(
    draft: Draft, slider: Slider, applied: int, renderer: FrameRenderer, stamp: str, seconds: float
) -> None:
    """Let the page follow the next drag.

    `slider` is the one last moved. `applied` and `stamp` say what the page shows, and `seconds` is
    what solving that took.
    """
    visit = state.visit()
    state.visits[visit.token] = visit
    visit.renderer = renderer
    visit.slow_to_solve = seconds > precompute.SLOW_GAME_SECONDS
    data = {
        "visit": visit.token,
        "applied": applied,
        "stamp": stamp,
        "page": precompute.fingerprint(draft, visit.view, renderer),
        "slider": slider.key,
        "fingerprint": precompute.slider_fingerprint(slider, visit.view, renderer),
        "solved": precompute.cached_frames(slider, visit.view, renderer) is not None,
    }
    browser.mount("live", data, KEY, uses=["routes", "sketch"])


def wait_for_release(applied: int) -> None:
    """For a page with no frames: it looks stale from when a slider moves until it is redrawn."""
    browser.mount("live", {"applied": applied}, KEY, uses=["routes", "sketch"])
