"""The sandbox: every mechanism on the sidebar's scenario."""

import streamlit as st

from poicore.sandbox.presets import title_of
from poicore.ui import result_cache, shell, state, widgets, worst_game
from poicore.ui.charts.display import scenario_caption
from poicore.ui.home import claim_banner, intro, live
from poicore.ui.home.content import build_content

draft, view = shell.begin_page("Who takes the long way?")
visit = state.visit()
applied = visit.last_applied_edit
solved = result_cache.solve_scenarios([draft.scenario], view.names, view.which)[0]
comparison, claim = solved.comparison, claim_banner.still_open(visit)
if claim:
    comparison = claim_banner.introduce(claim, comparison)
else:
    intro.draw()

shown = build_content(comparison, view.benchmark, visit.pin, claim.witness.bar if claim else None)
which = "the claim's" if claim and claim.witness.flow else view.which
caption = scenario_caption(draft, which, view.benchmark)
key = f" · thin bars: {visit.pin.title}" if visit.pin else ""
key += " · † tuned, ‡ beyond the paper" if view.show == "all" else ""
live.text(shown, "roads")
with st.container(horizontal=True, key="pair"):  # two elements fewer than st.columns
    for name in shown.charts:
        live.chart(shown, name, caption + key)
live.text(shown, "verdict")
with st.container(horizontal=True, vertical_alignment="bottom", key="view"):
    widgets.benchmark_choice()
    widgets.equilibrium_choice()
    st.button(
        "Unpin" if visit.pin else "Pin this result",
        on_click=setattr,
        args=(visit, "pin", None if visit.pin else state.Pin(title_of(draft), comparison)),
        icon=":material/keep:",
        key="pin",
    )
    live.text(shown, "small-print")
live.text(shown, "details")
# Last, so that the result is on its way before any solving ahead begins.
live.what_if(draft, applied, shown.stamp, solved.seconds, caption)
if view.rule:
    st.header("Put your rule to the test", anchor=False)
    *others, yours = view.names
    worst_game.form([yours, *others], as_in_paper=False)
