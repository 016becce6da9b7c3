"""Before there is a room: find the teacher's own, or open one."""

from contextlib import suppress

import streamlit as st

from poicore.classroom import teacher as rooms
from poicore.classroom.seats import FULL_TABLE
from poicore.classroom.store import Store, StoreError
from poicore.classroom.student import MAX_SEATS
from poicore.classroom.teacher import Teacher
from poicore.errors import InputError
from poicore.mechanisms import DEFAULT_VIEW, MECHANISMS
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import PRESETS, preset, title_of
from poicore.ui import address, escape, keepsake, origin, state
from poicore.ui.palette import mechanism_label
from poicore.wording import sentence

CLASS_GAME = "class-game"
REMEMBERED = 8  # rooms, in the browser
NO_ROOM = "-"  # first among the keys while the teacher is between rooms


def _keys() -> list[str]:
    return list(st.session_state.get("room_keys", []))


def switch_to(key: str) -> None:
    others = (other for other in _keys() if other not in (key, NO_ROOM))
    st.session_state.room_keys = [key, *others][:REMEMBERED]


def current_teacher(store: Store) -> Teacher | None:
    """From a recovery link, or else from this browser. Stops the page until the browser answers."""
    known = "room_keys" in st.session_state
    kept = keepsake.recall("rooms", " ".join(_keys()) if known else None)
    if kept is None:
        st.stop()
    if not known:
        st.session_state.room_keys = kept.split()
    if offered := st.session_state.pop(address.slot("key"), None):
        try:
            Teacher(store, offered).room()
            switch_to(offered)
        except InputError as error:
            state.tell(f"The recovery link did not work: {error}.")
        st.rerun()  # to take the key out of the address
    if _keys()[:1] in ([], [NO_ROOM]):
        return None
    teacher = Teacher(store, _keys()[0])
    try:
        teacher.room()
    except StoreError:
        raise  # the room may well be there, so its key is kept
    except InputError as error:
        st.info(escape.markdown(sentence(error)))
        return None
    return teacher


def draw(store: Store, draft: Draft) -> None:
    st.markdown(
        "Your class joins by QR code and plays on their phones: first with no mechanism, then "
        "with restricted information (AIR), then with side payments (ASP). Nobody needs an "
        f"account. Bots fill the room to {FULL_TABLE}, so you can rehearse alone."
    )
    top = st.container()
    with st.expander("Change the game"):
        games = {
            PRESETS[CLASS_GAME].label: preset(CLASS_GAME),
            f"The sandbox's: {title_of(draft)}": draft,
        }
        game = games[st.radio("Scenario", list(games), horizontal=True)]
        names = st.multiselect(
            "Mechanisms, in order", list(MECHANISMS), list(DEFAULT_VIEW), mechanism_label
        )
        rounds = st.number_input("Rounds of each", 1, rooms.MAX_ROUNDS, rooms.DEFAULT_ROUNDS)
    if top.button("Open a room", type="primary", key="open_room"):
        try:
            switch_to(rooms.open_room(store, game.scenario, title_of(game), names, rounds).key)
        except InputError as error:
            top.error(escape.markdown(f"No room was opened: {error}."))
        else:
            st.rerun()
    with st.container(horizontal=True):
        for key in _keys():
            with suppress(InputError):
                code = Teacher(store, key).room().code
                st.button(f"Back to room {code}", on_click=switch_to, args=(key,))
    st.caption(
        f"A room has {MAX_SEATS} seats and up to {rooms.MAX_PATHS} paths. This server holds "
        f"{rooms.MAX_ROOMS} rooms, each for {rooms.KEPT_DAYS} days after its last use. Students "
        f"who have a code can enter it at {origin.root('classroom')}play."
    )
    warn_of_cloud()


def warn_of_cloud() -> None:
    if origin.on_cloud(origin.root("classroom")):
        st.caption(
            "**Community Cloud may clear its disk at any restart, and the rooms with it.** "
            "Download the results when the class ends."
        )
