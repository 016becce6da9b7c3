"""The paper's experiments, run again."""

import streamlit as st

from poicore.ui import shell, widgets
from poicore.ui.panels import experiments

_, view = shell.enter("The paper's experiments, run again")
setup = experiments.controls(view.names)
widgets.open_tab(
    {
        "Heatmaps": lambda: experiments.heatmaps(setup),
        "Against no incentive": lambda: experiments.against_no_incentive(setup),
        "Number of paths": lambda: experiments.by_number_of_paths(setup),
    },
    "experiment_tab",
)
st.caption(
    "UB is the paper's upper bound on the optimum. "
    "These are random games with the paper's PoI counts and 2,000 drivers, not the sidebar's "
    "scenario. The paper does not fully specify its draws: ours are uniform shares, preferences "
    "and costs, reshaped to each maximum. Every equilibrium is checked."
)
