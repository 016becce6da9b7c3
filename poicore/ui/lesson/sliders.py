"""Sliders that the lesson's picture follows. They are drawn by browser/lesson_sliders.js.

Every stop of a slider is solved beforehand, so that the browser can follow a drag by itself.
"""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import streamlit as st

from poicore.errors import InputError
from poicore.mechanisms.slider_rule import SliderSpec
from poicore.studies.lesson.challenges import ChallengeVerdict
from poicore.ui import browser, state

StopView = dict[str, Any]  # all that is shown at one stop of a slider

# A verdict's CSS class and opening words, by whether the challenge is met.
_VERDICT_STYLES = {
    True: ("met", "<b>✓ Challenge met.</b> "),
    False: ("missed", "<b>Not yet.</b> "),
    None: ("open", ""),
}


def stop_view(
    picture: dict[str, Any],
    verdict: ChallengeVerdict | None = None,
    sentence: str = "",
    formula: str = "",
) -> StopView:
    """What is shown at one stop: a picture for scene.js or roads.js, and text under the sliders."""
    verdict_html = _verdict_html(verdict) if verdict else ""
    return {"picture": picture, "verdict": verdict_html, "sentence": sentence, "formula": formula}


def slider_data(
    key: str, spec: SliderSpec, value: float, views: Sequence[StopView]
) -> dict[str, Any]:
    """One slider as the browser needs it: its spec, its value, and a view for each of its stops."""
    return {"key": key, **vars(spec), "value": value, "views": views}


def draw(
    name: str,
    sliders: list[dict[str, Any]],
    set_value: Callable[[str, Any], None],
    verdict: ChallengeVerdict | None = None,
) -> None:
    """Draw a group of sliders, each made by `slider_data`. A picture follows them by their `name`.

    When one is released, `set_value` is called with each one's key and value, and may refuse it
    with an InputError. A `verdict` replaces the view's own for as long as no slider is moved.
    """
    widget_key = f"tuner:{name}"

    def on_release() -> None:
        values = st.session_state[widget_key]["turned"]["values"]
        try:
            for slider in sliders:
                set_value(slider["key"], values.get(slider["key"]))
        except InputError as error:
            state.show_message(f"That change was not made: {error}.")

    verdict_html = _verdict_html(verdict) if verdict else None
    data = {"step": name, "sliders": sliders, "verdict": verdict_html}
    browser.mount("lesson_sliders", data, widget_key, "turned", on_change=on_release)


def _verdict_html(verdict: ChallengeVerdict) -> str:
    """A paragraph that says whether the challenge is met, and why."""
    css_class, opening = _VERDICT_STYLES[verdict.met]
    return f'<p class="judged {css_class}">{opening}{escape(verdict.reason)}</p>'
