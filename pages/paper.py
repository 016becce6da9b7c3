"""The page about the paper: its claims tested, and its experiments run again."""

import streamlit as st

from poicore.studies.paper.claims import PAPER_TITLE, PAPER_URL
from poicore.ui import shell, widgets
from poicore.ui.paper import claims, experiments

TABS = {
    "claims": "Claims",
    "heatmaps": "Heatmaps",
    "no-incentive": "Against no incentive",
    "paths": "Number of paths",
}

_, view = shell.begin_page("The paper, tested", with_sidebar=False, page_parameters={"tab": TABS})
st.markdown(f"Li and Duan, [*{PAPER_TITLE}*]({PAPER_URL}).")
with widgets.open_tab(TABS) as tab:
    match tab:
        case "claims":
            claims.draw(view)
        case "heatmaps":
            experiments.draw_heatmaps()
        case "no-incentive":
            experiments.draw_against_no_incentive()
        case "paths":
            experiments.draw_by_path_count()
