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


def save(**changes: str) -> None:
    """Have the next `sync` store a new `room` or `address`. A room also joins the list of rooms."""
    st.session_state.setdefault(_UNSAVED_KEY, {}).update(changes)


def sync() -> Stored | None:
    """Send the unsaved changes to the browser, and return its rooms; None until it first answers.

    It also tells the Visit any address that the visitor typed, and whether it is in Cloud's frame.
    """
    component_state = st.session_state.get(_COMPONENT_KEY) or {}
    reported = component_state.get("kept")
    unsaved = st.session_state.setdefault(_UNSAVED_KEY, {})
    for name, value in list(unsaved.items()):
        if reported and reported.get(name) == value:
            del unsaved[name]
    browser.mount("storage", {"changes": dict(unsaved), "known": reported}, _COMPONENT_KEY, "kept")
    if not reported:
        return None

    values = {name: str(value)[:MAX_STORED_LENGTH] for name, value in (reported | unsaved).items()}
    visit = state.visit()
    visit.typed_url = values["address"]
    visit.in_cloud_frame = bool(reported.get("framed"))
    if reported.get("fleeting"):
        st.warning("This browser blocks storage, so a reload will lose your place.")
    return Stored(rooms=values["rooms"].split(), room=values["room"])
