"""The row of small pictures above the home page's charts: the paths, with their drivers."""

from poicore.mechanisms import mechanism
from poicore.studies.comparison import Comparison
from poicore.ui.palette import path_colours
from poicore.ui.pictures.road_svg import small_roads_html

_SHORT_DESCRIPTIONS = {
    "none": "no mechanism",
    "air": "restricted information",
    "asp": "side payments",
}


def road_pictures_html(comparison: Comparison) -> str:
    """Return a captioned picture of the flow under each mechanism, and then of the optimum's."""
    colours = path_colours(comparison.scenario)
    captions = [_caption(name) for name in comparison.names]
    captions.append("<b>Optimum</b>: the best possible")
    figures = [
        f"<figure><figcaption>{caption}</figcaption>{small_roads_html(colours, flow)}</figure>"
        for caption, flow in zip(captions, comparison.flows().tolist(), strict=True)
    ]
    return f'<div class="small-roads">{"".join(figures)}</div>'


def _caption(name: str) -> str:
    """Return the mechanism's label in bold, followed by its short description if it has one."""
    caption = f"<b>{mechanism(name).label}</b>"
    if name in _SHORT_DESCRIPTIONS:
        caption += f": {_SHORT_DESCRIPTIONS[name]}"
    return caption
