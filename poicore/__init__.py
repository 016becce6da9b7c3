"""Li and Duan's routing game, in which drivers gather points of interest as a public good.

The names in `__all__` are the public API, described in docs/api.md. The modules are internal.

>>> import poicore
>>> solution = poicore.solve(poicore.los_angeles(), ["none", "asp"])
>>> solution.mechanisms["none"].typical.welfare < solution.optimum.welfare
True
"""

from poicore.curves import Concave, Coverage, Power
from poicore.errors import InputError
from poicore.files.scenario_file import load_scenario, scenario_to_json
from poicore.mechanisms.user_rule import Rule
from poicore.sandbox.presets import los_angeles
from poicore.scenario import Path, Scenario, UserType
from poicore.solver import solve
from poicore.studies.paper.sweep import sweep
from poicore.studies.worst_game.search import worst_game
from poicore.version import __version__ as __version__

__all__ = [
    "Concave",
    "Coverage",
    "InputError",
    "Path",
    "Power",
    "Rule",
    "Scenario",
    "UserType",
    "load_scenario",
    "los_angeles",
    "scenario_to_json",
    "solve",
    "sweep",
    "worst_game",
]
