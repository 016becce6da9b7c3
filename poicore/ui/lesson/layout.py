"""The lesson's styles, and the areas that a step is drawn in."""

from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.studies.lesson.predictions import fill_blanks, lesson_text
from poicore.ui.browser import asset

# On one line, since Streamlit combs through each line of it on every run.
_STYLES = " ".join((asset("lesson_page.css") + asset("lesson_stage.css")).split())


class Areas(NamedTuple):
    """A phone shows these in order. A wide screen has the picture beside the others."""

    idea: DeltaGenerator
    picture: DeltaGenerator
    task: DeltaGenerator
    buttons: DeltaGenerator  # apart from the task, so that they keep the focus from step to step


def add_styles() -> None:
    """Add the lesson's style sheets to the page."""
    st.html(f"<style>{_STYLES}</style>")


def begin_step(key: str) -> Areas:
    """Lay out the step with this key, and draw its title and its idea."""
    with st.container(key="step"):
        areas = Areas(*(st.container(key=f"step-{name}") for name in Areas._fields))
    text = lesson_text()[key]
    areas.idea.header(text["title"], anchor=False)
    areas.idea.markdown(fill_blanks(text["idea"]))
    return areas
