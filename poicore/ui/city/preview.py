"""A visitor's city before it is played: its map, its counts, and buttons to play and save it."""

import streamlit as st

from poicore.errors import InputError
from poicore.geo.city import DEFAULT_MAX_COST, MIN_POIS, City
from poicore.geo.readers import to_geojson
from poicore.sandbox.draft import Draft
from poicore.ui import escape, shell, state
from poicore.ui.map import city_map
from poicore.ui.map.layers import MAX_MAP_REACH, MIN_MAP_REACH, REACH_STEP
from poicore.ui.tables import show_table


def draw(city: City, draft: Draft, initial_reach: int) -> None:
    """Draw a slider of the reach, from `initial_reach` metres, and the city at that reach.

    Playing the city puts its paths in place of those of `draft`.
    """
    reach = st.slider(
        "Count PoIs within this many metres of a path",
        min_value=MIN_MAP_REACH,
        max_value=MAX_MAP_REACH,
        value=min(max(initial_reach, MIN_MAP_REACH), MAX_MAP_REACH),
        step=REACH_STEP,
        key=f"own_reach:{initial_reach}",
        persist_state="session",
    )
    city = city.with_reach(reach)
    left, right = st.columns([3, 2])
    with left:
        city_map.preview(city)
    with right:
        _draw_route_table(city)
        _draw_play_button(city, draft)
        _draw_download_button(city)


def _draw_route_table(city: City) -> None:
    rows = [
        [route.name, f"{route.length / 1000:,.1f} km", f"{count:,.0f}"]
        for route, count in zip(city.routes, city.counts, strict=True)
    ]
    show_table(["Path", "Length", "PoIs"], rows)


def _draw_play_button(city: City, draft: Draft) -> None:
    """Draw the button that opens the city's game on the Map page, or say why there is no game."""
    try:
        city_draft = draft.with_paths(city.paths())
    except InputError as error:
        st.warning(f"There is no game yet: {escape.markdown(str(error))}.")
        return
    st.caption(
        f"Costs follow length, from 0 to {DEFAULT_MAX_COST}. A path with fewer than "
        f"{MIN_POIS} PoIs counts as having {MIN_POIS}."
    )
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
    st.caption(f"One GeoJSON file, which opens here again. {escape.markdown(city.credit)}")
