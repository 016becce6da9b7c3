"""The lesson's first step, in which the student picks a path each day among bots."""

import secrets

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.classroom.seats import MIN_PLAYERS
from poicore.formatting import number
from poicore.studies.lesson.bot_days import DAYS_TO_PLAY, play_days
from poicore.studies.lesson.class_game import SplitOutcome, class_game
from poicore.studies.lesson.predictions import fill_blanks, lesson_text
from poicore.ui.lesson import scene

_DAYS_BEFORE_LESSON = 2  # until then, a day's result is followed by an aside


def draw(picture_area: DeltaGenerator) -> bool:
    """Draw the step, with its picture in `picture_area`. Return whether every day is played."""
    choices: list[int] = st.session_state.setdefault("days", [])  # your path on each day so far
    seed = st.session_state.setdefault("days_seed", secrets.randbits(32))
    last_day = play_days(choices, seed)[-1]
    last_choice = choices[-1] if choices else None
    with picture_area:
        scene.draw(scene.for_day(last_day, last_choice, seat_count=MIN_PLAYERS))

    text = lesson_text()["play"]
    st.markdown(fill_blanks(text["idea"]))
    done = len(choices) >= DAYS_TO_PLAY
    if done:
        _draw_play_again(choices)
    else:
        _draw_path_buttons(choices)
    if last_choice is not None:
        remark = text["lesson"] if len(choices) > _DAYS_BEFORE_LESSON else text["aside"]
        st.info(f"{_describe_earnings(last_day, last_choice)} {remark}")
    return done


def _draw_path_buttons(choices: list[int]) -> None:
    """Ask for the next day's path, with buttons that add it to `choices`."""
    st.markdown(f"**Day {len(choices) + 1} of {DAYS_TO_PLAY}.** Which path?")
    with st.container(horizontal=True):
        for j, name in enumerate(class_game().path_names):
            st.button(name, on_click=choices.append, args=(j,), type="primary", key=f"road{j}")


def _draw_play_again(choices: list[int]) -> None:
    """Say that the days are over, with a button that empties `choices`."""
    st.markdown("**The week is over.**")
    with st.container(horizontal=True):
        st.button("Play again", on_click=choices.clear, key="again")


def _describe_earnings(day: SplitOutcome, your_path: int) -> str:
    """Say what you earned on a day, and what the other path would have paid."""
    names = class_game().path_names
    other_path = 1 - your_path
    return (
        f"You earned **{number(day.payoff[your_path])}** on {names[your_path]}. "
        f"On {names[other_path]} you would have earned **{number(day.payoff[other_path])}**."
    )
