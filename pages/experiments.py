"""The paper's experiments, run again."""

import streamlit as st

from poicore.ui import shell, widgets
from poicore.ui.experiments import tabs

TABS = {"heatmaps": "Heatmaps", "no-incentive": "Against no incentive", "paths": "Number of paths"}

shell.enter("The paper's experiments, run again", controls=False, own={"tab": TABS})
setup = tabs.controls()
with widgets.open_tab(TABS) as tab:
    match tab:
        case "heatmaps":
            tabs.heatmaps(setup)
        case "no-incentive":
            tabs.against_no_incentive(setup)
        case "paths":
            tabs.by_number_of_paths(setup)
st.caption(
    "UB is the paper's upper bound on the optimum. "
    "These are random games with the paper's PoI counts and 2,000 drivers. "
    "The paper does not fully specify its draws: ours are uniform shares, preferences "
    "and costs, reshaped to each maximum. Every equilibrium is checked."
)
