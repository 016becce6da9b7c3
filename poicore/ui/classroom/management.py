"""The expander under the projected game: the seats, the lock, and the way back to a room."""

import streamlit as st

from poicore.classroom.results import History
from poicore.classroom.room import Room, Seat
from poicore.classroom.teacher import Teacher
from poicore.formatting import count_with_noun
from poicore.ui import browser_storage
from poicore.ui.classroom import room_setup
from poicore.ui.classroom.controls import callback

_MANAGEMENT_KEY = "manage"  # of the expander


def is_open() -> bool:
    """Whether the expander is open. It can be asked before `draw`."""
    return bool(st.session_state.get(_MANAGEMENT_KEY))


def draw(teacher: Teacher, room: Room, history: History, app_root: str) -> None:
    """Draw the expander with the seats, the lock, deletion, and a recovery link to `app_root`."""
    expander = st.expander("Seats, lock and recovery", key=_MANAGEMENT_KEY, on_change="rerun")
    if not expander.open:
        return
    with expander:
        _draw_seats(teacher, room, history)
        with st.container(horizontal=True):
            label = "Unlock the room" if room.locked else "Lock the room"
            st.button(label, on_click=callback(teacher.set_locked, not room.locked))
            st.button("Open another room", on_click=_leave_room)
            with st.popover("Delete this room"):
                st.button("Delete it, with its results", on_click=callback(_delete_room, teacher))
        st.caption(
            "Nobody new can join a locked room. This browser remembers your room, and the recovery "
            "link opens it in another browser. Whoever has that link controls the room, so do not "
            "show it on the projector."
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
        remove_seat = callback(teacher.remove_seat, seat_number)
        st.button("Remove this seat", on_click=remove_seat, disabled=not seat_number, key="remove")
        wants_code = st.button("Show its seat code", disabled=not seat_number)
    if seat_number and wants_code:
        nickname = room.seats[seat_number].nickname
        st.markdown(
            f"The seat code of {nickname} is **{teacher.seat_code(seat_number)}**. On "
            "their phone they open the room, tap **Continue here** and type it. It works once."
        )


def _seat_label(seat: Seat, history: History) -> str:
    """A seat's nickname, with a note if it joined late or has been absent."""
    notes = []
    if seat.joined_in_round > 0:
        notes.append(f"joined in round {seat.joined_in_round}")
    own_paths = [choices[seat.number] for choices in history if seat.number in choices]
    if absences := own_paths.count(None):
        notes.append(f"missed {count_with_noun(absences, 'round')}")
    return f"{seat.nickname} ({', '.join(notes)})" if notes else seat.nickname


def _leave_room() -> None:
    """Take this tab back to the page that opens a room."""
    browser_storage.save(room="")


def _delete_room(teacher: Teacher) -> None:
    teacher.delete_room()
    _leave_room()
