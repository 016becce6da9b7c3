"""The row under the projected game: downloads, the timer, and what the charts show."""

import streamlit as st

from poicore.classroom.results import (
    RESULT_COLUMNS,
    featured_path,
    result_rows,
    round_rows,
)
from poicore.classroom.room import Room
from poicore.classroom.teacher import Teacher
from poicore.files.csv_export import to_csv_file
from poicore.formatting import unique_labels
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.ui import public_url_form, state, widgets
from poicore.ui.classroom.closed_round import trend_html
from poicore.ui.classroom.controls import callback, slide_number
from poicore.ui.classroom.record import ClassRecord
from poicore.ui.classroom.report import report_html
from poicore.ui.tables import csv_button

TIMER_OPTIONS = (0, 10, 20, 30, 45, 60, 90, 120)  # seconds; 0 for no timer


def is_theory_revealed(room: Room) -> bool:
    """Whether the debrief or the switch shows the theory. It can be asked before `draw`."""
    return slide_number(room) > 0 or bool(st.session_state.get(f"theory:{room.code}"))


def charted_path(room: Room) -> int:
    """The path whose share the charts follow. It can be asked before `draw`."""
    return int(st.session_state.get(f"path:{room.code}", featured_path(room.scenario)))


def draw(teacher: Teacher, record: ClassRecord) -> None:
    """Draw the settings that apply to the room as it stands."""
    room = record.room
    with st.container(horizontal=True, vertical_alignment="center"):
        _draw_downloads(teacher, record)
        if not room.over:
            _draw_timer(teacher, room)
        if room.round > 0 and slide_number(room) == 0:
            st.toggle("Reveal the theory", key=f"theory:{room.code}")
        if record.rounds and len(room.scenario.paths) > 2:
            _draw_path_choice(room)
        own_rule = state.visit().rule_settings
        if own_rule != RuleSettings() and own_rule.name not in room.plan:
            add_rule = callback(teacher.add_mechanism, own_rule.name)
            st.button("Add your rule to the plan", on_click=add_rule, help=own_rule.sentence)
        if room.round > 0:  # the lobby has it under the QR code
            public_url_form.draw("classroom")


def _draw_downloads(teacher: Teacher, record: ClassRecord) -> None:
    """Draw the buttons for the results, the report and the chart. Each is made when pressed."""
    name = f"room-{record.room.code}"

    def results_csv() -> bytes:
        return to_csv_file(result_rows(*teacher.history()), RESULT_COLUMNS)

    def report() -> str:
        room, history = teacher.history()
        return report_html(ClassRecord(room, history, teacher.votes(), record.charted_path))

    st.download_button(
        "Download results", results_csv, f"{name}.csv", "text/csv", on_click="ignore"
    )
    st.download_button(
        "Download the report", report, f"{name}.html", "text/html", on_click="ignore"
    )
    if not record.rounds:
        return
    with_theory = is_theory_revealed(record.room)
    with st.popover("Save the chart", type="tertiary"):
        st.download_button(
            "Picture",
            lambda: trend_html(record, with_theory),
            f"{name}.svg",
            "image/svg+xml",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
        csv_button(lambda: round_rows(record.room, record.rounds), f"{name}-rounds")


def _draw_timer(teacher: Teacher, room: Room) -> None:
    widgets.controlled_widget(
        st.selectbox,
        "Timer",
        key=f"timer:{room.code}",
        value=room.timer,
        change=callback(teacher.set_timer),
        options=TIMER_OPTIONS,
        format_func=lambda seconds: f"Close after {seconds} s" if seconds else "No timer",
        label_visibility="collapsed",
        width=230,
    )


def _draw_path_choice(room: Room) -> None:
    path_names = unique_labels(room.scenario.path_names)
    st.selectbox(
        "Path to chart",
        options=range(len(path_names)),
        index=featured_path(room.scenario),
        format_func=lambda j: f"Chart {path_names[j]}",
        key=f"path:{room.code}",
        label_visibility="collapsed",
        width=300,
    )
