"""The order of the lesson's steps, and the buttons and the clicker that move through them."""

import streamlit as st

from poicore.studies.lesson import predictions
from poicore.ui import browser, query_params
from poicore.ui.lesson import steps

# Each step's address, its key in data/lesson.toml, and its label. The numbers are in links, so a
# new step gets a name.
_TABLE = (
    ("1", "play", "Play"),
    ("2", "overlap", "Overlap"),
    ("3", "selfish", "No-Mech"),
    ("4", "optimum", "Optimum"),
    ("5", "air", "AIR"),
    ("6", "price", "Its price"),
    ("six", "six", "Six paths"),
    ("7", "asp", "ASP"),
    ("8", "basins", "Equilibria"),
    ("9", "hide", "Hide"),
    ("refund", "refund", "Refund"),
    ("toll", "toll", "Toll"),
    ("anarchy", "anarchy", "Anarchy"),
    ("pay", "pay", "Pay"),
    ("recap", "recap", "Recap"),
    ("10", "exercises", "Exercises"),
)
STEPS = {step: key for step, key, _ in _TABLE}
LABELS = {step: label for step, _, label in _TABLE}


def buttons(step: str, done: bool) -> None:
    """Back and Next. A clicker first reveals a step's answer, and then goes on."""
    key = STEPS[step]
    has_answer = "answer" in predictions.words().get(key, {})
    with st.container(horizontal=True):
        _button("Back", step, -1, primary=False)
        _button("Next", step, 1, primary=done)
    clicker = {"back": ".st-key-back button", "next": ".st-key-next button"}
    if has_answer and not done:
        st.button("Reveal", on_click=steps.reveal, args=(key,), key="onward")  # never seen
        clicker["next"] = ".st-key-onward button"
    # On a phone the answer would land below the screen, and the next step's picture above it.
    clicker["show"] = ".st-key-answer" if has_answer and done else ".st-key-step-list"
    clicker["moment"] = f"{step} {has_answer and done}"
    browser.mount("clicker", clicker, "clicker")


def _button(label: str, step: str, move: int, primary: bool) -> None:
    order = list(STEPS)
    target = order.index(step) + move
    exists = 0 <= target < len(order)
    st.button(
        label,
        disabled=not exists,
        on_click=st.session_state.update,
        args=({query_params.session_key("step"): order[target] if exists else step},),
        type="primary" if primary and exists else "secondary",
        key=label.lower(),
    )
