"""Sliders that the lesson's picture follows. They are drawn by browser/tuner.js."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import streamlit as st

from poicore.errors import InputError
from poicore.mechanisms.slider_rule import SliderSpec
from poicore.studies.lesson.challenges import ChallengeVerdict
from poicore.ui import browser, state

View = dict[str, Any]  # all that is shown at one stop of a slider

_JUDGEMENTS = {
    True: ("met", "<b>✓ Challenge met.</b> "),
    False: ("missed", "<b>Not yet.</b> "),
    None: ("open", ""),
}


def _markup(verdict: ChallengeVerdict) -> str:
    kind, opening = _JUDGEMENTS[verdict.met]
    return f'<p class="judged {kind}">{opening}{escape(verdict.reason)}</p>'


def view(
    picture: dict[str, Any], verdict: ChallengeVerdict | None, sentence: str, formula: str = ""
) -> View:
    """One stop's picture and words."""
    markup = _markup(verdict) if verdict else ""
    return {"picture": picture, "verdict": markup, "sentence": sentence, "formula": formula}


def control(key: str, slider: SliderSpec, value: float, views: Sequence[View]) -> dict[str, Any]:
    """A slider at a value, with a view for each of its stops."""
    return {"key": key, **vars(slider), "value": value, "views": views}


def draw(
    step: str,
    controls: list[dict[str, Any]],
    turn: Callable[[str, Any], None],
    verdict: ChallengeVerdict | None = None,
) -> None:
    """Draw the sliders. When one is released, `turn` is called with each one's key and value.

    A `verdict` takes the place of the view's own, for as long as the sliders stay where they are.
    """
    key = f"tuner:{step}"

    def released() -> None:
        values = st.session_state[key]["turned"]["values"]
        try:
            for each in controls:
                turn(each["key"], values.get(each["key"]))
        except InputError as error:
            state.show_message(f"That change was not made: {error}.")

    data = {"step": step, "sliders": controls, "verdict": verdict and _markup(verdict)}
    browser.mount("tuner", data, key, "turned", on_change=released)
