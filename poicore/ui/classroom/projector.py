"""A room on the projector: how to join, the instructions, the round in hand and its result."""

from functools import lru_cache
from html import escape as text

import segno
import streamlit as st

from poicore.classroom import results
from poicore.classroom.instructions import instructions, path_terms, rule_in_words
from poicore.classroom.room import Room
from poicore.classroom.teacher import Teacher
from poicore.formatting import count_with_noun, unique_labels
from poicore.ui import public_url, public_url_form
from poicore.ui.classroom import attendance, charts, closed_round, controls, debrief
from poicore.ui.palette import path_colours
from poicore.ui.pictures.class_roads import empty_roads


@lru_cache(maxsize=16)
def _qr_code(url: str) -> str:
    return str(segno.make_qr(url, error="m").png_data_uri(scale=10, border=4))


def draw(teacher: Teacher) -> None:
    room, history = teacher.history()
    root = public_url.app_root("classroom")
    rounds = results.played_rounds(room, history)
    side, stage = st.columns([1, 3] if room.round else [2, 3], gap="medium")
    with side:
        st.html(_how_to_join(room, root))
        public_url_form.draw("classroom")
        # Until then the class would only be tested on its obedience.
        with_theory = controls.settings(teacher, room)
    with stage:
        st.html(f'<div class="stage"><h2>{_heading(room)}</h2></div>')
        controls.steps(teacher, room)
        listed = len(room.students) if st.session_state.get("manage") else None
        attendance.draw(teacher, room.version, listed)
        if room.round == 0:
            st.html(f'<div class="stage lobby">{_instructions(room)}</div>')
        elif room.is_open:
            st.html(f'<div class="stage lobby">{_open_round(room)}</div>')
        elif room.over:
            debrief.draw(room, rounds)
        else:
            closed_round.last_round(room, history[-1], rounds, with_theory)
            if room.changes_rule(room.round + 1):
                coming = _rule(room, room.round + 1, "New rule from the next round")
                st.html(f'<div class="stage">{coming}</div>')
        if rounds:
            charts.by_round(room, rounds, with_theory)
        if rounds and with_theory and not room.over:
            debrief.draw(room, rounds)
    controls.manage(teacher, room, history, root)


def _how_to_join(room: Room, root: str) -> str:
    url = f"{public_url.for_phones(root)}play?room={room.code}"
    lock = " (locked)" if room.locked else ""
    return (
        f'<div class="join"><img src="{_qr_code(url)}" alt="QR code of the address below">'
        f"<p>{text(url)}</p><p>Room <b>{room.code}</b>{lock}</p></div>"
    )


def _heading(room: Room) -> str:
    if room.over:
        return "What the class did"
    if room.round == 0:
        return f"Scan the code to join: {count_with_noun(len(room.plan), 'round')}"
    return f"Round {room.round} of {len(room.plan)}: {room.rule(room.round).label}"


def _instructions(room: Room) -> str:
    rule = room.rule(1)
    items = "".join(f"<li>{text(line)}</li>" for line in instructions(rule, room.scenario))
    return f"{empty_roads(room.scenario, rule)}<ul>{items}</ul>"


def _open_round(room: Room) -> str:
    rule = room.rule(room.round)
    names = unique_labels(room.scenario.path_names)
    colours = path_colours(room.scenario)
    terms = "".join(
        f'<span style="--colour:{colour}"><strong>{text(name)}.</strong> {note}.</span>'
        for name, colour, note in zip(names, colours, path_terms(rule), strict=True)
    )
    is_new = room.changes_rule(room.round)
    words = _rule(room, room.round, "New rule" if is_new else "")
    words += f'<p class="tally terms">{terms}</p>'
    if is_new or room.round == 1:
        words += _instructions(room)
    return words


def _rule(room: Room, round: int, news: str) -> str:
    rule = room.rule(round)
    words = text(rule_in_words(rule, room.scenario))
    if news:
        return f'<p class="new"><b>{news} ({rule.label}):</b> {words}</p>'
    return f"<p>{words}</p>"
