"""The list of chapters and steps. Its script also looks after the browser's Back and its reload."""

from collections.abc import Sequence

import streamlit as st

from poicore.ui import browser, query_params, state
from poicore.ui.lesson.progress import progress
from poicore.ui.lesson.steps import CHAPTERS, STEP_BY_ADDRESS, STEPS, Step

_COMPONENT_KEY = "step-list"
_DONE_MARK = ' <i role="img" aria-label="done">✓</i>'


def current_step() -> Step:
    """The step that the visitor is on."""
    address = st.session_state.get(query_params.session_key("step"))
    return STEP_BY_ADDRESS.get(str(address), STEPS[0])


def go_to(step: Step) -> None:
    """Make this the visitor's step."""
    st.session_state[query_params.session_key("step")] = step.address


def draw(current: Step) -> None:
    """Draw the chapters, with the current one's steps. Call it after the step itself is drawn."""
    chapters = [
        _chapter_html(f"{number}. {title}", steps, current)
        for number, (title, steps) in enumerate(CHAPTERS.items(), start=1)
    ]
    data = {
        "html": "".join(chapters),
        "step": current.address,
        "visit": state.visit().token,
        "progress": progress().as_json(),
        "isRestored": progress().is_restored,
    }
    scripts = ["lesson_history", "lesson_storage", "lesson_focus"]
    browser.mount("lesson", data, _COMPONENT_KEY, "message", uses=scripts, on_change=_on_message)


def _on_message() -> None:
    """Do what the script asks: go to a step, or take back the progress from before a reload."""
    match st.session_state[_COMPONENT_KEY].get("message"):
        case {"step": str(address)}:
            go_to(STEP_BY_ADDRESS.get(address, STEPS[0]))
        case {"saved": saved}:
            progress().restore(saved)


def _chapter_html(title: str, steps: Sequence[Step], current: Step) -> str:
    """A link to a chapter's first step, and in the current chapter a link to each step."""
    done = progress().done
    mark = _DONE_MARK if all(step.key in done for step in steps) else ""
    heading = _link_html(steps[0], f"<b>{title}</b>{mark}")
    if current not in steps:
        return f'<div class="chapter">{heading}</div>'

    links = []
    for step in steps:
        mark = _DONE_MARK if step.key in done else ""
        links.append(_link_html(step, step.label + mark, is_current=step == current))
    return f'<div class="chapter open">{heading}{"".join(links)}</div>'


def _link_html(step: Step, label_html: str, is_current: bool = False) -> str:
    current = ' aria-current="step"' if is_current else ""
    return f'<a href="?step={step.address}" data-step="{step.address}"{current}>{label_html}</a>'
