"""The Mechanisms page: how each mechanism works, on the sidebar's scenario."""

import streamlit as st

from poicore.mechanisms import CHOICES
from poicore.mechanisms.slider_rule import YOUR_RULE
from poicore.ui import shell, state, widgets
from poicore.ui.live import drag
from poicore.ui.mechanisms import air, asp, beyond_the_paper, day_by_day, two_paths

TABS = {
    "air": "AIR",
    "asp": "ASP",
    "two-paths": "Two paths",
    "day-by-day": "Day by day",
    "beyond": "Beyond the paper",
}

draft, view = shell.begin_page(
    "How the mechanisms work", page_parameters={"tab": TABS, "mechanism": [*CHOICES, YOUR_RULE]}
)
last_applied_edit = state.visit().last_applied_edit
with widgets.open_tab(TABS) as tab:
    if view.which != "typical" and tab in ("air", "asp", "beyond"):
        st.caption(
            "Drivers can often settle in several ways. These steps show the typical equilibrium, "
            f"although the sandbox is set to show the {view.which} one."
        )
    match tab:
        case "air":
            air.draw(draft)
        case "asp":
            asp.draw(draft)
        case "two-paths":
            two_paths.draw(draft)
        case "day-by-day":
            day_by_day.draw(draft, view.names)
        case "beyond":
            beyond_the_paper.draw(draft.scenario)
drag.wait_for_release(last_applied_edit)
