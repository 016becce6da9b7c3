"""What the visitor's browser keeps for us, and so is in no address and on no projector.

Only changes are sent to it, never a whole list, so that a stale tab cannot erase another's room.
"""

from dataclasses import dataclass

import streamlit as st

from poicore.ui import browser, state

MAX_STORED_LENGTH = 4000  # characters that are read of each stored value
_COMPONENT_KEY = "storage"
_UNSAVED_KEY = "storage.unsaved"  # of the changes that the browser has not yet confirmed


@dataclass(frozen=True)
class Stored:
    """The classroom's rooms that a browser remembers."""

    rooms: list[str]  # the keys of this browser's rooms, the latest first
    room: str  # the key of the room that is open in this tab; empty if none is
    open_room: str = ""  # the same, but a new tab is given the room that the browser last opened
    joined: str = ""  # the code of the room that this browser last sat in, as a student
    device: str = ""  # its secret as a student
    has_joined_in_tab: bool = False  # whether this very tab has shown the student's page


def save(**changes: str) -> None:
    """Have the next `sync` store a new `room` or `address`. A room also joins the list of rooms."""
    st.session_state.setdefault(_UNSAVED_KEY, {}).update(changes)


def sync(only_if_in_a_room: bool = False) -> Stored | None:
    """Send the unsaved changes to the browser, and return its rooms; None until it first answers.

    It also tells the Visit any address that the visitor typed, and whether it is in Cloud's frame.
    With `only_if_in_a_room`, a browser that knows no room does not answer, which saves a run.
    """
    component_state = st.session_state.get(_COMPONENT_KEY) or {}
    reported = component_state.get("kept")
    unsaved = st.session_state.setdefault(_UNSAVED_KEY, {})
    for name, value in list(unsaved.items()):
        if reported and reported.get(name) == value:
            del unsaved[name]
    data = {"changes": dict(unsaved), "known": reported, "onlyIfInARoom": only_if_in_a_room}
    browser.mount("storage", data, _COMPONENT_KEY, "kept")
    if not reported:
        return None

    values = {name: str(value)[:MAX_STORED_LENGTH] for name, value in (reported | unsaved).items()}
    visit = state.visit()
    visit.typed_url = values["address"]
    visit.in_cloud_frame = bool(reported.get("framed"))
    if reported.get("fleeting"):
        st.warning("This browser blocks storage, so a reload will lose your place.")
    rooms = values["rooms"].split()
    return Stored(
        rooms=rooms,
        room=values["room"],
        open_room=rooms[0] if rooms and reported.get("newTab") else values["room"],
        joined=values.get("joined", ""),
        device=values.get("device", ""),
        has_joined_in_tab=bool(reported.get("joinedInTab")),
    )
