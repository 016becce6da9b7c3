"""The guided lesson: play first, then one idea, one picture and one prediction a step."""

import streamlit as st

from poicore.studies.lesson.challenges import CHALLENGES
from poicore.studies.lesson.predictions import lesson_text
from poicore.ui import query_params, shell, widgets
from poicore.ui.lesson import (
    challenge_step,
    exercises_step,
    navigation,
    play_step,
    prediction_step,
    price_of_anarchy,
    recap_step,
)
from poicore.ui.lesson.navigation import KEY_BY_ADDRESS, LABEL_BY_ADDRESS

shell.begin_page("Paths across town", with_sidebar=False, page_parameters={"step": KEY_BY_ADDRESS})
with st.container(key="step-list"):
    address = widgets.choice(
        "Step", query_params.session_key("step"), LABEL_BY_ADDRESS, label_visibility="collapsed"
    )
key = KEY_BY_ADDRESS[address]

if key == "exercises":
    exercises_step.draw()
    navigation.draw_buttons(address, done=True)
else:
    picture_area, text_area = st.columns([8, 5], gap="medium")
    with text_area, st.container(key="words"):
        st.header(lesson_text()[key]["title"], anchor=False)
        if key == "play":
            done = play_step.draw(picture_area)
        elif key == "anarchy":
            done = price_of_anarchy.draw(picture_area)
        elif key in CHALLENGES:
            done = challenge_step.draw(key, picture_area)
        elif key == "recap":
            recap_step.draw(picture_area)
            done = True
        else:
            done = prediction_step.draw(key, picture_area)
        navigation.draw_buttons(address, done)
