"""The tabs of the page about the paper, and moving from one to another."""

import streamlit as st

from poicore.ui import query_params

TABS = {
    "claims": "Results and claims",
    "heatmaps": "Heatmaps",
    "no-incentive": "Against no mechanism",
    "paths": "Number of paths",
}


def switch_to(name: str) -> None:
    """Open the named tab. Call this from a button's callback, before the tabs are drawn."""
    name_key = query_params.session_key("tab")  # as in `widgets.open_tab`
    st.session_state[name_key] = name
    st.session_state[f"{name_key}:tabs"] = TABS[name]
