"""Before there is a room: find the teacher's own, or open one."""

import time
from contextlib import suppress

import streamlit as st

from poicore.classroom.limits import (
    EXPIRY_DAYS,
    LECTURE_SECONDS,
    MAX_ROOM_PATHS,
    MAX_ROOMS,
    MAX_ROUNDS_PER_MECHANISM,
    MAX_SEATS,
    SECONDS_PER_DAY,
)
from poicore.classroom.room import Room
from poicore.classroom.seats import MIN_PLAYERS
from poicore.classroom.store import Store, StoreError
from poicore.classroom.teacher import DEFAULT_ROUNDS_PER_MECHANISM, Teacher, open_room
from poicore.errors import InputError
from poicore.formatting import as_sentence, count_with_noun
from poicore.mechanisms import CHOICES, DEFAULT_MECHANISMS
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import PRESETS, preset, title_of
from poicore.ui import browser_storage, escape, public_url, query_params, state
from poicore.ui.palette import mechanism_label

CLASS_GAME_PRESET = "class-game"
RESTORE_WARNING_SECONDS = 1800  # for which the page says that the rooms' file was deleted


def current_teacher(store: Store, stored: browser_storage.Stored) -> Teacher | None:
    """The teacher of the room to project, from a recovery link or the room that this tab had open.

    None if there is no such room, or if it has lain idle and the teacher has not asked for it.
    """
    if recovery_key := st.session_state.pop(query_params.session_key("key"), None):
        _follow_recovery_link(store, recovery_key)
        st.rerun()  # to take the key out of the address
    key = stored.room
    if not key:
        return None
    teacher = Teacher(store, key)
    try:
        room = teacher.room()
    except StoreError:  # the page reports a broken file; only a missing room is handled here
        raise
    except InputError as error:
        st.info(escape.markdown(as_sentence(error)))
        return None
    # A tab that is reloaded the next day must not give a new class the answer.
    if time.time() - room.last_used_at < LECTURE_SECONDS:
        st.session_state.entered = key
    return teacher if st.session_state.get("entered") == key else None


def _follow_recovery_link(store: Store, key: str) -> None:
    """Enter the room with this key, or say why that cannot be done."""
    try:
        Teacher(store, key).room()  # raises if there is no such room
        _enter_room(key)
    except InputError as error:
        state.show_message(f"The recovery link did not work: {error}.")


def _enter_room(key: str) -> None:
    """Project the room with this key in this tab, and have the browser remember it."""
    browser_storage.save(room=key)
    st.session_state.entered = key


def warn_if_restored(store: Store) -> None:
    """Tell the teacher if the rooms' file was lately deleted and written again."""
    if store.restored_at and time.time() - store.restored_at < RESTORE_WARNING_SECONDS:
        st.warning(
            "The rooms' file or its folder was deleted while the app was running. It has been "
            "written again, with every room, and play can go on. Download your results to be safe."
        )


def draw(store: Store, sandbox_draft: Draft, earlier_keys: list[str]) -> None:
    """Draw the form that opens a room, and list the rooms that this browser has keys to."""
    st.markdown(
        "Your students scan a QR code and play on their phones, with no account. Each is a driver "
        "who chooses between a cheap path and a costly one that has more to find. They play under "
        "three rules of a map app: it does nothing (No-Mech), it hides some of what drivers find "
        "(AIR), and it charges and rewards them (ASP). A debrief then explains what they did.\n\n"
        f"Bots fill the room up to {MIN_PLAYERS} drivers, so you can rehearse alone."
    )
    button_area = st.container()  # above the settings, but filled once they are known
    with st.expander("Change the game"):
        draft = _ask_for_scenario(sandbox_draft)
        mechanisms = _ask_for_mechanisms()
        rounds_each = st.number_input(
            "Rounds of each mechanism",
            min_value=1,
            max_value=MAX_ROUNDS_PER_MECHANISM,
            value=DEFAULT_ROUNDS_PER_MECHANISM,
        )
    if button_area.button("Open a room", type="primary", key="open_room"):
        try:
            teacher = open_room(store, draft.scenario, title_of(draft), mechanisms, rounds_each)
            _enter_room(teacher.key)
        except InputError as error:
            button_area.error(escape.markdown(f"No room was opened: {error}."))
        else:
            st.rerun()
    _draw_earlier_rooms(store, earlier_keys)
    root_for_phones = public_url.for_phones(public_url.app_root("classroom"))
    st.caption(
        f"A room has {MAX_SEATS:,} seats and up to {MAX_ROOM_PATHS} paths. This server holds "
        f"{MAX_ROOMS} rooms, each for {EXPIRY_DAYS} days after its last use. Students "
        f"who have a code can enter it at {root_for_phones}play."
    )
    warn_if_on_cloud()


def _ask_for_scenario(sandbox_draft: Draft) -> Draft:
    """Offer the class game and the sandbox's scenario, and return the one that is chosen."""
    drafts_by_label = {
        PRESETS[CLASS_GAME_PRESET].label: preset(CLASS_GAME_PRESET),
        f"The Sandbox's game: {title_of(sandbox_draft)}": sandbox_draft,
    }
    label = st.radio("Scenario", list(drafts_by_label), horizontal=True)
    return drafts_by_label[label]


def _ask_for_mechanisms() -> list[str]:
    """Offer every mechanism, and the teacher's own rule if any. Returns the names chosen."""
    options = list(CHOICES)
    caption = "A rule that you design in the Sandbox or the Lesson is offered here too."
    own_rule = state.visit().rule_settings
    if own_rule != RuleSettings():
        options.append(own_rule.name)
        caption = own_rule.sentence
    names = st.multiselect(
        "Mechanisms, in order",
        options,
        default=list(DEFAULT_MECHANISMS),
        format_func=mechanism_label,
    )
    st.caption(caption)
    return names


def _draw_earlier_rooms(store: Store, keys: list[str]) -> None:
    """Draw a button back to each of these keys' rooms that still exists."""
    rooms_by_key = {}
    for key in keys:
        with suppress(InputError):
            rooms_by_key[key] = Teacher(store, key).room()
    if rooms_by_key:
        st.header("Your earlier rooms", anchor=False)
    for key, room in rooms_by_key.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(f"Back to room {room.code}", on_click=_enter_room, args=(key,))
            st.markdown(escape.markdown(_describe_room(room)))


def _describe_room(room: Room) -> str:
    """One line on a room: its title, its size, how far it got and when it was last used."""
    if room.over:
        progress = "finished"
    elif room.round == 0:
        progress = "not started"
    else:
        progress = f"at round {room.round} of {len(room.plan)}"
    idle_days = int((time.time() - room.last_used_at) / SECONDS_PER_DAY)
    last_used = f"{count_with_noun(idle_days, 'day')} ago" if idle_days else "within a day"
    students = count_with_noun(len(room.students), "student")
    return f"{room.title}: {students}, {progress}; last used {last_used}."


def warn_if_on_cloud() -> None:
    """On Streamlit's Community Cloud, warn that the rooms may not outlive a restart."""
    if public_url.on_cloud(public_url.app_root("classroom")):
        st.caption(
            "**Community Cloud may clear its disk at any restart, and the rooms with it.** "
            "Download the results when the class ends."
        )
