"""The lesson's step on the price of anarchy: the search, set on the paper's three mechanisms."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.formatting import percent
from poicore.mechanisms import DEFAULT_MECHANISMS, mechanism
from poicore.studies.lesson import predictions
from poicore.ui import state, widgets, worst_game
from poicore.ui.lesson import scene

_ROADS = {"two": "Two paths", "more": "Up to four"}


def draw(picture: DeltaGenerator) -> bool:
    """Draw the step. True once a worst game is shown."""
    st.markdown(predictions.words()["anarchy"]["idea"])
    with st.container(horizontal=True):
        name = widgets.mechanism_choice("anarchy.mechanism", DEFAULT_MECHANISMS)
        size = widgets.choice("Games", "anarchy.roads", _ROADS)
    search = state.WorstGameSearch(name, as_in_paper=True)
    if size == "two":
        search = replace(search, paths=(2,))
    witness = worst_game.draw_search(search, picture.container())
    if not witness:
        with picture:
            scene.draw(scene.at_rest(name))

    rows = []
    for each in DEFAULT_MECHANISMS:
        found = worst_game.found_by(replace(search, name=each))
        bound = f"at most {percent(found.ratio)}" if found else "?"
        rows.append([mechanism(each).label, worst_game.guarantee_text(each), bound])
    widgets.show_table(["Price of anarchy", "The paper", "Our search"], rows)
    return witness is not None
