"""The controls that choose what the map shows."""

from collections.abc import Iterable

import streamlit as st

from poicore.mechanisms import CHOICES, mechanism
from poicore.mechanisms.slider_rule import YOUR_RULE, SliderRule
from poicore.ui import query_params, state, widgets
from poicore.ui.palette import mechanism_label
from poicore.ui.view import View

_LIFTED_AIR = "air-lifted"
NOT_MECHANISMS = ("optimum", "pois")  # the optimum's flow, and the PoIs with no drivers
# The Map page's own parts of the address. The first value of each is its default.
PAGE_PARAMETERS = {
    "mechanism": [*CHOICES, YOUR_RULE, *NOT_MECHANISMS],
    "compare": ["no", "optimum"],
}


def draw_choice(view: View) -> str:
    """Draw the buttons, and return a mechanism's name, YOUR_RULE, "optimum" or "pois"."""
    key = query_params.session_key("mechanism")
    chosen = st.session_state.get(key)
    labels = {"pois": "PoIs only"}
    for name in CHOICES:
        # A link may name a mechanism that the view leaves out.
        if name in (*view.names, _LIFTED_AIR, chosen):
            labels[name] = mechanism(name).label
    if view.rule:
        labels[YOUR_RULE] = SliderRule.label
    labels["optimum"] = "Optimum"
    if chosen not in labels:
        st.session_state[key] = "none"
    choice: str = widgets.choice("Show", key, labels, wrap=True, help=_explain_choices(labels))
    return choice


def _explain_choices(choices: Iterable[str]) -> str:
    """Return a Markdown list that says what each built-in mechanism among the choices does."""
    lines = ["A mechanism is a rule by which the app makes a detour worth taking.", ""]
    for name in choices:
        if name in CHOICES:
            lines.append(f"- **{mechanism_label(name)}** {mechanism(name).summary}.")
    lines.append("- The **optimum** is the way to spread the drivers that gives the most welfare.")
    return "\n".join(lines)


def draw_comparison_switch() -> bool:
    """Draw the switch that puts the optimum's map beside a mechanism's. Return whether it is on."""
    key = query_params.session_key("compare")

    def remember(is_on: bool) -> None:
        st.session_state[key] = "optimum" if is_on else "no"

    is_on = bool(st.session_state.get(key) == "optimum")
    widgets.controlled_widget(st.toggle, "Compare with the optimum", "compare", is_on, remember)
    return is_on


def offer_lifted_air() -> None:
    """Draw a button that shows lifted AIR on the map, and adds it to the other pages."""

    def show_lifted_air() -> None:
        state.set_view(lifted=True)
        st.session_state[query_params.session_key("mechanism")] = _LIFTED_AIR

    st.button(
        "Try lifted AIR (beyond the paper)",
        key="try_lifted_air",
        on_click=show_lifted_air,
        help="Lifted AIR sends drivers down the same paths as AIR, and hides fewer PoIs from them.",
    )
