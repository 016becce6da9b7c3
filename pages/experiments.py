"""The paper's experiments, run again."""

import streamlit as st

from poicore.ui import shell, widgets
from poicore.ui.experiments import tabs

_, view = shell.enter("The paper's experiments, run again")
setup = tabs.controls(view.names)
widgets.open_tab(
    {
        "Heatmaps": lambda: tabs.heatmaps(setup),
        "Against no incentive": lambda: tabs.against_no_incentive(setup),
        "Number of paths": lambda: tabs.by_number_of_paths(setup),
    },
    "experiment_tab",
)
st.caption(
    "UB is the paper's upper bound on the optimum. "
    "These are random games with the paper's PoI counts and 2,000 drivers, not the sidebar's "
    "scenario. The paper does not fully specify its draws: ours are uniform shares, preferences "
    "and costs, reshaped to each maximum. Every equilibrium is checked."
)
