"""The teacher's buttons: the steps of the game, and below them the seats, lock and recovery."""

from collections.abc import Callable

import streamlit as st

from poicore.classroom import results
from poicore.classroom.room import Room, Seat
from poicore.classroom.teacher import Teacher
from poicore.errors import InputError
from poicore.files.csv_export import to_csv
from poicore.formatting import as_sentence
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.ui import browser, browser_storage, state, widgets
from poicore.ui.classroom import room_setup

TIMERS = (0, 10, 20, 30, 45, 60, 90, 120)  # seconds
_CLICKER = {
    "next": ".st-key-steps button[kind=primary]",
    "show": ".st-key-steps",
    "guarded": ".st-key-steps button, .st-key-remove button",
}


def _safely(action: Callable[..., object], *arguments: object) -> Callable[..., None]:
    """A widget's callback, which shows a refusal at the top of the page."""

    def run(*more: object) -> None:
        try:
            action(*arguments, *more)
        except InputError as error:
            state.show_message(as_sentence(error))

    return run


def steps(teacher: Teacher, room: Room) -> None:
    """Each button keeps its place, and its key names the state that it was drawn for."""

    def button(label: str, action: Callable[..., None], ready: bool, main: bool = False) -> None:
        st.button(
            label,
            key=f"{label}:{room.version}",
            on_click=action,
            disabled=not ready,
            type="primary" if ready and main else "secondary",
        )

    next_round = _safely(teacher.next_round, room.round)
    with st.container(horizontal=True, key="steps"):
        if room.round == 0:
            button("Start", next_round, ready=True, main=True)
        elif not room.over:
            close = _safely(teacher.close_round, room.round)
            button("Close the round", close, ready=room.is_open, main=True)
            button("Next round", next_round, ready=not room.is_open, main=True)
            last = room.plan[-1] == room.plan[room.round - 1]
            target = "debrief" if last else "next mechanism"
            button(f"Skip to the {target}", _safely(teacher.skip_ahead, room.round), ready=True)
        if room.round > 0:
            button("Add a round", _safely(teacher.add_round, room.version), ready=True)
        if last_step := teacher.last_step():
            undo = _safely(teacher.undo, room.version)
            st.button("Undo", key=f"Undo:{room.version}", on_click=undo, help=f"Undo {last_step}")


def settings(teacher: Teacher, room: Room) -> bool:
    """The timer, the download and the switch for the theory. Returns whether that is revealed."""

    def table() -> bytes:
        return to_csv(results.result_rows(*teacher.history()), results.COLUMNS).encode("utf-8-sig")

    browser.mount("clicker", _CLICKER | {"moment": f"{room.round} {room.is_open}"}, "clicker")
    st.download_button(
        "Download results", table, f"room-{room.code}.csv", "text/csv", on_click="ignore"
    )
    own = state.visit().rule_settings
    if own != RuleSettings() and own.name not in room.plan:
        add = _safely(teacher.add_mechanism, own.name)
        st.button("Add your rule to the plan", on_click=add, help=own.sentence)
    if room.over:
        return True
    widgets.controlled_widget(
        st.selectbox,
        "Timer",
        f"timer:{room.code}",
        room.timer,
        _safely(teacher.set_timer),
        options=TIMERS,
        format_func=lambda seconds: f"Close after {seconds} s" if seconds else "No timer",
        label_visibility="collapsed",
        width=200,
    )
    return room.round > 0 and st.toggle("Reveal the theory", key=f"theory:{room.code}")


def _seat_label(seat: Seat, history: results.History) -> str:
    notes = []
    if seat.joined:
        notes.append(f"joined in round {seat.joined}")
    if missed := sum(choices.get(seat.number, 0) is None for choices in history):
        notes.append(f"absent {missed}×")
    return f"{seat.nickname} ({', '.join(notes)})" if notes else seat.nickname


def manage(teacher: Teacher, room: Room, history: results.History, root: str) -> None:
    fold = st.expander("Seats, lock and recovery", key="manage", on_change="rerun")
    if not fold.open:
        return
    with fold:
        _seats(teacher, room, history)
        with st.container(horizontal=True):
            label = "Unlock the room" if room.locked else "Lock the room"
            st.button(label, on_click=_safely(teacher.lock, not room.locked))
            st.button("Open another room", on_click=browser_storage.save, kwargs={"room": ""})
            with st.popover("Delete this room"):
                st.button("Delete it, with its results", on_click=_safely(_delete, teacher))
        st.caption(
            "A locked room takes nobody new. This browser remembers your room. The recovery link "
            "gives full control of it to whoever has it, so do not show it on the projector."
        )
        if st.button("Reveal the recovery link"):
            st.code(f"{root}classroom?key={teacher.key}", language=None, wrap_lines=True)
            st.button("Hide it")
        room_setup.warn_of_cloud()


def _seats(teacher: Teacher, room: Room, history: results.History) -> None:
    late = [seat for seat in room.students if seat.joined]
    if late:
        arrivals = ", ".join(f"{seat.nickname} (round {seat.joined})" for seat in late)
        st.markdown(f"**Joined after the start:** {arrivals}.")
    late_first = sorted(room.students, key=lambda seat: (-seat.joined, seat.nickname))
    labels = {seat.number: _seat_label(seat, history) for seat in late_first}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seat = st.selectbox("Seat", list(labels), None, labels.__getitem__, key="seat", width=380)
        remove = _safely(teacher.remove, seat)
        st.button("Remove this seat", on_click=remove, disabled=not seat, key="remove")
        asked = st.button("Show its seat code", disabled=not seat)
    if seat and asked:
        st.markdown(
            f"The seat code of {room.seats[seat].nickname} is **{teacher.seat_code(seat)}**. On "
            "their phone they open the room, tap **Take it back** and type it. It works once."
        )


def _delete(teacher: Teacher) -> None:
    teacher.delete_room()
    browser_storage.save(room="")
