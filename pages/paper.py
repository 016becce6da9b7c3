"""The page about the paper: its claims tested, and its experiments run again."""

from poicore.ui import shell, widgets
from poicore.ui.paper import claims, experiments, heatmaps
from poicore.ui.paper.tabs import TABS

_, view = shell.begin_page("The paper, tested", with_sidebar=False, page_parameters={"tab": TABS})
with widgets.open_tab(TABS) as tab:
    match tab:
        case "claims":
            claims.draw(view)
        case "heatmaps":
            heatmaps.draw()
        case "no-incentive":
            experiments.draw_against_no_mechanism()
        case "paths":
            experiments.draw_by_path_count()
