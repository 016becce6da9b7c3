"""The teacher's buttons: the steps of the game, and below them the seats, lock and recovery."""

from collections.abc import Callable

import streamlit as st

from poicore.classroom.results import RESULT_COLUMNS, History, result_rows
from poicore.classroom.room import Room, Seat
from poicore.classroom.teacher import Teacher
from poicore.errors import InputError
from poicore.files.csv_export import to_csv
from poicore.formatting import as_sentence
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.ui import browser, browser_storage, state, widgets
from poicore.ui.classroom import room_setup

TIMER_OPTIONS = (0, 10, 20, 30, 45, 60, 90, 120)  # seconds; 0 for no timer
_MANAGEMENT_KEY = "manage"  # of the expander that holds the seats, lock and recovery
# For browser/clicker.js: the button that a presenter's clicker presses, what to scroll into view
# after a step, and the buttons on which a double click counts once.
_CLICKER_SELECTORS = {
    "next": ".st-key-steps button[kind=primary]",
    "show": ".st-key-steps",
    "guarded": ".st-key-steps button, .st-key-remove button",
}


def _callback(action: Callable[..., object], *arguments: object) -> Callable[..., None]:
    """Make a widget's callback that calls `action`, and shows a refusal at the top of the page."""

    def run(*widget_arguments: object) -> None:
        try:
            action(*arguments, *widget_arguments)
        except InputError as error:
            state.show_message(as_sentence(error))

    return run


def draw_steps(teacher: Teacher, room: Room) -> None:
    """Draw the row of buttons that move the game on.

    A button that does not apply just now is disabled, so that the others keep their places. Each
    key holds the room's version, so that a click counts only for the state that it was drawn for.
    """

    def step_button(
        label: str, on_click: Callable[..., None], enabled: bool = True, primary: bool = False
    ) -> None:
        st.button(
            label,
            key=f"{label}:{room.version}",
            on_click=on_click,
            disabled=not enabled,
            type="primary" if enabled and primary else "secondary",
        )

    next_round = _callback(teacher.next_round, room.round)
    with st.container(horizontal=True, key="steps"):
        if room.round == 0:
            step_button("Start", next_round, primary=True)
        elif not room.over:
            close_round = _callback(teacher.close_round, room.round)
            step_button("Close the round", close_round, enabled=room.is_open, primary=True)
            step_button("Next round", next_round, enabled=not room.is_open, primary=True)
            is_last_mechanism = room.plan[-1] == room.plan[room.round - 1]
            target = "debrief" if is_last_mechanism else "next mechanism"
            step_button(f"Skip to the {target}", _callback(teacher.skip_mechanism, room.round))
        if room.round > 0:
            step_button("Add a round", _callback(teacher.add_round, room.version))
        if last_step := teacher.last_step():
            undo = _callback(teacher.undo, room.version)
            st.button("Undo", key=f"Undo:{room.version}", on_click=undo, help=f"Undo {last_step}")


def draw_settings(teacher: Teacher, room: Room) -> bool:
    """Draw the download, the offer of the teacher's own rule, the timer and the theory's switch.

    Returns whether the theory may be shown: once it is switched on, or the game is over.
    """

    def results_csv() -> bytes:
        latest_room, history = teacher.history()
        return to_csv(result_rows(latest_room, history), RESULT_COLUMNS).encode("utf-8-sig")

    clicker_data = _CLICKER_SELECTORS | {"moment": f"{room.round} {room.is_open}"}
    browser.mount("clicker", clicker_data, key="clicker")
    st.download_button(
        "Download results", results_csv, f"room-{room.code}.csv", "text/csv", on_click="ignore"
    )
    own_rule = state.visit().rule_settings
    if own_rule != RuleSettings() and own_rule.name not in room.plan:
        add_rule = _callback(teacher.add_mechanism, own_rule.name)
        st.button("Add your rule to the plan", on_click=add_rule, help=own_rule.sentence)
    if room.over:
        return True
    _draw_timer(teacher, room)
    if room.round == 0:
        return False
    return st.toggle("Reveal the theory", key=f"theory:{room.code}")


def _draw_timer(teacher: Teacher, room: Room) -> None:
    widgets.controlled_widget(
        st.selectbox,
        "Timer",
        key=f"timer:{room.code}",
        value=room.timer,
        change=_callback(teacher.set_timer),
        options=TIMER_OPTIONS,
        format_func=lambda seconds: f"Close after {seconds} s" if seconds else "No timer",
        label_visibility="collapsed",
        width=200,
    )


def is_management_open() -> bool:
    """Whether the expander of `draw_management` is open. It can be asked before that is drawn."""
    return bool(st.session_state.get(_MANAGEMENT_KEY))


def draw_management(teacher: Teacher, room: Room, history: History, app_root: str) -> None:
    """Draw the expander with the seats, the lock, deletion, and a recovery link to `app_root`."""
    expander = st.expander("Seats, lock and recovery", key=_MANAGEMENT_KEY, on_change="rerun")
    if not expander.open:
        return
    with expander:
        _draw_seats(teacher, room, history)
        with st.container(horizontal=True):
            label = "Unlock the room" if room.locked else "Lock the room"
            st.button(label, on_click=_callback(teacher.set_locked, not room.locked))
            st.button("Open another room", on_click=_leave_room)
            with st.popover("Delete this room"):
                st.button("Delete it, with its results", on_click=_callback(_delete_room, teacher))
        st.caption(
            "A locked room takes nobody new. This browser remembers your room. The recovery link "
            "gives full control of it to whoever has it, so do not show it on the projector."
        )
        if st.button("Reveal the recovery link"):
            st.code(f"{app_root}classroom?key={teacher.key}", language=None, wrap_lines=True)
            st.button("Hide it")  # any click runs the page again, without the link
        room_setup.warn_if_on_cloud()


def _draw_seats(teacher: Teacher, room: Room, history: History) -> None:
    """List the late students, and let the teacher remove a seat or see its code."""
    late_seats = [seat for seat in room.students if seat.joined_in_round > 0]
    if late_seats:
        arrivals = [f"{seat.nickname} (round {seat.joined_in_round})" for seat in late_seats]
        st.markdown(f"**Joined after the start:** {', '.join(arrivals)}.")
    latest_first = sorted(room.students, key=lambda seat: (-seat.joined_in_round, seat.nickname))
    labels = {seat.number: _seat_label(seat, history) for seat in latest_first}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seat_number = st.selectbox(
            "Seat",
            options=list(labels),
            index=None,
            format_func=lambda number: labels[number],
            key="seat",
            width=380,
        )
        remove_seat = _callback(teacher.remove_seat, seat_number)
        st.button("Remove this seat", on_click=remove_seat, disabled=not seat_number, key="remove")
        wants_code = st.button("Show its seat code", disabled=not seat_number)
    if seat_number and wants_code:
        nickname = room.seats[seat_number].nickname
        st.markdown(
            f"The seat code of {nickname} is **{teacher.seat_code(seat_number)}**. On "
            "their phone they open the room, tap **Take it back** and type it. It works once."
        )


def _seat_label(seat: Seat, history: History) -> str:
    """A seat's nickname, with a note if it joined late or has been absent."""
    notes = []
    if seat.joined_in_round > 0:
        notes.append(f"joined in round {seat.joined_in_round}")
    own_paths = [choices[seat.number] for choices in history if seat.number in choices]
    if absences := own_paths.count(None):
        notes.append(f"absent {absences}×")
    return f"{seat.nickname} ({', '.join(notes)})" if notes else seat.nickname


def _leave_room() -> None:
    """Take this tab back to the page that opens a room."""
    browser_storage.save(room="")


def _delete_room(teacher: Teacher) -> None:
    teacher.delete_room()
    _leave_room()
