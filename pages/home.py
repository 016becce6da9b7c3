"""The home page, or Sandbox: every mechanism on the sidebar's scenario."""

import streamlit as st

from poicore.ui import result_cache, shell, state, widgets, worst_game
from poicore.ui.charts.display import scenario_caption
from poicore.ui.home import claim_banner, intro, pin_button, what_if
from poicore.ui.home.content import build_content

draft, view = shell.begin_page("Who takes the long way?")
visit = state.visit()
applied_edit = visit.last_applied_edit
solved = result_cache.solve_scenarios([draft.scenario], view.names, view.which)[0]
comparison = solved.comparison

# A claim opened from the paper's page takes the introduction's place, and points at one column.
claim_banner.close_if_outdated(visit)
claim = visit.open_claim
if claim:
    comparison = claim_banner.with_witness_flow(claim, comparison)
    claim_banner.draw(claim, comparison)
else:
    intro.draw()
highlighted = claim.witness.highlighted if claim else None
content = build_content(comparison, view.benchmark, visit.pin, highlighted)

# The captions appear only in saved pictures.
equilibrium_name = "the claim's" if claim and claim.witness.flow else view.which
caption = scenario_caption(draft, equilibrium_name, view.benchmark)
bar_chart_caption = caption
if visit.pin:
    bar_chart_caption += f" · thin bars: {visit.pin.title}"
if view.show == "all":
    bar_chart_caption += " · † tuned, ‡ beyond the paper"

content.draw_text("roads")
with st.container(horizontal=True, key="pair"):  # two elements fewer than st.columns
    content.draw_chart("flows", bar_chart_caption)
    content.draw_chart("welfare", bar_chart_caption)
content.draw_text("verdict")
with st.container(horizontal=True, vertical_alignment="bottom", key="view"):
    widgets.benchmark_choice()
    widgets.equilibrium_choice()
    pin_button.draw(draft, comparison)
    content.draw_text("small-print")
content.draw_text("details")

# After the rest, so that the result is on its way before any solving ahead begins.
what_if.draw(draft, applied_edit, content.stamp, solved.seconds, caption)

if view.rule:
    st.header("Put your rule to the test", anchor=False)
    *built_in_names, own_rule_name = view.names
    worst_game.draw_search_form([own_rule_name, *built_in_names], as_in_paper=False)
