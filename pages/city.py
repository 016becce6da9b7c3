"""The Your city page: play the game on routes that you draw, or on your own files."""

import streamlit as st

from poicore.geo.city import DEFAULT_REACH
from poicore.ui import shell
from poicore.ui.city import drawing, preview, uploads

draft, _ = shell.begin_page("Play the game on your own city", with_sidebar=False)
with st.container():
    draws_by_hand = st.toggle(
        "**No file? Draw your paths on a map,** and get their PoIs from OpenStreetMap",
        key="draw_city",
        persist_state="session",
    )
    if draws_by_hand:
        city = drawing.draw()
        initial_reach = DEFAULT_REACH
    else:
        city, initial_reach = uploads.draw()
if city:
    preview.draw(city, draft, initial_reach)
