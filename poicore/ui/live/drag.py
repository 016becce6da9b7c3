"""A page's side of following a drag: texts that frames replace, and the script that paints them.

A stamp is a fingerprint of a drawn result. The page and each frame carry one, and the browser
repaints only what has another stamp than the frame under the hand.
"""

import streamlit as st

from poicore.sandbox.draft import Draft
from poicore.sandbox.sliders import Slider
from poicore.ui import browser, state
from poicore.ui.frame_renderer import FrameRenderer
from poicore.ui.live import precompute

_COMPONENT_KEY = "live"


def replaceable_text(name: str, markup: str, stamp: str) -> None:
    """Draw HTML that the browser replaces, during a drag, with each frame's text of this name.

    `stamp` is that of the result that the HTML describes.
    """
    st.html(f'<div data-live="{name}" data-stamp="{stamp}">{markup}</div>')


def last_moved_slider(draft: Draft) -> Slider:
    """The slider that the visitor moved last, or else the default one: the likeliest to be next."""
    visit = state.visit()
    slider = visit.view.find_slider(draft, visit.last_moved_slider)
    if slider is None:
        slider = visit.view.find_slider(draft, precompute.DEFAULT_SLIDER)
    assert slider is not None
    return slider


def follow(
    draft: Draft, slider: Slider, applied: int, renderer: FrameRenderer, stamp: str, seconds: float
) -> None:
    """Let the page follow the next drag: open the visit to `api/frames`, and mount browser/live.js.

    `slider` is the one last moved. `applied` is the number of the last edit that the page shows,
    `stamp` is the stamp of its result, and `seconds` is what solving that took.
    """
    visit = state.visit()
    state.visits_by_token[visit.token] = visit
    visit.renderer = renderer
    visit.slow_to_solve = seconds > precompute.SLOW_GAME_SECONDS
    data = {
        "visit": visit.token,
        "applied": applied,
        "stamp": stamp,
        "page": precompute.page_fingerprint(draft, visit.view, renderer),
        "slider": slider.key,
        "fingerprint": precompute.slider_fingerprint(slider, visit.view, renderer),
        "frames_cached": precompute.cached_frames(slider, visit.view, renderer) is not None,
    }
    _mount_script(data)


def wait_for_release(applied: int) -> None:
    """Make a page that has no frames look stale, from when a slider moves until it is redrawn.

    `applied` is the number of the last edit that the page shows.
    """
    _mount_script({"applied": applied})


def _mount_script(data: dict[str, object]) -> None:
    browser.mount("live", data, _COMPONENT_KEY, uses=["api", "sketch"])
