"""What the visitor's browser keeps for us, and so is in no address and on no projector.

Only changes are sent to it, never a whole list, so that a stale tab cannot erase another's room.
"""

from dataclasses import dataclass

import streamlit as st

from poicore.ui import browser, state

KEY = "storage"
_UNSAVED = "storage.unsaved"
LONGEST = 4000  # characters


@dataclass(frozen=True)
class Stored:
    rooms: list[str]  # the keys of this browser's rooms, the latest first
    room: str  # the key of the room that is open in this tab; empty if none is


def save(**changes: str) -> None:
    """Set `room` or `address`. A room is also added to the browser's list."""
    st.session_state.setdefault(_UNSAVED, {}).update(changes)


def sync() -> Stored | None:
    """Send the changes, and read what is kept, the corrected address too. None until it answers."""
    kept = (st.session_state.get(KEY) or {}).get("kept")
    unsaved = st.session_state.setdefault(_UNSAVED, {})
    for name, value in list(unsaved.items()):
        if kept and kept.get(name) == value:
            del unsaved[name]
    browser.mount("storage", {"changes": dict(unsaved), "known": kept}, KEY, "kept")
    if not kept:
        return None
    texts = {name: str(value)[:LONGEST] for name, value in (kept | unsaved).items()}
    state.visit().typed_url = texts["address"]
    state.visit().in_cloud_frame = bool(kept.get("framed"))
    if kept.get("fleeting"):
        st.warning("This browser blocks storage, so a reload will lose your place.")
    return Stored(texts["rooms"].split(), texts["room"])
