"""A room on the projector: how to join, the instructions, the round in hand and its result."""

import html
from collections.abc import Sequence
from functools import lru_cache

import segno
import streamlit as st

from poicore.classroom.instructions import describe_path_costs, describe_rule
from poicore.classroom.results import History, PlayedRound, played_rounds
from poicore.classroom.room import Room
from poicore.classroom.teacher import Teacher
from poicore.formatting import count_with_noun, unique_labels
from poicore.ui import host_check, public_url, public_url_form
from poicore.ui.classroom import attendance, charts, closed_round, controls, debrief
from poicore.ui.palette import path_colours
from poicore.ui.pictures.class_roads import illustrated_instructions


def draw(teacher: Teacher) -> None:
    """Draw the teacher's room: how to join on the left, and the game on the right."""
    room, history = teacher.history()
    app_root = public_url.app_root("classroom")
    rounds = played_rounds(room, history)
    column_widths = [2, 3] if room.round == 0 else [1, 3]  # a larger QR code before the start
    join_column, game_column = st.columns(column_widths, gap="medium")
    with join_column:
        st.html(_how_to_join_html(room, app_root))
        if room.round == 0:
            host_check.draw(public_url.for_phones(app_root))
        public_url_form.draw("classroom")
        # The theory starts hidden, or the class would only be tested on its obedience.
        with_theory = controls.draw_settings(teacher, room)
    with game_column:
        st.html(f'<div class="stage"><h2>{_heading(room)}</h2></div>')
        controls.draw_steps(teacher, room)
        listed_seats = len(room.students) if controls.is_management_open() else None
        attendance.draw(teacher, room.version, listed_seats)
        _draw_current_phase(room, history, rounds, with_theory)
        if rounds:
            charts.draw(room, rounds, with_theory)
        if rounds and with_theory and not room.over:
            debrief.draw(room, rounds)
    controls.draw_management(teacher, room, history, app_root)


def _draw_current_phase(
    room: Room, history: History, rounds: Sequence[PlayedRound], with_theory: bool
) -> None:
    """Draw the instructions, the open round, the final debrief or the round that just closed."""
    if room.round == 0:
        st.html(f'<div class="stage lobby">{_instructions_html(room)}</div>')
    elif room.is_open:
        st.html(f'<div class="stage lobby">{_open_round_html(room)}</div>')
    elif room.over:
        debrief.draw(room, rounds)
    else:
        closed_round.draw(room, history[-1], rounds, with_theory)
        if room.has_new_rule(room.round + 1):
            announcement = _rule_html(room, room.round + 1, lead_in="New rule from the next round")
            st.html(f'<div class="stage">{announcement}</div>')


def _how_to_join_html(room: Room, app_root: str) -> str:
    """The students' address, as a QR code and as text, and the room's code."""
    url = f"{public_url.for_phones(app_root)}play?room={room.code}"
    lock_note = " (locked)" if room.locked else ""
    return (
        f'<div class="join"><img src="{_qr_code_data_uri(url)}" alt="QR code of the address below">'
        f"<p>{html.escape(url)}</p><p>Room <b>{room.code}</b>{lock_note}</p></div>"
    )


@lru_cache(maxsize=16)
def _qr_code_data_uri(url: str) -> str:
    return str(segno.make_qr(url, error="m").png_data_uri(scale=10, border=4))


def _heading(room: Room) -> str:
    if room.over:
        return "What the class did"
    if room.round == 0:
        return f"Scan the code to join: {count_with_noun(len(room.plan), 'round')}"
    return f"Round {room.round} of {len(room.plan)}: {room.rule(room.round).label}"


def _instructions_html(room: Room) -> str:
    return illustrated_instructions(room.scenario, room.rule(1))


def _open_round_html(room: Room) -> str:
    """The open round's rule and each path's costs, with the instructions when a rule is new."""
    path_names = unique_labels(room.scenario.path_names)
    colours = path_colours(room.scenario)
    cost_notes = describe_path_costs(room.rule(room.round))
    spans = "".join(
        f'<span style="--colour:{colour}"><strong>{html.escape(name)}.</strong> {note}.</span>'
        for name, colour, note in zip(path_names, colours, cost_notes, strict=True)
    )
    is_new_rule = room.has_new_rule(room.round)
    markup = _rule_html(room, room.round, lead_in="New rule" if is_new_rule else "")
    markup += f'<p class="tally terms">{spans}</p>'
    if is_new_rule or room.round == 1:
        markup += _instructions_html(room)
    return markup


def _rule_html(room: Room, round_number: int, lead_in: str) -> str:
    """A paragraph that explains a round's rule. With a lead-in, it stands out as news."""
    rule = room.rule(round_number)
    description = html.escape(describe_rule(rule, room.scenario))
    if lead_in:
        return f'<p class="new"><b>{lead_in} ({rule.label}):</b> {description}</p>'
    return f"<p>{description}</p>"
