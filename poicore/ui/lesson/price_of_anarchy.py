"""The lesson's step on the price of anarchy, which seeks the paper's mechanisms' worst games."""

from dataclasses import replace

import streamlit as st

from poicore.formatting import percent
from poicore.mechanisms import DEFAULT_MECHANISMS, mechanism
from poicore.studies.lesson.every_split import outcomes_under
from poicore.studies.lesson.predictions import lesson_text
from poicore.studies.lesson.totals import Totals
from poicore.ui import state, widgets, worst_game
from poicore.ui.lesson import stage
from poicore.ui.lesson.layout import Areas
from poicore.ui.lesson.progress import progress
from poicore.ui.lesson.scoreboard import scoreboard_html
from poicore.ui.tables import table_html

_GAME_SIZE_LABELS = {"two": "Two paths", "more": "Two to four paths"}
_TABLE_HEADER = (
    "Mechanism",
    "Welfare that the paper promises",
    "Welfare in the worst game found",
    "What drivers get in that game",
)


def draw(areas: Areas) -> None:
    """Draw the search for a mechanism's worst game, and the table of what has been found."""
    with areas.task:
        with st.container(horizontal=True):
            name = widgets.mechanism_choice("anarchy.mechanism", DEFAULT_MECHANISMS)
            game_size = widgets.choice("Games to search", "anarchy.roads", _GAME_SIZE_LABELS)
        search = state.WorstGameSearch(name, as_in_paper=True)
        if game_size == "two":
            search = replace(search, paths=(2,))
        worst = worst_game.draw_search(search, areas.picture.container())

    html = _table_html(search)
    if worst is None:
        html = _class_game_html(name) + html
    else:
        progress().done.add("anarchy")
    areas.picture.html(f'<div class="lesson-stage">{html}</div>')


def _class_game_html(name: str) -> str:
    """The class game under a mechanism, which stands in for a worst game until one is found."""
    outcome = outcomes_under(name).worst
    scores = scoreboard_html({mechanism(name).label: outcome.totals})
    caption = lesson_text()["anarchy"]["caption"]
    return f"<p><b>{caption}</b></p>{stage.two_roads_html(outcome)}{scores}"


def _table_html(search: state.WorstGameSearch) -> str:
    """Set each mechanism's guarantee beside what this search has found for it, if it was run."""
    rows = []
    for name in DEFAULT_MECHANISMS:
        guarantee = mechanism(name).guarantee
        promise = f"at least {percent(guarantee)}" if guarantee else "nothing"
        found = ["?", "?"]
        if worst := worst_game.found_by(replace(search, name=name)):
            totals = Totals.of(worst.outcome, worst.optimum.welfare)
            found = [percent(totals.welfare_share), percent(totals.drivers_share)]
        rows.append([mechanism(name).label, promise, *found])
    note = "<p><small>Each number is a share of the best possible.</small></p>"
    return table_html(_TABLE_HEADER, rows) + note
