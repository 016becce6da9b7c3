"""The home page, or Sandbox: every mechanism on the sidebar's scenario."""

import streamlit as st

from poicore.ui import result_cache, shell, state, worst_game
from poicore.ui.charts.display import scenario_caption
from poicore.ui.home import claim_banner, results, what_if
from poicore.ui.home.details import details_html
from poicore.ui.home.intro import intro_html
from poicore.ui.home.live import HomeRenderer, stamp_of
from poicore.ui.live import drag

draft, view = shell.begin_page("Who takes the long way?")
visit = state.visit()
applied_edit = visit.last_applied_edit
solved = result_cache.solve_scenarios([draft.scenario], view.names, view.which)[0]
comparison = solved.comparison

# A claim opened from the paper's page takes the introduction's place, and points at one column.
visit.close_outdated_claim()
claim = visit.open_claim
if claim:
    comparison = claim.with_witness_flow(comparison)
    claim_banner.draw(claim, comparison)
intro = "" if claim else intro_html()
highlighted = claim.witness.highlighted if claim else None
stamp = stamp_of(comparison, view.benchmark, visit.pin, highlighted)

# The caption appears only in saved pictures.
equilibrium_name = "the claim's" if claim and claim.witness.flow else view.which
caption = scenario_caption(draft, equilibrium_name, view.benchmark)
slider = drag.last_moved_slider(draft)
results.draw(comparison, slider, stamp, caption, highlighted, header=intro)

# After the result, so that it is on its way before any solving ahead begins.
renderer = HomeRenderer(visit.pin)
what_if.draw(slider, renderer, stamp, solved.seconds, caption)
details = drag.replaceable_html("details", details_html(comparison), stamp)
drag.follow(draft, slider, applied_edit, renderer, stamp, solved.seconds, footer=details)

if view.rule:
    st.header("Put your rule to the test", anchor=False)
    *built_in_names, own_rule_name = view.names
    worst_game.draw_search_form([own_rule_name, *built_in_names], as_in_paper=False)
