"""The buttons that move the game and the debrief on, and the clicker that presses them."""

from collections.abc import Callable, Sequence

import streamlit as st

from poicore.classroom.room import Room
from poicore.classroom.teacher import Teacher
from poicore.errors import InputError
from poicore.formatting import as_sentence
from poicore.sandbox.presets import load_case
from poicore.ui import browser, shell, state
from poicore.ui.classroom.debrief.slide import Slide

_FIRST_NEW_STEP = "six"  # the Lesson's address for its step on six paths


def callback(action: Callable[..., object], *arguments: object) -> Callable[..., None]:
    """Make a widget's callback that calls `action`, and shows a refusal at the top of the page."""

    def run(*widget_arguments: object) -> None:
        try:
            action(*arguments, *widget_arguments)
        except InputError as error:
            state.show_message(as_sentence(error))

    return run


def slide_number(room: Room) -> int:
    """The slide of the debrief that is shown, from 1, or 0 for the last round's result."""
    shown = st.session_state.get("debrief_slide")
    return shown[1] if shown and shown[0] == _ending(room) else 0


def _show_slide(room: Room, number: int) -> None:
    st.session_state.debrief_slide = (_ending(room), number)


def _ending(room: Room) -> tuple[str, int, bool]:
    """What tells one end of a game from another, so that each starts with its own last round."""
    return room.code, room.round, room.over


def draw_steps(
    teacher: Teacher, room: Room, slides: Sequence[Slide] = (), shown_slide: int = 0
) -> None:
    """Draw the row of buttons that move the game on, or the debrief once the game is over.

    A button that does not apply just now is disabled, so that the others keep their places. Each
    key names the screen that it was drawn for, so that a click counts only for that screen.
    """
    screen = f"screen-{room.version}-{shown_slide}-"

    def button(
        label: str, on_click: Callable[..., None], enabled: bool = True, primary: bool = False
    ) -> None:
        st.button(
            label,
            key=screen + label,
            on_click=on_click,
            disabled=not enabled,
            type="primary" if enabled and primary else "secondary",
        )

    next_round = callback(teacher.next_round, room.round)
    with st.container(horizontal=True, vertical_alignment="center", key="steps", width="content"):
        if room.round == 0:
            button("Start", next_round, primary=True)
        elif room.over:
            button("Back", callback(_show_slide, room, shown_slide - 1), enabled=shown_slide > 0)
            onward = callback(_show_slide, room, shown_slide + 1)
            label = "Next" if shown_slide else "Begin the debrief"
            button(label, onward, enabled=shown_slide < len(slides), primary=True)
        else:
            close_round = callback(teacher.close_round, room.round)
            button("Close the round", close_round, enabled=room.is_open, primary=True)
            button("Next round", next_round, enabled=not room.is_open, primary=True)
            is_last_mechanism = room.plan[-1] == room.plan[room.round - 1]
            target = "debrief" if is_last_mechanism else "next mechanism"
            button(f"Skip to the {target}", callback(teacher.skip_mechanism, room.round))

        if shown_slide > 0:
            st.markdown(f"Step {shown_slide} of {len(slides)}", width="content")
            if offer := slides[shown_slide - 1].offers:
                button("Play lifted AIR", callback(teacher.add_mechanism, offer))
        if room.round > 0:
            button("Add a round", callback(teacher.add_round, room.version))
        if last_step := teacher.last_step():
            undo = callback(teacher.undo, room.version)
            st.button("Undo", key=f"{screen}Undo", on_click=undo, help=f"Undo {last_step}")
        if slides and shown_slide == len(slides):
            _draw_lesson_link(room)
        _mount_clicker(room, screen, shown_slide)


def _draw_lesson_link(room: Room) -> None:
    """Link to the Lesson. After the class game, skip the steps that the debrief has answered."""
    step = _FIRST_NEW_STEP if room.scenario == load_case("class-game") else "1"
    shell.link_to("lesson", "Go on to the Lesson", step=step)


def _mount_clicker(room: Room, screen: str, shown_slide: int) -> None:
    """Tell browser/clicker.js which buttons to press on this screen."""
    data = {
        "next": f'[class*="st-key-{screen}"] button[kind=primary]',
        "back": f".st-key-{screen}Back button",
        "guarded": ".st-key-steps button, .st-key-remove button",
        "show": ".st-key-steps",
        "moment": f"{room.round} {room.is_open} {shown_slide}",
        "timed": room.timer > 0 and not room.is_open,
    }
    browser.mount("clicker", data, key="clicker")
