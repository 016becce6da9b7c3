"""Inside each mechanism, on the sidebar's scenario."""

from poicore.ui import shell, widgets
from poicore.ui.mechanisms import air, asp, dynamics, marginal, two_paths

draft, view = shell.enter("How the mechanisms work")
scenario = draft.scenario
widgets.open_tab(
    {
        "AIR": lambda: air.draw(scenario),
        "ASP": lambda: asp.draw(scenario),
        "Two paths": lambda: two_paths.draw(scenario),
        "Day by day": lambda: dynamics.draw(scenario, view.names),
        "Beyond the paper": lambda: marginal.draw(scenario),
    },
    "mechanism_tab",
)
