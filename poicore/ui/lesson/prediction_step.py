"""The lesson's steps that ask the student for a prediction, and then reveal the answer."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.studies.lesson import predictions
from poicore.studies.lesson.predictions import fill_blanks, lesson_text
from poicore.ui.lesson import charge_slider, nested_rounds, scene


def draw(key: str, picture_area: DeltaGenerator) -> bool:
    """Draw a prediction, with its picture in `picture_area`. Return whether it is revealed."""
    text = lesson_text()[key]
    # It holds each revealed step's key, with the index of the guess, or None if none was made.
    guesses: dict[str, int | None] = st.session_state.setdefault("guesses", {})
    revealed = key in guesses

    st.markdown(fill_blanks(text["idea"]))
    _draw_picture(key, revealed, picture_area)
    guess = st.radio(
        f"**{fill_blanks(text['question'])}**",
        options=text["choices"],
        index=guesses.get(key),
        key=f"guess:{key}",
    )
    if revealed:
        _draw_answer(key, guess)
    else:
        st.button(
            "Reveal the answer",
            type="primary",
            disabled=not guess,
            on_click=reveal,
            args=(key,),
            key="reveal",
        )
    return revealed


def reveal(key: str) -> None:
    """Mark a step's answer as revealed, and record the guess. A clicker may do so with none."""
    guess = st.session_state.get(f"guess:{key}")
    choices = lesson_text()[key]["choices"]
    st.session_state.guesses[key] = choices.index(guess) if guess else None


def _draw_picture(key: str, revealed: bool, picture_area: DeltaGenerator) -> None:
    """Draw a step's picture in `picture_area`. The step on ASP also gets a slider beside it."""
    if key == charge_slider.ASP_STEP:
        charge_slider.draw(revealed, picture_area)
    elif key == predictions.SIX_PATHS_STEP:
        with picture_area:
            nested_rounds.draw(revealed)
    else:
        with picture_area:
            scene.draw(scene.for_prediction(key, revealed))


def _draw_answer(key: str, guess: str | None) -> None:
    """Say whether the guess was right, or with no guess which choice is, and explain why."""
    text = lesson_text()[key]
    answer = predictions.answer(key)
    right_choice = text["choices"][answer.choice]
    explanation = text["answer"].format(**answer.facts)
    with st.container(key="answer"):
        if guess == right_choice:
            st.success(f"**Yes.** {explanation}")
        elif guess:
            st.info(f"**Not quite.** {explanation}")
        else:
            st.info(f"**{right_choice}.** {explanation}")
