"""The guided lesson: play first, then one idea, one picture and one prediction a step."""

import streamlit as st

from poicore.studies.lesson.challenges import CHALLENGES
from poicore.ui import shell
from poicore.ui.lesson import (
    challenge_step,
    exercises_step,
    layout,
    navigation,
    play_step,
    prediction_step,
    price_of_anarchy,
    recap_step,
    step_list,
)
from poicore.ui.lesson.steps import STEP_BY_ADDRESS
from poicore.ui.questions import lesson_room

shell.begin_page("Paths across town", with_sidebar=False, page_parameters={"step": STEP_BY_ADDRESS})
layout.add_styles()
lesson_room.begin()
step = step_list.current_step()
poll = lesson_room.show_step(step.address, prediction_step.question_of(step))
list_area = st.container()  # filled last, since this run may finish the step

if step.key == "exercises":
    with st.container(key="exercises"):
        exercises_step.draw()
        navigation.draw_buttons(step, poll)
else:
    areas = layout.begin_step(step.key)
    if step.key == "play":
        play_step.draw(areas)
    elif step.key == "anarchy":
        price_of_anarchy.draw(areas)
    elif step.key in CHALLENGES:
        challenge_step.draw(step.key, areas)
    elif step.key == "recap":
        recap_step.draw(areas)
    else:
        prediction_step.draw(step, areas, poll)
    with areas.buttons:
        navigation.draw_buttons(step, poll)

with list_area:
    step_list.draw(step)
