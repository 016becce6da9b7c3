"""The lesson's step on the price of anarchy, which seeks the paper's mechanisms' worst games."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.formatting import percent
from poicore.mechanisms import DEFAULT_MECHANISMS, mechanism
from poicore.studies.lesson.predictions import lesson_text
from poicore.ui import state, widgets, worst_game
from poicore.ui.lesson import scene
from poicore.ui.tables import show_table

_GAME_SIZE_LABELS = {"two": "Two paths", "more": "Up to four"}


def draw(picture_area: DeltaGenerator) -> bool:
    """Draw the step, with its picture in `picture_area`. Return whether a worst game is shown."""
    st.markdown(lesson_text()["anarchy"]["idea"])
    with st.container(horizontal=True):
        name = widgets.mechanism_choice("anarchy.mechanism", DEFAULT_MECHANISMS)
        game_size = widgets.choice("Games", "anarchy.roads", _GAME_SIZE_LABELS)
    search = state.WorstGameSearch(name, as_in_paper=True)
    if game_size == "two":
        search = replace(search, paths=(2,))

    worst = worst_game.draw_search(search, picture_area.container())
    if worst is None:
        with picture_area:
            scene.draw(scene.at_equilibrium(name))
    _draw_bounds_table(search)
    return worst is not None


def _draw_bounds_table(search: state.WorstGameSearch) -> None:
    """Set each mechanism's guarantee beside what this search has found for it, if it was run."""
    rows = []
    for name in DEFAULT_MECHANISMS:
        worst = worst_game.found_by(replace(search, name=name))
        bound = f"at most {percent(worst.ratio)}" if worst else "?"
        rows.append([mechanism(name).label, worst_game.guarantee_text(name), bound])
    show_table(["Price of anarchy", "The paper", "Our search"], rows)
