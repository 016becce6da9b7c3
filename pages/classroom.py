"""The teacher's page: open a room, and run its rounds on a projector."""

import streamlit as st

from poicore.classroom.store import default_store
from poicore.errors import InputError
from poicore.ui import escape, own_address, shell
from poicore.ui.classroom import projector, setup
from poicore.wording import sentence

draft, _ = shell.enter("Play it with your class", controls=False, own={"key": None})
own_address.recall()
try:
    store = default_store()
    if teacher := setup.current_teacher(store):
        projector.draw(teacher)
    else:
        setup.draw(store, draft)
except InputError as error:
    st.error(escape.markdown(sentence(error)))
