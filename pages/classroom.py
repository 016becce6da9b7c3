"""The teacher's page: open a room, and run its rounds on a projector."""

import streamlit as st

from poicore.classroom.store import default_store
from poicore.errors import InputError
from poicore.formatting import sentence
from poicore.ui import escape, shell, storage
from poicore.ui.classroom import projector, setup

draft, _ = shell.enter("Play it with your class", controls=False, own={"key": None})
notices = st.container()
if stored := storage.exchange():
    try:
        store = default_store()
        teacher = setup.current_teacher(store, stored)
        with notices:
            setup.tell_of_rescue(store)
        if teacher:
            projector.draw(teacher)
        else:
            setup.draw(store, draft, stored.rooms)
    except InputError as error:
        st.error(escape.markdown(sentence(error)))
        st.button("Try again")
