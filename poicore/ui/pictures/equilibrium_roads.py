"""Any number of roads at one equilibrium, as HTML for browser/roads.css."""

from html import escape

from poicore.formatting import number, percent
from poicore.games import Games
from poicore.results import Optimum, Outcome
from poicore.scenario import Scenario
from poicore.ui.palette import path_colours

_KEY = (
    '<p class="key"><span><i class="lit"></i> Found</span> '
    '<span><i class="withheld"></i> Withheld from the average driver</span> '
    '<span><i class="missed"></i> Missed</span> '
    '<span><i class="best"></i> The optimum’s drivers</span></p>'
)


def roads_html(scenario: Scenario, outcome: Outcome, optimum: Optimum) -> str:
    """A road for each path, with its drivers on it and its PoIs beside it."""
    games = Games.of(scenario)
    most = games.pois.max()
    found = games.gathered(outcome.flow[None])[0]
    hidden = 1 - outcome.flow @ outcome.access
    lanes = []
    for j, colour in enumerate(path_colours(scenario)):
        path = scenario.paths[j]
        widths = {
            "flow": outcome.flow[j],
            "best": optimum.flow[j],
            "pois": path.pois / most,
            "found": found[j] / most,
            "hidden": hidden * found[j] / most,
        }
        style = "".join(f";--{name}:{100 * width:.1f}%" for name, width in widths.items())
        lanes.append(
            f'<div style="--colour:{colour}{style}"><p><span><b>{escape(path.name)}</b> '
            f"fuel {number(games.costs[0, j])}, {percent(games.weights[0, j])} of all interest"
            f"</span> <span><b>{percent(outcome.flow[j])}</b> of drivers</span></p>"
            '<div class="lane"><i class="cars"></i><i class="best"></i></div>'
            '<div class="pois"><i class="missed"></i><i class="lit"></i><i class="withheld"></i>'
            "</div></div>"
        )
    return f'<div class="lanes">{"".join(lanes)}{_KEY}</div>'
