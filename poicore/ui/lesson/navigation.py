"""The order of the lesson's steps, and the buttons and the clicker that move through them."""

import streamlit as st

from poicore.studies.lesson.predictions import lesson_text
from poicore.ui import browser, query_params
from poicore.ui.lesson import prediction_step

# Each step's address (its `?step=` in a link), its key in data/lesson.toml, and its label. Links
# that people have saved hold the numbers, so a new step gets a name for its address.
_STEPS = (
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
KEY_BY_ADDRESS = {address: key for address, key, _ in _STEPS}
LABEL_BY_ADDRESS = {address: label for address, _, label in _STEPS}


def draw_buttons(address: str, done: bool) -> None:
    """Draw Back and Next for the step at this address. Next stands out once the step is `done`."""
    with st.container(horizontal=True):
        _draw_button("Back", address, offset=-1, primary=False)
        _draw_button("Next", address, offset=1, primary=done)
    _mount_clicker(address, done)


def _draw_button(label: str, address: str, offset: int, primary: bool) -> None:
    """Draw a button that goes `offset` steps on from this address; disabled if there is none."""
    addresses = list(KEY_BY_ADDRESS)
    target_index = addresses.index(address) + offset
    target_exists = 0 <= target_index < len(addresses)
    target = addresses[target_index] if target_exists else address
    st.button(
        label,
        disabled=not target_exists,
        on_click=_go_to,
        args=(target,),
        type="primary" if primary and target_exists else "secondary",
        key=label.lower(),
    )


def _go_to(address: str) -> None:
    """Make the step at this address the current one."""
    st.session_state[query_params.session_key("step")] = address


def _mount_clicker(address: str, done: bool) -> None:
    """Let a presenter's clicker press Back and Next. It reveals any answer before it goes on."""
    key = KEY_BY_ADDRESS[address]
    has_answer = "answer" in lesson_text().get(key, {})
    answer_is_shown = has_answer and done

    next_button = ".st-key-next button"
    if has_answer and not done:
        # page.css hides this button, so only the clicker presses it.
        st.button("Reveal", on_click=prediction_step.reveal, args=(key,), key="onward")
        next_button = ".st-key-onward button"
    clicker = {
        "back": ".st-key-back button",
        "next": next_button,
        # On a phone the answer would land below the screen, and the next step's picture above it.
        # So the script scrolls to `show` whenever `moment` changes.
        "show": ".st-key-answer" if answer_is_shown else ".st-key-step-list",
        "moment": f"{address} {answer_is_shown}",
    }
    browser.mount("clicker", clicker, "clicker")
