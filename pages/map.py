"""The Map page: a mechanism's drivers and the PoIs that they find, beside the optimum's."""

import streamlit as st

from poicore.formatting import unique_labels
from poicore.geo.schematic import schematic_city
from poicore.mechanisms import MECHANISMS
from poicore.mechanisms.slider_rule import YOUR_RULE
from poicore.ui import escape, result_cache, shell, state, widgets
from poicore.ui.live import drag
from poicore.ui.map import content, gowalla, mechanism_picker
from poicore.ui.map.live import MapRenderer

draft, view = shell.begin_page(
    "Where drivers go, and what they find",
    page_parameters={"mechanism": [*MECHANISMS, YOUR_RULE, "optimum"]},
)
applied_edit = state.visit().last_applied_edit
scenario = draft.scenario

with st.container(horizontal=True, vertical_alignment="bottom"):
    choice = mechanism_picker.draw(view)
    if choice != "optimum":
        widgets.equilibrium_choice()
    shell.link_to("city", "**Your city →**")

# The city is the visitor's own or Los Angeles, or a schematic if it has none of the paths.
own_city = state.own_city()
if own_city:
    city = own_city
    description = f"**Your own PoIs and paths.** {escape.markdown(own_city.credit)}"
else:
    city, description = gowalla.load_los_angeles()
is_schematic = not any(name in city.counts_by_name() for name in scenario.path_names)
if is_schematic:
    city = schematic_city(tuple(unique_labels(scenario.path_names)))
    description = "**A schematic.** These paths are not on our map."

renderer = MapRenderer(city.routes, is_schematic, choice)
solved = result_cache.solve_scenarios([scenario], renderer.names(view), view.which)[0]
with st.container():
    widgets.show_failures(solved.comparison)
    if is_schematic and not draft.base_preset:
        st.markdown(
            "A link or a reload keeps a game, but not its map. If these paths are yours, open "
            "their files again under Your city."
        )
    stamp = ""
    if not solved.comparison.failures:
        stamp = content.draw(city, solved.comparison, renderer.chosen_name(view))
drag.follow(draft, drag.last_moved_slider(draft), applied_edit, renderer, stamp, solved.seconds)

st.markdown(description)
if not is_schematic and not own_city:
    gowalla.draw(city, draft)
