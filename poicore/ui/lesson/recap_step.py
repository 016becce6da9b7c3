"""The lesson's recap: its main points, and every mechanism's scores on two paths and on six."""

import streamlit as st

from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson.predictions import lesson_text, recap_totals
from poicore.ui import shell, state
from poicore.ui.lesson import step_list
from poicore.ui.lesson.layout import Areas
from poicore.ui.lesson.progress import progress
from poicore.ui.lesson.scoreboard import scoreboard_html
from poicore.ui.lesson.steps import STEPS


def draw(areas: Areas) -> None:
    """Draw the recap."""
    progress().done.add("recap")
    tables = [
        scoreboard_html(rows, corner=f"<b>{game}</b>") for game, rows in recap_totals().items()
    ]
    caption = f"<p>{lesson_text()['recap']['caption']}</p>"
    areas.picture.html(f'<div class="lesson-stage">{caption}{"".join(tables)}</div>')
    with areas.task, st.container(horizontal=True, vertical_alignment="center"):
        shell.link_to("home", "**Open the Sandbox →**")
        st.button("Clear my answers and start again", on_click=_start_again, key="restart")


def _start_again() -> None:
    progress().clear()
    state.visit().last_rule_settings = RuleSettings()
    state.set_view(rule="")
    step_list.go_to(STEPS[0])
