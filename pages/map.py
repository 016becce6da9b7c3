"""The map: flows on the routes, and the PoIs that they gather."""

import streamlit as st

from poicore.geo.los_angeles import ENDS
from poicore.ui import cache, shell, state, widgets
from poicore.ui.map import city_map, gowalla
from poicore.ui.palette import mechanism_label

draft, view = shell.enter("Where drivers go, and what they find")
scenario = draft.scenario

with st.container(horizontal=True):
    options = {**{name: mechanism_label(name) for name in view.names}, "optimum": "Optimum"}
    name = widgets.choice("Mechanism", "map_mechanism", options, wrap=True)
    widgets.equilibrium_choice()

comparison = cache.comparison(scenario, () if name == "optimum" else (name,), view.which)
own = state.own_city()
with st.container():
    widgets.failures(comparison)
    city, source = (own, "**Your own places and routes.**") if own else gowalla.los_angeles()
    if any(name in city.per_route() for name in scenario.path_names):
        st.markdown(source)
    else:
        st.info(
            "This scenario's paths are not on this map, so they are sketched over Los Angeles. An "
            "uploaded map is not carried by a link or a reload: add it again under Your city."
        )

if not comparison.failures:
    ends = ("Origin", "Destination") if own else (f"Origin\n{ENDS[0]}", f"Destination\n{ENDS[1]}")
    city_map.draw(city, scenario, comparison.flows()[0].tolist(), ends)
if not own:
    gowalla.draw(city, draft)
