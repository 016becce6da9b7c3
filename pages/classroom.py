"""The teacher's page: open a room, and run its rounds on a projector."""

import streamlit as st

from poicore.classroom.store import default_store
from poicore.errors import InputError
from poicore.formatting import as_sentence
from poicore.ui import browser_storage, escape, shell
from poicore.ui.classroom import projector, room_setup

draft, _ = shell.begin_page(
    "Play it with your class", with_sidebar=False, page_parameters={"key": None}
)
notices = st.container()
stored = browser_storage.sync()
if stored:  # None until the browser has answered
    try:
        store = default_store()
        teacher = room_setup.current_teacher(store, stored)
        with notices:
            room_setup.warn_if_restored(store)
        if teacher:
            projector.draw(teacher)
        else:
            room_setup.draw(store, draft, earlier_keys=stored.rooms)
    except InputError as error:
        st.error(escape.markdown(as_sentence(error)))
        st.button("Try again")  # any click runs the page again
