"""A visitor's city before it is played: its map, its counts, and the way into the game."""

import streamlit as st

from poicore.errors import InputError
from poicore.geo.city import DEFAULT_MAX_COST, MIN_POIS, City
from poicore.geo.readers import to_geojson
from poicore.sandbox.draft import Draft
from poicore.ui import escape, shell, state, widgets
from poicore.ui.map import city_map
from poicore.ui.map.layers import MAP_REACH, Panel, Stroke
from poicore.ui.palette import series_colour

LEAST_REACH = 20


def draw(city: City, draft: Draft, first_reach: int) -> None:
    reach = st.slider(
        "Count PoIs within this many metres of a path",
        LEAST_REACH,
        MAP_REACH,
        min(max(first_reach, LEAST_REACH), MAP_REACH),
        10,
        key=f"own_reach:{first_reach}",
        persist_state="session",
    )
    city = city.within(reach)
    left, right = st.columns([3, 2])
    with left:
        strokes = [Stroke(series_colour(j), r.name, r.name) for j, r in enumerate(city.routes)]
        city_map.show(city, city.routes, [Panel("", strokes)], "preview")
    with right:
        rows = [
            [route.name, f"{route.length / 1000:,.1f} km", f"{count:,.0f}"]
            for route, count in zip(city.routes, city.counts, strict=True)
        ]
        widgets.show_table(["Path", "Length", "PoIs"], rows)
        _way_in(city, draft)
        st.download_button(
            "Download this city",
            lambda: to_geojson(city),
            "city.geojson",
            "application/geo+json",
            on_click="ignore",
            icon=":material/download:",
        )
        st.caption(f"One GeoJSON file, which opens here again. {escape.markdown(city.credit)}")


def _way_in(city: City, draft: Draft) -> None:
    try:
        played = draft.with_paths(city.paths())
    except InputError as error:
        st.warning(f"There is no game yet: {escape.markdown(str(error))}.")
        return
    st.caption(
        f"Costs follow length, from 0 to {DEFAULT_MAX_COST}. A path with fewer than "
        f"{MIN_POIS} PoIs counts as having {MIN_POIS}."
    )
    if st.button("Play the game on this city", type="primary", key="play"):
        state.visit().city = city
        shell.open_in("map", played)
