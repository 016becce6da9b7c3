"""Inside each mechanism, on the sidebar's scenario."""

from poicore.ui import shell, widgets
from poicore.ui.panels import air, asp, duel, dynamics, marginal

draft, view = shell.enter("How the mechanisms work")
scenario = draft.scenario
widgets.open_tab(
    {
        "AIR": lambda: air.draw(scenario),
        "ASP": lambda: asp.draw(scenario),
        "Two paths": lambda: duel.draw(scenario),
        "Day by day": lambda: dynamics.draw(scenario, view.names),
        "Beyond the paper": lambda: marginal.draw(scenario),
    },
    "mechanism_tab",
)
