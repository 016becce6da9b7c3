"""The map: a mechanism's drivers and finds, beside the optimum's."""

import streamlit as st

from poicore.geo.schematic import schematic
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.mechanisms.sliders import YOUR_RULE, Settings, SliderRule
from poicore.ui import address, cache, escape, shell, state, widgets
from poicore.ui.map import flows, gowalla
from poicore.wording import distinct

draft, view = shell.enter(
    "Where drivers go, and what they find", own={"mechanism": [*MECHANISMS, YOUR_RULE, "optimum"]}
)
scenario, slot = draft.scenario, address.slot("mechanism")

with st.container(horizontal=True):
    # A link may name a mechanism that the view leaves out.
    names = [n for n in MECHANISMS if n in (*view.names, st.session_state.get(slot))]
    options = {name: mechanism(name).label for name in names}
    if view.rule:
        options[YOUR_RULE] = SliderRule.label
    name = widgets.choice("Mechanism", slot, options | {"optimum": "Optimum"}, wrap=True)
    if name != "optimum":
        widgets.equilibrium_choice()
if name == YOUR_RULE:
    settings = Settings.parse(view.rule)
    name = settings.name
    st.markdown(settings.sentence)

comparison = cache.comparison(scenario, () if name == "optimum" else (name,), view.which)
own = state.own_city()
with st.container():
    widgets.failures(comparison)
    city, source = (
        (own, f"**Your own places and routes.** {escape.markdown(own.credit)}")
        if own
        else gowalla.los_angeles()
    )
    on_map = any(path in city.per_route() for path in scenario.path_names)
    if not on_map:
        city = schematic(tuple(distinct(scenario.path_names)))
        source = "**A schematic.** These paths are not streets on our map."
        if not draft.origin:
            st.markdown(
                "A link or a reload keeps a game, but not its map. If these routes are yours, "
                "open their files again under Your city."
            )
    if not comparison.failures:
        flows.draw(city, comparison, name)
st.markdown(source)
if on_map and not own:
    gowalla.draw(city, draft)
