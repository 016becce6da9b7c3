"""The saved games in data/cases/, solved for the checks. Each is solved only once."""

from functools import lru_cache

from poicore.results import Outcome
from poicore.sandbox.presets import load_case
from poicore.scenario import Scenario
from poicore.solver import Which
from poicore.studies.comparison import Comparison, compare


def welfare_share(case: str, mechanism: str, which: Which) -> float:
    """Welfare at one equilibrium of a saved game, as a share of the optimum."""
    comparison = solve_case(case, mechanism, which)
    return comparison.ratio_of(comparison.outcomes[mechanism].welfare)


def drivers_share(case: str, mechanism: str, which: Which) -> float:
    """What drivers get at one equilibrium of a saved game, as a share of the optimum."""
    comparison = solve_case(case, mechanism, which)
    return comparison.ratio_of(comparison.outcomes[mechanism].mean_payoff)


def outcome(case: str, mechanism: str, which: Which) -> Outcome:
    """One equilibrium of a saved game under one mechanism."""
    return solve_case(case, mechanism, which).outcomes[mechanism]


def solve_case(case: str, mechanism: str, which: Which) -> Comparison:
    """Solve the saved game of this name under one mechanism."""
    return _solve_scenario(load_case(case), mechanism, which)


@lru_cache(maxsize=32)
def _solve_scenario(scenario: Scenario, mechanism: str, which: Which) -> Comparison:
    return compare([scenario], [mechanism], which)[0]
