"""A visitor's city before it is played: its map, its counts, and buttons to play and save it."""

from dataclasses import dataclass

import streamlit as st

from poicore.errors import InputError
from poicore.formatting import count_with_noun
from poicore.geo.city import DEFAULT_MAX_COST, DEFAULT_REACH, MIN_POIS, City, costs_by_length
from poicore.geo.readers import to_geojson
from poicore.sandbox.draft import Draft
from poicore.ui import escape, shell, state
from poicore.ui.city.upload_messages import show_cautions
from poicore.ui.map import city_map
from poicore.ui.map.layers import MAX_MAP_REACH, MIN_MAP_REACH, REACH_STEP
from poicore.ui.tables import show_table


@dataclass(frozen=True)
class Preview:
    """A city that is ready to be shown."""

    city: City
    reach: int = DEFAULT_REACH  # metres, at which the slider starts
    notes: tuple[str, ...] = ()  # on how the city was made
    is_being_played: bool = False


def draw(preview: Preview, draft: Draft) -> None:
    """Draw the city's map, and beside it the button that puts its paths in place of `draft`'s."""
    map_column, side_column = st.columns([3, 2], gap="medium")
    with side_column:
        play_slot = st.container()  # above the slider and the table, which may be long
        city = preview.city.with_reach(_ask_for_reach(preview.reach))
        _draw_route_table(city)
        _draw_download_button(city)
    with play_slot:
        st.markdown(_summary(city, preview.is_being_played))
        show_cautions(preview.notes)
        _draw_play_button(city, draft)
    with map_column:
        city_map.preview(city)


def _ask_for_reach(initial_reach: int) -> int:
    return st.slider(
        "Count a PoI if it is within this many metres of a path",
        min_value=MIN_MAP_REACH,
        max_value=MAX_MAP_REACH,
        value=min(max(initial_reach, MIN_MAP_REACH), MAX_MAP_REACH),
        step=REACH_STEP,
        key=f"own_reach:{initial_reach}",
        persist_state="session",
    )


def _summary(city: City, is_being_played: bool) -> str:
    """Return a sentence or two on how many paths and PoIs the city has."""
    subject = "The city that you are playing" if is_being_played else "Your city"
    paths = count_with_noun(len(city.routes), "path")
    near = count_with_noun(round(city.counts.sum()), "PoI")
    summary = f"{subject} has **{paths}**, with **{near}** along the way."
    if too_far := round(city.places.total - city.counts.sum()):
        summary += f" The game leaves out {too_far:,} more, too far from the paths."
    return summary


def _draw_route_table(city: City) -> None:
    costs = costs_by_length(city.routes)
    rows = [
        [route.name, f"{route.length / 1000:,.1f} km", f"{cost:g}", f"{count:,.0f}"]
        for route, cost, count in zip(city.routes, costs, city.counts, strict=True)
    ]
    show_table(["Path", "Length", "Cost", "PoIs"], rows)
    explanation = "The shortest path costs 0."
    if any(costs):
        explanation += f" Cost rises with length, up to {DEFAULT_MAX_COST} for the longest."
    if city.counts.min() < MIN_POIS:
        explanation += f" The game gives every path at least {MIN_POIS} PoIs."
    st.caption(explanation)


def _draw_play_button(city: City, draft: Draft) -> None:
    """Draw the button that opens the city's game on the Map page, or say why there is no game."""
    try:
        city_draft = draft.with_paths(city.paths())
    except InputError as error:
        st.warning(f"You cannot play yet, because {escape.markdown(str(error))}.")
        return
    if st.button("Play the game on this city", type="primary", key="play"):
        state.visit().city = city
        shell.open_in("map", city_draft)


def _draw_download_button(city: City) -> None:
    st.download_button(
        "Download this city",
        lambda: to_geojson(city),
        "city.geojson",
        "application/geo+json",
        on_click="ignore",
        icon=":material/download:",
    )
    credit = escape.markdown(city.credit)
    st.caption(f"To open this city another day, download it now and upload it then. {credit}")
