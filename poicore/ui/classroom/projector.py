"""A room on the projector: how to join, who has answered, and the teacher's buttons."""

from collections.abc import Callable
from functools import lru_cache
from html import escape as text

import segno
import streamlit as st

from poicore.classroom import report
from poicore.classroom.records import Room
from poicore.classroom.teacher import Teacher
from poicore.classroom.words import path_terms, rule_in_words
from poicore.errors import InputError
from poicore.files.export import to_csv
from poicore.ui import origin, own_address, state
from poicore.ui.classroom import results, setup
from poicore.ui.palette import path_colours
from poicore.wording import counted, distinct, sentence

POLL = 1  # second


@lru_cache(maxsize=16)
def _qr_code(url: str) -> str:
    return str(segno.make_qr(url, error="m").png_data_uri(scale=10, border=4))


def _safely(action: Callable[..., object], *arguments: object) -> Callable[[], None]:
    def run() -> None:
        try:
            action(*arguments)
        except InputError as error:
            state.tell(sentence(error))

    return run


def draw(teacher: Teacher) -> None:
    (room, history), root = teacher.history(), origin.root("classroom")
    rounds = report.played_rounds(room, history)
    side, stage = st.columns([1, 3] if room.round else [2, 3], gap="medium")
    with side:
        url = f"{root}play?room={room.code}"
        st.html(
            f'<div class="join"><img src="{_qr_code(url)}" alt="QR code of the address below">'
            f"<p>{text(url)}</p><p>Room <b>{room.code}</b>{' (locked)' * room.locked}</p></div>"
        )
        own_address.advise("classroom")
    with stage:
        st.html(f'<div class="stage">{_heading(room)}</div>')
        _buttons(teacher, room)
        if room.is_open:  # below the buttons, so that they stay under the teacher's hand
            st.html(f'<div class="stage">{_rule(room)}</div>')
        if not room.over:
            _attendance(teacher, room)
        if room.over:
            results.debrief(room, rounds)
        elif room.round and not room.is_open:
            results.last_round(room, history, rounds)
        if rounds:
            results.by_round(room, rounds)
    _manage(teacher, room, history, root)
    if rounds and not room.over and st.toggle("Show the debrief so far", key="debrief"):
        results.debrief(room, rounds)


def _heading(room: Room) -> str:
    if room.over:
        return "<h2>What the class did</h2>"
    if not room.round:
        return (
            f"<h2>Scan the code to join</h2><p>{text(room.title)}, in "
            f"{counted(len(room.plan), 'round')}. Each round you pick a path. Everyone gains from "
            "what is found there, but you pay for your own trip.</p>"
        )
    return f"<h2>Round {room.round} of {len(room.plan)}: {room.rule(room.round).label}</h2>"


def _rule(room: Room) -> str:
    rule = room.rule(room.round)
    names, colours = distinct(room.scenario.path_names), path_colours(room.scenario)
    terms = "".join(
        f'<span style="--colour:{colour}"><strong>{text(name)}.</strong> {note}.</span>'
        for name, colour, note in zip(names, colours, path_terms(rule), strict=True)
    )
    return f'<p>{text(rule_in_words(rule, room.scenario))}</p><p class="tally terms">{terms}</p>'


def _buttons(teacher: Teacher, room: Room) -> None:
    def step(label: str, action: Callable[[int], None], ready: bool, main: bool = True) -> None:
        st.button(
            label,
            key=f"{label}:{room.round}",
            on_click=_safely(action, room.round),
            disabled=not ready,
            type="primary" if ready and main else "secondary",
        )

    def table() -> bytes:
        return to_csv(report.result_rows(*teacher.history()), report.COLUMNS).encode("utf-8-sig")

    with st.container(horizontal=True):
        if not room.round:
            step("Start", teacher.next_round, True)
        elif not room.over:
            # Each keeps its place, so that a double click on one cannot land on the other.
            step("Close the round", teacher.close_round, room.is_open)
            step("Next round", teacher.next_round, not room.is_open)
            last = room.plan[-1] == room.plan[room.round - 1]
            step(
                f"Skip to the {'debrief' if last else 'next mechanism'}",
                teacher.skip_ahead,
                True,
                False,
            )
        st.download_button(
            "Download results", table, f"room-{room.code}.csv", "text/csv", on_click="ignore"
        )


@st.fragment(run_every=POLL)
def _attendance(teacher: Teacher, drawn: Room) -> None:
    try:
        room, answered = teacher.room(), teacher.answered()
    except InputError:
        st.rerun()
    if (room.round, room.is_open, room.plan) != (drawn.round, drawn.is_open, drawn.plan):
        st.rerun()  # another of the teacher's windows has moved on
    if st.session_state.get("manage") and room.seats != drawn.seats:
        st.rerun()  # the open list of seats is out of date
    bots = f", with {counted(len(room.bots), 'bot')}" if room.bots else ""
    if room.is_open:
        count, names = f"<b>{len(answered)} of {len(room.students)}</b> have answered{bots}", []
    elif not room.round:
        count = f"<b>{counted(len(room.students), 'student')}</b> here{bots}"
        names = [f"<span>{seat.nickname}</span>" for seat in room.students]
    else:
        return
    st.html(
        f'<div class="stage"><p class="count">{count}</p>'
        f'<p class="names">{" ".join(names)}</p></div>'
    )


def _manage(teacher: Teacher, room: Room, history: report.History, root: str) -> None:
    fold = st.expander("Seats, lock and recovery", key="manage", on_change="rerun")
    if not fold.open:
        return
    with fold:
        missed = {
            seat.number: sum(choices.get(seat.number, 0) is None for choices in history)
            for seat in room.students
        }
        with st.container(horizontal=True, vertical_alignment="bottom"):
            seat = st.selectbox(
                "Seat",
                list(missed),
                None,
                lambda n: room.seats[n].nickname + f" (absent {missed[n]}×)" * bool(missed[n]),
                key="seat",
                width=300,
            )
            st.button("Remove this seat", on_click=_safely(teacher.remove, seat), disabled=not seat)
            label = "Unlock the room" if room.locked else "Lock the room"
            st.button(label, on_click=_safely(teacher.lock, not room.locked))
            st.button("Open another room", on_click=setup.switch_to, args=(setup.NO_ROOM,))
            with st.popover("Delete this room"):
                st.button("Delete it, with its results", on_click=_safely(_delete, teacher))
        st.caption(
            "A locked room takes nobody new. This browser remembers your room. The recovery link "
            "gives full control of it to whoever has it, so do not show it on the projector."
        )
        if st.button("Reveal the recovery link"):
            st.code(f"{root}classroom?key={teacher.key}", language=None, wrap_lines=True)
            st.button("Hide it")
        setup.warn_of_cloud()


def _delete(teacher: Teacher) -> None:
    teacher.delete_room()
    setup.switch_to(setup.NO_ROOM)
