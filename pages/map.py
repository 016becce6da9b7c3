"""The map: a mechanism's drivers and the PoIs that they find, beside the optimum's."""

import streamlit as st

from poicore.formatting import unique_labels
from poicore.geo.schematic import schematic
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.mechanisms.slider_rule import YOUR_RULE, SliderRule
from poicore.ui import escape, query_params, result_cache, shell, state, widgets
from poicore.ui.live import drag
from poicore.ui.map import flows, gowalla

draft, view = shell.begin_page(
    "Where drivers go, and what they find", own={"mechanism": [*MECHANISMS, YOUR_RULE, "optimum"]}
)
applied = state.visit().last_applied_edit
scenario = draft.scenario
slot = query_params.session_key("mechanism")

with st.container(horizontal=True, vertical_alignment="bottom"):
    # A link may name a mechanism that the view leaves out.
    names = [n for n in MECHANISMS if n in (*view.names, st.session_state.get(slot))]
    options = {name: mechanism(name).label for name in names}
    if view.rule:
        options[YOUR_RULE] = SliderRule.label
    options["optimum"] = "Optimum"
    choice = widgets.choice("Mechanism", slot, options, wrap=True)
    if choice != "optimum":
        widgets.equilibrium_choice()
    shell.link_to("city", "**Your city →**")

own = state.own_city()
if own:
    city = own
    source = f"**Your own PoIs and paths.** {escape.markdown(own.credit)}"
else:
    city, source = gowalla.los_angeles()
on_map = any(path in city.per_route() for path in scenario.path_names)
if not on_map:
    city = schematic(tuple(unique_labels(scenario.path_names)))
    source = "**A schematic.** These paths are not on our map."

renderer = flows.MapRenderer(city.routes, not on_map, choice)
solved = result_cache.solve_scenarios([scenario], renderer.names(view), view.which)[0]
with st.container():
    widgets.show_failures(solved.comparison)
    if not on_map and not draft.base_preset:
        st.markdown(
            "A link or a reload keeps a game, but not its map. If these paths are yours, open "
            "their files again under Your city."
        )
    stamp = ""
    if not solved.comparison.failures:
        stamp = flows.draw(city, solved.comparison, renderer.name(view))
drag.follow(draft, drag.last_moved(draft), applied, renderer, stamp, solved.seconds)
st.markdown(source)
if on_map and not own:
    gowalla.draw(city, draft)
