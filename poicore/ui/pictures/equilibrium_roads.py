"""Draw a game's paths at one equilibrium as roads, in HTML that browser/roads.css styles."""

from html import escape

from poicore.formatting import number, percent
from poicore.games import Games
from poicore.results import Optimum, Outcome
from poicore.scenario import Scenario
from poicore.ui.palette import path_colours

_LEGEND = (
    '<p class="key"><span><i class="lit"></i> Found</span> '
    '<span><i class="withheld"></i> Withheld from the average driver</span> '
    '<span><i class="missed"></i> Missed</span> '
    '<span><i class="best"></i> The optimum’s drivers</span></p>'
)


def roads_html(scenario: Scenario, outcome: Outcome, optimum: Optimum) -> str:
    """A road for each path, with its PoIs, its drivers at this outcome, and the optimum's."""
    games = Games.of(scenario)
    max_pois = games.pois.max()
    found = games.gathered(outcome.flow[None])[0]
    withheld_share = 1 - outcome.flow @ outcome.access  # from the average driver
    colours = path_colours(scenario)

    lanes = []
    for j, path in enumerate(scenario.paths):
        heading = (
            f"<span><b>{escape(path.name)}</b> fuel {number(games.costs[0, j])}, "
            f"{percent(games.weights[0, j])} of all interest</span> "
            f"<span><b>{percent(outcome.flow[j])}</b> of drivers</span>"
        )
        bar_widths = {
            "flow": outcome.flow[j],
            "best": optimum.flow[j],
            "pois": path.pois / max_pois,
            "found": found[j] / max_pois,
            "hidden": withheld_share * found[j] / max_pois,
        }
        lanes.append(_lane_html(heading, colours[j], bar_widths))
    return f'<div class="lanes">{"".join(lanes)}{_LEGEND}</div>'


def _lane_html(heading: str, colour: str, bar_widths: dict[str, float]) -> str:
    """One path's heading and bars. Each width, from 0 to 1, sets the CSS variable of its name."""
    variables = [f"--colour:{colour}"]
    for name, width in bar_widths.items():
        variables.append(f"--{name}:{100 * width:.1f}%")
    style = ";".join(variables)
    return (
        f'<div style="{style}"><p>{heading}</p>'
        '<div class="lane"><i class="cars"></i><i class="best"></i></div>'
        '<div class="pois"><i class="missed"></i><i class="lit"></i><i class="withheld"></i>'
        "</div></div>"
    )
