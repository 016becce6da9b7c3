"""The buttons under a step, and the presenter's clicker that presses them."""

from collections.abc import Mapping

import streamlit as st

from poicore.studies.lesson.predictions import has_question
from poicore.ui import browser
from poicore.ui.lesson import step_list
from poicore.ui.lesson.progress import progress
from poicore.ui.lesson.steps import Step, neighbour
from poicore.ui.questions.lesson_room import Poll


def draw_buttons(step: Step, poll: Poll | None) -> None:
    """Draw Back and Next, and Reveal unless a poll has its own. Next stands out on a done step."""
    is_done = step.key in progress().done
    clicker = {}
    with st.container(horizontal=True):
        if poll:
            clicker = poll.clicker
        elif has_question(step.key):
            clicker = _draw_reveal_button(step.key, is_revealed=is_done)
        _draw_step_button("Back", neighbour(step, -1))
        _draw_step_button("Next", neighbour(step, 1))
    _highlight("next" if is_done else "reveal")
    _mount_clicker(step, has_answer=is_done and has_question(step.key), selectors=clicker)


def _draw_reveal_button(key: str, is_revealed: bool) -> dict[str, str]:
    """Draw the button that shows or hides the answer, and return the clicker's own selectors.

    One button does both, so that the keyboard's focus stays on it.
    """
    done = progress().done
    st.button(
        "Hide the answer" if is_revealed else "Reveal the answer",
        disabled=not is_revealed and key not in progress().guesses,
        on_click=done.discard if is_revealed else done.add,
        args=(key,),
        key="reveal",
    )
    selectors = {"guarded": ".st-key-reveal button"}
    if not is_revealed:
        # A clicker reveals the answer with no guess, by a button that lesson_page.css hides.
        st.button("Reveal", on_click=done.add, args=(key,), key="onward")
        selectors["next"] = ".st-key-onward button"
    return selectors


def _draw_step_button(label: str, target: Step | None) -> None:
    """Draw a button that goes to a step. It is disabled if there is none."""
    st.button(
        label,
        disabled=target is None,
        on_click=step_list.go_to if target else None,
        args=(target,),
        key=label.lower(),
    )


def _highlight(key: str) -> None:
    """Make the button with this key stand out. To change its type would take the focus from it."""
    style = "color: #fff; background: #0072b2; border-color: #0072b2"
    st.html(f"<style>body .st-key-{key} button:enabled {{ {style} }}</style>")


def _mount_clicker(step: Step, has_answer: bool, selectors: Mapping[str, str]) -> None:
    """Let a clicker press Back and Next, or the buttons that `selectors` puts in their place."""
    clicker = {
        "back": ".st-key-back button",
        "next": ".st-key-next button",
        # On a phone the answer would land below the screen, and the next step's start above it.
        # So the script scrolls to `show` whenever `moment` changes.
        "show": ".st-key-answer" if has_answer else ".st-key-step-list",
        "moment": f"{step.address} {has_answer}",
    }
    browser.mount("clicker", {**clicker, **selectors}, "clicker")
