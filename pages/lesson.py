"""The guided lesson: play first, then one idea, one picture and one prediction a step."""

import streamlit as st

from poicore.studies.lesson import words
from poicore.ui import address, shell, widgets
from poicore.ui.lesson import steps

STEPS = {str(at): key for at, key in enumerate([*words(), "exercises"], 1)}

shell.enter("Two roads across town", controls=False, own={"step": STEPS})
slot = address.slot("step")
labels = {at: "Exercises" if key == "exercises" else at for at, key in STEPS.items()}
at = int(widgets.choice("Step", slot, labels, label_visibility="collapsed", wrap=True))
key = STEPS[str(at)]

if key == "exercises":
    steps.exercise_list()
else:
    picture, beside = st.columns([8, 5], gap="medium")
    with beside, st.container(key="words"):
        st.header(f"{at}. {words()[key]['title']}", anchor=False)
        done = steps.play(picture) if key == "play" else steps.predict(key, picture)
        with st.container(horizontal=True):
            for label, step in (("Back", at - 1), ("Next", at + 1)):
                st.button(
                    label,
                    disabled=str(step) not in STEPS,
                    on_click=st.session_state.update,
                    args=({slot: str(step)},),
                    type="primary" if done and step > at else "secondary",
                    key=label.lower(),
                )
