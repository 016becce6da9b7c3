"""Before there is a room: find the teacher's own, or open one."""

import time
from contextlib import suppress

import streamlit as st

from poicore.classroom import teacher as rooms
from poicore.classroom.room import DAY, KEPT_DAYS, Room
from poicore.classroom.rounds import MAX_ROUNDS
from poicore.classroom.seats import MAX_SEATS, MIN_PLAYERS
from poicore.classroom.store import Store, StoreError
from poicore.classroom.teacher import Teacher
from poicore.errors import InputError
from poicore.formatting import as_sentence, count_with_noun
from poicore.mechanisms import DEFAULT_MECHANISMS, MECHANISMS
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import PRESETS, preset, title_of
from poicore.ui import browser_storage, escape, public_url, query_params, state
from poicore.ui.palette import mechanism_label

CLASS_GAME = "class-game"
SAME_CLASS = 3 * 3600  # seconds of rest after which a reload no longer projects a room
RESCUE_NEWS = 1800  # seconds for which the page tells of a deleted store


def current_teacher(store: Store, stored: browser_storage.Stored) -> Teacher | None:
    """From a recovery link, or else the room that this tab had open."""
    if offered := st.session_state.pop(query_params.session_key("key"), None):
        try:
            Teacher(store, offered).room()
            _enter(offered)
        except InputError as error:
            state.show_message(f"The recovery link did not work: {error}.")
        st.rerun()  # to take the key out of the address
    if not stored.room:
        return None
    teacher = Teacher(store, stored.room)
    try:
        room = teacher.room()
    except StoreError:
        raise
    except InputError as error:
        st.info(escape.markdown(as_sentence(error)))
        return None
    # A tab that is reloaded the next day must not give a new class the answer.
    if time.time() - room.touched < SAME_CLASS:
        st.session_state.entered = stored.room
    return teacher if st.session_state.get("entered") == stored.room else None


def _enter(key: str) -> None:
    browser_storage.save(room=key)
    st.session_state.entered = key


def tell_of_rescue(store: Store) -> None:
    if store.rescued_at and time.time() - store.rescued_at < RESCUE_NEWS:
        st.warning(
            "The rooms' file or its folder was deleted while the app was running. It has been "
            "written again, with every room, and play can go on. Download your results to be safe."
        )


def draw(store: Store, draft: Draft, keys: list[str]) -> None:
    st.markdown(
        "Your class joins by QR code and plays on their phones: first with no mechanism, then "
        "with restricted information (AIR), then with side payments (ASP). Nobody needs an "
        f"account. Bots fill the room to {MIN_PLAYERS}, so you can rehearse alone."
    )
    top = st.container()
    with st.expander("Change the game"):
        games = {
            PRESETS[CLASS_GAME].label: preset(CLASS_GAME),
            f"The sandbox's: {title_of(draft)}": draft,
        }
        game = games[st.radio("Scenario", list(games), horizontal=True)]
        own = state.visit().rule_settings
        offered = [*MECHANISMS] if own == RuleSettings() else [*MECHANISMS, own.name]
        names = st.multiselect(
            "Mechanisms, in order", offered, list(DEFAULT_MECHANISMS), mechanism_label
        )
        st.caption(
            own.sentence
            if own.name in offered
            else "A rule that you design in the Sandbox or the Lesson is offered here too."
        )
        rounds = st.number_input("Rounds of each", 1, MAX_ROUNDS, rooms.DEFAULT_ROUNDS)
    if top.button("Open a room", type="primary", key="open_room"):
        try:
            _enter(rooms.open_room(store, game.scenario, title_of(game), names, rounds).key)
        except InputError as error:
            top.error(escape.markdown(f"No room was opened: {error}."))
        else:
            st.rerun()
    _earlier_rooms(store, keys)
    st.caption(
        f"A room has {MAX_SEATS:,} seats and up to {rooms.MAX_ROOM_PATHS} paths. This server holds "
        f"{rooms.MAX_ROOMS} rooms, each for {KEPT_DAYS} days after its last use. Students "
        f"who have a code can enter it at "
        f"{public_url.for_phones(public_url.app_root('classroom'))}play."
    )
    warn_of_cloud()


def _earlier_rooms(store: Store, keys: list[str]) -> None:
    found = {}
    for key in keys:
        with suppress(InputError):
            found[key] = Teacher(store, key).room()
    if found:
        st.header("Your earlier rooms", anchor=False)
    for key, room in found.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(f"Back to room {room.code}", on_click=_enter, args=(key,))
            st.markdown(escape.markdown(_about(room)))


def _about(room: Room) -> str:
    progress = f"at round {room.round} of {len(room.plan)}" if room.round else "not started"
    if room.over:
        progress = "finished"
    days = int((time.time() - room.touched) / DAY)
    used = f"{count_with_noun(days, 'day')} ago" if days else "within a day"
    students = count_with_noun(len(room.students), "student")
    return f"{room.title}: {students}, {progress}; last used {used}."


def warn_of_cloud() -> None:
    if public_url.on_cloud(public_url.app_root("classroom")):
        st.caption(
            "**Community Cloud may clear its disk at any restart, and the rooms with it.** "
            "Download the results when the class ends."
        )
