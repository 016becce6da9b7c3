"""The lesson's steps of playing and predicting, its recap and its exercises."""

import secrets

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.classroom.seats import MIN_PLAYERS
from poicore.formatting import number
from poicore.sandbox.presets import PRESETS, preset
from poicore.studies.lesson import exercises, predictions
from poicore.studies.lesson.class_game import DAYS, class_game, days_played
from poicore.ui import shell, state, widgets
from poicore.ui.lesson import charge_slider, nested_rounds, scene


def play(picture: DeltaGenerator) -> bool:
    """True once all the days are played."""
    choices: list[int] = st.session_state.setdefault("days", [])
    days = days_played(choices, st.session_state.setdefault("days_seed", secrets.randbits(32)))
    names, done = class_game().path_names, len(choices) >= DAYS
    with picture:
        scene.draw_day(days[-1], choices[-1] if choices else None, MIN_PLAYERS)
    text = predictions.words()["play"]
    st.markdown(text["idea"].format(**predictions.givens()))
    st.markdown(
        "**The week is over.**" if done else f"**Day {len(choices) + 1} of {DAYS}.** Which path?"
    )
    with st.container(horizontal=True):
        if done:
            st.button("Play again", on_click=choices.clear, key="again")
        for j, name in enumerate(() if done else names):
            st.button(name, on_click=choices.append, args=(j,), type="primary", key=f"road{j}")
    if choices:
        mine, payoff = choices[-1], days[-1].payoff
        st.info(
            f"You earned **{number(payoff[mine])}** on {names[mine]}. On {names[1 - mine]} you "
            f"would have earned **{number(payoff[1 - mine])}**. "
            + text["lesson" if len(choices) > 2 else "aside"]
        )
    return done


def predict(key: str, picture: DeltaGenerator) -> bool:
    """True once the answer is revealed."""
    text, guesses = predictions.words()[key], st.session_state.setdefault("guesses", {})
    st.markdown(text["idea"].format(**predictions.givens()))
    if key == charge_slider.STEP:
        charge_slider.draw(key in guesses, picture)
    elif key == predictions.SIX_PATHS:
        with picture:
            nested_rounds.draw(key in guesses)
    else:
        with picture:
            scene.draw(scene.step_data(key, key in guesses))
    guess = st.radio(
        f"**{text['question'].format(**predictions.givens())}**",
        text["choices"],
        guesses.get(key),
        key=f"guess:{key}",
    )
    if key not in guesses:
        st.button(
            "Reveal the answer",
            type="primary",
            disabled=not guess,
            on_click=reveal,
            args=(key,),
            key="reveal",
        )
        return False

    answer = predictions.answer(key)
    explanation = text["answer"].format(**answer.facts)
    with st.container(key="answer"):
        if guess == text["choices"][answer.choice]:
            st.success(f"**Yes.** {explanation}")
        else:
            opening = "Not quite." if guess else f"{text['choices'][answer.choice]}."
            st.info(f"**{opening}** {explanation}")
    return True


def reveal(key: str) -> None:
    """Show a step's answer. A teacher's clicker may do so with no guess made."""
    guess = st.session_state.get(f"guess:{key}")
    choices = predictions.words()[key]["choices"]
    st.session_state.guesses[key] = choices.index(guess) if guess else None


def recap(picture: DeltaGenerator) -> None:
    text = predictions.words()["recap"]
    st.markdown(text["idea"])
    header = ["Delivered, of the optimum", "Two paths", "Six paths, in Los Angeles"]
    with picture:
        points = "".join(f"<li>{point}</li>" for point in text["points"])
        table = widgets.table_html(header, predictions.recap())
        st.html(f'<div class="stage recap"><ul>{points}</ul>{table}</div>')
    shell.link_to("home", "**Open the Sandbox →**")


def exercise_list() -> None:
    st.markdown("Predict first. Then open the scenario, try it, and come back for the answer.")
    for at, (key, exercise) in enumerate(exercises.exercises().items()):
        if at % 2 == 0:
            columns = st.columns(2, border=True)
        with columns[at % 2]:
            label = PRESETS[exercise.preset].label
            st.markdown(f"**{at + 1}.** {exercise.question}")
            if st.button(f"Open {label}", key=f"open:{key}"):
                state.visit().exercise = exercise
                for part in ("tab", "mechanism"):
                    st.session_state[f"{exercise.page}.{part}"] = getattr(exercise, part)
                shell.open_in(exercise.page, preset(exercise.preset), **vars(state.View()))
            fold = st.expander("Answer", key=f"answer:{key}", on_change="rerun")
            if fold.open:
                fold.markdown(exercises.answer(key))
