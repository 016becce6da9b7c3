"""The student's page. It is light: no sidebar, no navigation and no charts."""

import streamlit as st

from poicore.classroom.names import tidy_code
from poicore.classroom.store import default_store
from poicore.classroom.student import Student
from poicore.errors import InputError
from poicore.ui import address, escape, keepsake, shell
from poicore.ui.play import phone
from poicore.wording import sentence


def take_code() -> None:
    st.session_state[address.slot("room")] = tidy_code(st.session_state.code)


def ask_for_code(code: str) -> None:
    with st.form("join", border=False):
        st.text_input("Room code", code, key="code", autocomplete="off")
        st.form_submit_button("Join", type="primary", on_click=take_code, width="stretch")


shell.enter("Which way will you go?", controls=False, own={"room": None})
st.html(phone.STYLE)
code = tidy_code(st.session_state.get(address.slot("room"), ""))
device = keepsake.recall("seat", invent=True)
# No st.stop() here: it keeps the last run's poll alive, and each late poll would redraw the page.
if not code:
    ask_for_code(code)
elif device:
    try:
        student = Student(default_store(), code, device)
        phone.take_tap(student)
        turn = student.turn()
    except InputError as error:
        st.warning(escape.markdown(sentence(error)))
        ask_for_code(code)
    else:
        phone.draw(student, turn)
