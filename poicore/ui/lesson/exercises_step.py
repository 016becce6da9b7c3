"""The lesson's last step: a list of exercises, each of which opens a scenario on another page."""

import streamlit as st

from poicore.sandbox.presets import PRESETS, preset
from poicore.studies.lesson.exercises import Exercise, answer_text, load_exercises
from poicore.ui import shell, state
from poicore.ui.lesson.progress import progress
from poicore.ui.view import View

_EXERCISES_PER_ROW = 2


def draw() -> None:
    """Draw every exercise, each in a box of its own."""
    st.markdown(
        "Make a prediction first. Then open the scenario, try it, and come back for the answer."
    )
    for index, (key, exercise) in enumerate(load_exercises().items()):
        column_index = index % _EXERCISES_PER_ROW
        if column_index == 0:
            columns = st.columns(_EXERCISES_PER_ROW, border=True)
        with columns[column_index]:
            _draw_exercise(key, exercise, number=index + 1)


def _draw_exercise(key: str, exercise: Exercise, number: int) -> None:
    """Draw an exercise's question, the button that opens its scenario, and its folded answer."""
    st.markdown(f"**{number}.** {exercise.question}")
    if st.button(f"Open “{PRESETS[exercise.preset].label}”", key=f"open:{key}"):
        _open_exercise(exercise)
    expander = st.expander("Answer", key=f"answer:{key}", on_change="rerun")
    if expander.open:  # an answer takes solving, so it waits until it is asked for
        expander.markdown(answer_text(key))
        progress().done.add("exercises")


def _open_exercise(exercise: Exercise) -> None:
    """Go to the exercise's page, with its preset, tab and mechanism, in the default view."""
    state.visit().exercise = exercise
    st.session_state[f"{exercise.page}.tab"] = exercise.tab
    st.session_state[f"{exercise.page}.mechanism"] = exercise.mechanism
    default_view = vars(View())
    shell.open_in(exercise.page, preset(exercise.preset), **default_view)
