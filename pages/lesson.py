"""The guided lesson: play first, then one idea, one picture and one prediction a step."""

import streamlit as st

from poicore.studies.lesson.challenges import CHALLENGES
from poicore.studies.lesson.predictions import words
from poicore.ui import query_params, shell, widgets
from poicore.ui.lesson import challenge_step, navigation, price_of_anarchy, steps
from poicore.ui.lesson.navigation import LABELS, STEPS

shell.begin_page("Paths across town", controls=False, own={"step": STEPS})
with st.container(key="step-list"):
    step = widgets.choice(
        "Step", query_params.session_key("step"), LABELS, label_visibility="collapsed"
    )
key = STEPS[step]

if key == "exercises":
    steps.exercise_list()
    navigation.buttons(step, done=True)
else:
    picture, beside = st.columns([8, 5], gap="medium")
    with beside, st.container(key="words"):
        st.header(words()[key]["title"], anchor=False)
        if key == "play":
            done = steps.play(picture)
        elif key == "anarchy":
            done = price_of_anarchy.draw(picture)
        elif key in CHALLENGES:
            done = challenge_step.challenge(key, picture)
        elif key == "recap":
            steps.recap(picture)
            done = True
        else:
            done = steps.predict(key, picture)
        navigation.buttons(step, done)
