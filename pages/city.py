"""Play the game on your own city, from routes that you draw or from files."""

import streamlit as st

from poicore.geo.city import DEFAULT_REACH
from poicore.ui import shell
from poicore.ui.city import drawing, preview, uploads

draft, _ = shell.begin_page("Play the game on your own city", controls=False)
with st.container():
    by_hand = st.toggle(
        "**No file? Draw your paths on a map,** and get their PoIs from OpenStreetMap",
        key="draw_city",
        persist_state="session",
    )
    city, reach = (drawing.draw(), DEFAULT_REACH) if by_hand else uploads.draw()
if city:
    preview.draw(city, draft, reach)
