"""The button that keeps the current result beside the home page's charts, or lets it go."""

import streamlit as st

from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import title_of
from poicore.studies.comparison import Comparison
from poicore.ui import state


def draw(draft: Draft, comparison: Comparison) -> None:
    """Draw a button that pins this draft's comparison, or that unpins if something is pinned."""
    if state.visit().pin:
        label = "Unpin"
        pin_after_click = None
    else:
        label = "Pin this result"
        pin_after_click = state.Pin(title_of(draft), comparison)
    st.button(label, on_click=_set_pin, args=(pin_after_click,), icon=":material/keep:", key="pin")


def _set_pin(pin: state.Pin | None) -> None:
    state.visit().pin = pin
