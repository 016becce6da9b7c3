"""Lay a room out on the projector: the lobby, the rounds, and at the end the debrief."""

import streamlit as st

from poicore.classroom.room import Room
from poicore.classroom.teacher import Teacher
from poicore.formatting import count_with_noun
from poicore.ui import browser, host_check, public_url, public_url_form
from poicore.ui.classroom import announcements, attendance, controls, management, settings
from poicore.ui.classroom.closed_round import closed_round_html, trend_html
from poicore.ui.classroom.debrief import slides_of
from poicore.ui.classroom.record import ClassRecord
from poicore.ui.questions import lesson_room


def draw(teacher: Teacher) -> None:
    """Draw the teacher's room, with what the class should see on the first screen."""
    lesson_room.leave(teacher)
    room, history = teacher.history()
    record = ClassRecord(room, history, teacher.votes(), settings.charted_path(room))
    app_root = public_url.app_root("classroom")
    root_for_phones = public_url.for_phones(app_root)

    st.html(f"<style>{browser.asset('classroom.css')}</style>")
    with st.container(key="projector"):
        if room.round == 0:
            _draw_lobby(teacher, room, root_for_phones)
        else:
            _draw_game(teacher, record, root_for_phones)
    settings.draw(teacher, record)
    management.draw(teacher, room, history, app_root)


def _draw_lobby(teacher: Teacher, room: Room, root_for_phones: str) -> None:
    """Draw how to join and who is here on the left, and the instructions on the right."""
    rounds = count_with_noun(len(room.plan), "round")
    join_column, game_column = st.columns([1, 2], gap="medium")
    with join_column:
        st.html(announcements.join_html(room, root_for_phones))
        _draw_attendance(teacher, room)
        host_check.draw(root_for_phones)
        public_url_form.draw("classroom")
    with game_column:
        with st.container(horizontal=True, vertical_alignment="center"):
            _draw_heading(f"Scan the code to join a game of {rounds}")
            controls.draw_steps(teacher, room)
        _draw_slide(announcements.lobby_html(room))


def _draw_game(teacher: Teacher, record: ClassRecord, root_for_phones: str) -> None:
    """Draw the heading and the buttons, with the QR code in the corner, over the round or slide."""
    room = record.room
    slides = slides_of(record) if room.over else []
    slide_number = min(controls.slide_number(room), len(slides))
    if slide_number > 0:
        heading = slides[slide_number - 1].title
        body = slides[slide_number - 1].body_html(footnote=record.describe_counting())
    else:
        heading = f"Round {room.round} of {len(room.plan)}: {room.rule(room.round).label}"
        body = _round_html(record)

    steps_column, join_column = st.columns([7, 3])
    with steps_column:
        _draw_heading(heading)
        controls.draw_steps(teacher, room, slides, slide_number)
    with join_column:
        st.html(announcements.join_html(room, root_for_phones))
    if room.is_open:
        _draw_attendance(teacher, room)
    _draw_slide(body)
    if not room.is_open:
        _draw_attendance(teacher, room)


def _round_html(record: ClassRecord) -> str:
    """The open round, or else the one that has just closed and any rule that comes next."""
    room = record.room
    # The theory starts hidden, or the class would only be tested on its obedience.
    with_theory = settings.is_theory_revealed(room)
    if room.is_open:
        return announcements.open_round_html(room, trend_html(record, with_theory))
    result = closed_round_html(record, with_theory)
    if room.has_new_rule(room.round + 1):
        announcement = announcements.new_rule_html(room, room.round + 1)
        return f'<div class="with-news">{result}{announcement}</div>'
    return result


def _draw_attendance(teacher: Teacher, room: Room) -> None:
    listed_seats = len(room.students) if management.is_open() else None
    attendance.draw(teacher, room.version, listed_seats)


def _draw_heading(markup: str) -> None:
    st.html(f'<div class="projected"><h2>{markup}</h2></div>')


def _draw_slide(markup: str) -> None:
    """Show HTML through a component, since `st.html` would strip its SVG."""
    browser.mount("slide", {"markup": markup}, key="slide")
