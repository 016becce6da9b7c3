"""The guided lesson: play first, then one idea, one picture and one prediction a step."""

import streamlit as st

from poicore.studies.challenges import CHALLENGES
from poicore.studies.lesson import words
from poicore.ui import address, shell, widgets
from poicore.ui.lesson import anarchy, design, steps

# Each step's address. The numbers are in links, so a new step gets a name.
STEPS = {
    "1": "play",
    "2": "overlap",
    "3": "selfish",
    "4": "optimum",
    "5": "air",
    "6": "price",
    "7": "asp",
    "8": "basins",
    "9": "hide",
    "refund": "refund",
    "toll": "toll",
    "anarchy": "anarchy",
    "pay": "pay",
    "10": "exercises",
}

shell.enter("Two roads across town", controls=False, own={"step": STEPS})
slot = address.slot("step")
labels = {step: step.capitalize() for step in STEPS} | {"10": "Exercises"}
step = widgets.choice("Step", slot, labels, label_visibility="collapsed", wrap=True)
key = STEPS[step]

if key == "exercises":
    steps.exercise_list()
else:
    picture, beside = st.columns([8, 5], gap="medium")
    with beside, st.container(key="words"):
        title = words()[key]["title"]
        st.header(f"{step}. {title}" if step.isdigit() else title, anchor=False)
        if key == "play":
            done = steps.play(picture)
        elif key == "anarchy":
            done = anarchy.draw(picture)
        elif key in CHALLENGES:
            done = design.challenge(key, picture)
        else:
            done = steps.predict(key, picture)

        order = list(STEPS)
        at = order.index(step)
        with st.container(horizontal=True):
            for label, target in (("Back", at - 1), ("Next", at + 1)):
                st.button(
                    label,
                    disabled=target < 0,
                    on_click=st.session_state.update,
                    args=({slot: order[target]},),
                    type="primary" if done and target > at else "secondary",
                    key=label.lower(),
                )
