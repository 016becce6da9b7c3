"""The Map page: each path's PoIs, where a mechanism sends the drivers, and what they find."""

import streamlit as st

from poicore.formatting import unique_labels
from poicore.geo.schematic import schematic_city
from poicore.ui import result_cache, shell, state, widgets
from poicore.ui.live import drag
from poicore.ui.map import city_map, controls, gowalla, layers, source_note, tables
from poicore.ui.map.live import MapRenderer
from poicore.ui.tables import csv_button
from poicore.ui.verdict_sentences import air_hides_much

draft, view = shell.begin_page(
    "Points of interest (PoIs), and which ones drivers find",
    page_parameters=controls.PAGE_PARAMETERS,
)
applied_edit = state.visit().last_applied_edit
scenario = draft.scenario
page = st.container(key="map-page")

# The city is the visitor's own or Los Angeles, or a schematic if it has none of the paths.
own_city = state.own_city()
with page.container(key="map-source", horizontal=True, vertical_alignment="center"):
    city = own_city or gowalla.load_los_angeles()
    is_schematic = not any(name in city.counts_by_name() for name in scenario.path_names)
    if is_schematic:
        city = schematic_city(tuple(unique_labels(scenario.path_names)))
        source_note.draw_for_schematic(draft)
    elif own_city:
        source_note.draw_for_own_city(own_city)
    else:
        source_note.draw_for_los_angeles(city, scenario)
    shell.link_to("city", "**Your city →**")

with page.container(key="map-controls", horizontal=True, vertical_alignment="bottom"):
    choice = controls.draw_choice(view)
    beside_optimum = False
    if choice not in controls.NOT_MECHANISMS:
        widgets.equilibrium_choice()
        beside_optimum = controls.draw_comparison_switch()

renderer = MapRenderer(city.routes, is_schematic, choice, beside_optimum)
solved = result_cache.solve_scenarios([scenario], renderer.names(view), view.which)[0]
comparison = solved.comparison
stamp = ""
with page:
    widgets.show_failures(comparison)
    if not comparison.failures:
        content = renderer.content(comparison, view)
        stamp = content.stamp
        with st.container(key="map-verdict", horizontal=True, vertical_alignment="center"):
            drag.replaceable_text("verdict", content.texts["verdict"], stamp)
            if choice == "air" and air_hides_much(comparison):
                controls.offer_lifted_air()
        routes = layers.game_routes(city, scenario)
        notes = gowalla.key_notes(city, scenario) if choice == "pois" else []
        city_map.show(city, routes, content.panels, key="map", stamp=stamp, notes=notes)
        drag.replaceable_text("numbers", content.texts["numbers"], stamp)
        if content.summaries:
            csv_button(lambda: tables.csv_rows(scenario, content.summaries), "map")
drag.follow(draft, drag.last_moved_slider(draft), applied_edit, renderer, stamp, solved.seconds)

if gowalla.is_real(city):
    gowalla.draw_counts(city, draft)
