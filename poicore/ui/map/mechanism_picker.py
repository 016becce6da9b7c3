"""The row of buttons that chooses which flow the map shows."""

import streamlit as st

from poicore.mechanisms import MECHANISMS, mechanism
from poicore.mechanisms.slider_rule import YOUR_RULE, SliderRule
from poicore.ui import query_params, widgets
from poicore.ui.view import View


def draw(view: View) -> str:
    """Draw the buttons, and return the choice: a mechanism's name, YOUR_RULE or "optimum"."""
    key = query_params.session_key("mechanism")
    # A link may name a mechanism that the view leaves out.
    offered = (*view.names, st.session_state.get(key))
    labels = {name: mechanism(name).label for name in MECHANISMS if name in offered}
    if view.rule:
        labels[YOUR_RULE] = SliderRule.label
    labels["optimum"] = "Optimum"
    choice: str = widgets.choice("Mechanism", key, labels, wrap=True)
    return choice
