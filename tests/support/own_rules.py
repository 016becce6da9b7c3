"""Shorthands for solving one mechanism at a time, such as a user's own rule."""

from poicore import solve
from tests.support.oracle import build_scenario

# Two paths that are alike in every way.
TWINS = build_scenario(costs=[0, 0], pois=[1000, 1000], shares=[1], table=[[1, 1]])


def equilibria_of(scenario, rule):
    """The typical, worst and best equilibria of one mechanism, given as a name or a `Rule`."""
    (equilibria,) = solve(scenario, rule).mechanisms.values()
    return equilibria


def worst_over_optimum(scenario, rule):
    """What the mechanism's worst equilibrium delivers, as a share of the optimum."""
    optimum = solve(scenario, mechanisms=[]).optimum
    return equilibria_of(scenario, rule).worst.delivered / optimum.welfare
