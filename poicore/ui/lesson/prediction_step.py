"""The lesson's steps that ask the student for a prediction, and then reveal the answer."""

import streamlit as st

from poicore.sandbox.presets import los_angeles
from poicore.studies.lesson import predictions
from poicore.studies.lesson.predictions import fill_blanks, lesson_text
from poicore.ui import widgets
from poicore.ui.lesson.layout import Areas
from poicore.ui.lesson.prediction_scenes import scene_for
from poicore.ui.lesson.progress import progress
from poicore.ui.lesson.steps import Step
from poicore.ui.questions import lesson_room
from poicore.ui.questions.lesson_room import Poll, StepQuestion

# The steps about one mechanism on the class game, which a class may have played.
_PLAYED_STEPS = ("selfish", "air", "price", "asp")


def question_of(step: Step) -> StepQuestion | None:
    """A step's question as a class's phones are asked it; None if it has none."""
    if not predictions.has_question(step.key):
        return None
    text = lesson_text()[step.key]
    correct = predictions.answer(step.key).choice
    return StepQuestion(fill_blanks(text["question"]), text["choices"], correct)


def draw(step: Step, areas: Areas, poll: Poll | None) -> None:
    """Draw a prediction's picture and question, and its answer once that is revealed.

    With a `poll`, a teacher's class is answering, and the poll decides when that is.
    """
    if poll and poll.revealed:
        progress().done.add(step.key)
    elif poll:
        progress().done.discard(step.key)
    revealed = step.key in progress().done
    guess = None if poll else progress().guesses.get(step.key)

    with areas.picture:
        scene_for(step.key, revealed).draw()
    with areas.task:
        with st.container(key="question"):
            if poll:
                poll.draw()
            else:
                _draw_question(step)
        with st.container(key="answer"):
            if revealed:
                _draw_answer(step.key, guess)
                _draw_class_result(step.key)


def _draw_question(step: Step) -> None:
    """Draw a step's question and options, and keep the student's guess."""
    text = lesson_text()[step.key]
    options = text["choices"]
    guesses = progress().guesses

    def keep_guess(option: str) -> None:
        guesses[step.key] = options.index(option)
        if step.key not in progress().done:  # a guess made with the answer in view is no vote
            lesson_room.send_guess(step.address, guesses[step.key])

    widgets.controlled_widget(
        st.radio,
        f"**{fill_blanks(text['question'])}**",
        key=f"guess:{step.key}",
        value=options[guesses[step.key]] if step.key in guesses else None,
        change=keep_guess,
        options=options,
    )


def _draw_answer(key: str, guess: int | None) -> None:
    """Say whether any guess was right, which option is, and why."""
    text = lesson_text()[key]
    answer = predictions.answer(key)
    explanation = text["answer"].format(**answer.facts)
    right_option = text["choices"][answer.choice]
    if guess == answer.choice:
        st.success(f"**Yes.** {explanation}")
    elif guess is None:
        st.info(f"**The answer is “{right_option}”.** {explanation}")
    else:
        st.warning(f"**No, the answer is “{right_option}”.** {explanation}")


def _draw_class_result(key: str) -> None:
    """Say what a teacher's class did, if it has played this step's game and mechanism."""
    if key in _PLAYED_STEPS:
        lesson_room.draw_class_result(predictions.prediction_steps()[key].mechanism)
    elif key in predictions.SIX_PATHS_STEPS:
        lesson_room.draw_class_result(predictions.SIX_PATHS_STEPS[key], los_angeles())
