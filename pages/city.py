"""Bring your own PoIs and routes, and play the game on them."""

import streamlit as st

from poicore.errors import InputError
from poicore.geo.city import DEFAULT_MAX_COST, DEFAULT_REACH, LEAST_POIS
from poicore.ui import escape, shell, state, widgets
from poicore.ui.city import uploads
from poicore.ui.map import city_map
from poicore.ui.map.layers import MAP_REACH, Panel, Stroke
from poicore.ui.palette import series_colour

draft, _ = shell.enter("Play the game on your own city", controls=False)
st.markdown(
    "Upload places, and the routes that pass them. Your files stay in your own visit. "
    f"{uploads.LIMITS}"
)
use_samples = st.toggle("Try it with the made-up sample files", key="samples")
left, right = st.columns(2)
with left:
    poi_file = uploads.ask(
        "Points of interest (PoIs)",
        "pois.csv",
        "CSV, TSV, xlsx, GeoJSON or SNAP check-ins, plain or gzipped, with latitude, longitude "
        "and an optional count.",
        use_samples,
    )
with right:
    route_file = uploads.ask(
        "Routes",
        "routes.geojson",
        "GeoJSON, with one named line for each route. Without it, the Los Angeles routes are used.",
        use_samples,
    )

with st.container():
    routes = uploads.routes(route_file)
    city = uploads.city(poi_file, routes) if poi_file and routes else None
    if route_file and routes and not poi_file:
        st.info(f"Routes read: {len(routes)}. Now add the PoIs.")
    elif city and not route_file and not city.counts.any():
        st.info("These PoIs are not near the Los Angeles routes. Now add routes of your own.")
        city = None
if not poi_file and not route_file and (city := state.own_city()):
    st.markdown("This is the city that you are playing. Upload files to replace it.")
if city is None:
    st.stop()

city = city.within(
    st.slider(
        "Count PoIs within this many metres of a route",
        20,
        MAP_REACH,
        DEFAULT_REACH,
        10,
        key="own_reach",
        persist_state="session",
    )
)
left, right = st.columns([3, 2])
with left:
    strokes = [Stroke(series_colour(j), r.name, r.name) for j, r in enumerate(city.routes)]
    city_map.show(city, city.routes, [Panel("", strokes)], "preview")
with right:
    widgets.table(
        ["Route", "Length", "PoIs"],
        [
            [route.name, f"{route.length / 1000:,.1f} km", f"{count:,.0f}"]
            for route, count in zip(city.routes, city.counts, strict=True)
        ],
    )
    try:
        played = draft.with_paths(city.paths())
    except InputError as error:
        st.warning(f"There is no game yet: {escape.markdown(str(error))}.")
    else:
        st.caption(
            f"Costs follow length, from 0 to {DEFAULT_MAX_COST}. A route with fewer than "
            f"{LEAST_POIS} PoIs counts as having {LEAST_POIS}."
        )
        if st.button("Play the game on this city", type="primary", key="play"):
            state.visit().city = city
            shell.open_in("map", played)
