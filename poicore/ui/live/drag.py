"""A page's side of following a drag: texts that frames replace, and what the browser must know.

A stamp is a fingerprint of a drawn result. The page and each frame carry one, and the browser
repaints only what has another stamp than the frame under the hand.
"""

import html
import json
from collections.abc import Callable
from dataclasses import dataclass
from weakref import WeakValueDictionary

import streamlit as st

from poicore.sandbox.draft import Draft
from poicore.sandbox.sliders import Slider
from poicore.ui import state
from poicore.ui.frame_renderer import FrameRenderer
from poicore.ui.live import precompute, shared_frames
from poicore.ui.live.shared_frames import FrameJob


@dataclass(frozen=True)
class DrawnPage:
    """What `api/frames` must know of the page that a visitor sees."""

    fingerprint: str  # of what it was drawn from; frames are sent only while it still holds
    find_job: Callable[[str], FrameJob | None]  # by a slider's key; None if it has no such slider
    is_slow: bool = False  # whether its game is too slow to solve ahead


# For the route, which has no session. The references are weak, so a page ends with its session.
pages_by_visit: WeakValueDictionary[str, DrawnPage] = WeakValueDictionary()


def replaceable_text(name: str, markup: str, stamp: str) -> None:
    """Draw HTML that the browser replaces, during a drag, with each frame's text of this name.

    `stamp` is that of the result that the HTML describes.
    """
    st.html(replaceable_html(name, markup, stamp))


def replaceable_html(name: str, markup: str, stamp: str) -> str:
    """The HTML of a `replaceable_text`, for a page that draws it along with other HTML."""
    return f'<div data-live="{name}" data-stamp="{stamp}">{markup}</div>'


def last_moved_slider(draft: Draft) -> Slider:
    """The slider that the visitor moved last, or else the default one: the likeliest to be next."""
    visit = state.visit()
    slider = visit.view.find_slider(draft, visit.last_moved_slider)
    if slider is None:
        slider = visit.view.find_slider(draft, precompute.DEFAULT_SLIDER)
    assert slider is not None
    return slider


def follow(
    draft: Draft,
    slider: Slider,
    applied: int,
    renderer: FrameRenderer,
    stamp: str,
    seconds: float,
    footer: str = "",
) -> None:
    """Let the page follow the next drag of any of the sidebar's sliders.

    `slider` is the one last moved, and `seconds` is what solving the page's result took. The other
    arguments are those of `follow_page`.
    """
    view = state.visit().view

    def find_job(key: str) -> FrameJob | None:
        found = view.find_slider(draft, key)
        return precompute.SidebarJob.of(found, view, renderer) if found else None

    page = DrawnPage(
        fingerprint=shared_frames.fingerprint(draft, view, renderer),
        find_job=find_job,
        is_slow=seconds > precompute.SLOW_GAME_SECONDS,
    )
    follow_page(page, precompute.SidebarJob.of(slider, view, renderer), applied, stamp, footer)


def follow_page(
    page: DrawnPage, last_moved: FrameJob, applied: int, stamp: str, footer: str = ""
) -> None:
    """Let a page follow the next drag: open it to `api/frames`, and tell browser/live.js.

    `last_moved` is the job of the slider last moved. `applied` is the number of the last edit that
    the page shows, and `stamp` is the stamp of its result. `footer` is any HTML with which the page
    ends. It is drawn here, since the server pays for every element on every move.
    """
    token = state.visit().token
    st.session_state.drawn_page = page  # which keeps it alive
    pages_by_visit[token] = page
    data = {
        "visit": token,
        "applied": applied,
        "stamp": stamp,
        "page": page.fingerprint,
        "slider": last_moved.key,
        "fingerprint": last_moved.fingerprint,
        "frames_cached": shared_frames.cached_frames(last_moved) is not None,
    }
    st.html(footer + _description_html(data))


def wait_for_release(applied: int) -> None:
    """Make a page that has no frames look stale, from when a slider moves until it is redrawn.

    `applied` is the number of the last edit that the page shows.
    """
    st.html(_description_html({"applied": applied}))


def _description_html(data: dict[str, object]) -> str:
    """A hidden element that tells browser/live.js what this run has drawn."""
    return f'<span hidden data-drawn="{html.escape(json.dumps(data))}"></span>'
