"""The Your city page: play the game on routes that you draw, or on your own files."""

import streamlit as st

from poicore.ui import shell
from poicore.ui.city import drawing, preview, uploads

draft, _ = shell.begin_page("Play the game on your own city", with_sidebar=False)
with st.container(horizontal=True):
    draws_by_hand = st.toggle(
        "No file? Draw your paths on a map",
        key="draw_city",
        persist_state="session",
    )
    use_samples = not draws_by_hand and st.toggle("Try it with a sample city", key="samples")

city_slot = st.container()  # the city comes first, though it is made from what is below it
with st.container():
    own_city = drawing.draw() if draws_by_hand else uploads.draw(use_samples)
if own_city:
    with city_slot:
        preview.draw(own_city, draft)
