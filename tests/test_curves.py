"""The PoI curves' derivatives, and curves that a user gives as functions."""

import math
from dataclasses import replace

import numpy as np
import pytest

from poicore import Concave, InputError, los_angeles, solve
from poicore.games import Games
from poicore.mechanisms import MECHANISMS
from poicore.sandbox.presets import load_case
from tests.support.derivatives import CURVES, central_differences
from tests.support.oracle import reference_case


def kinked(x, n):
    """A concave curve with a corner at x = 0.3."""
    return n * np.minimum(3 * x, 0.6 + x)


@pytest.mark.parametrize("curve", CURVES)
def test_a_curves_slope_and_elasticity_match_finite_differences(curve):
    games = Games.of(replace(los_angeles(), utility=curve))
    flow = np.full((1, 6), 0.3)
    slope = np.diagonal(central_differences(games.gathered, flow, step=1e-4)[0])
    assert np.exp(games.log_slope(np.log(flow)))[0] == pytest.approx(slope, rel=1e-5)
    elasticity = np.diagonal(central_differences(games.log_slope, np.log(flow), step=1e-3)[0])
    assert games.slope_elasticity(flow)[0] == pytest.approx(elasticity, rel=1e-3)


def test_a_curve_given_as_a_function_matches_the_built_in_one():
    scenario = load_case("two-paths")
    coverage = Concave(lambda x, n: n * (1 - (1 - 1 / n) ** (2000 * x)))
    as_function = solve(replace(scenario, utility=coverage)).mechanisms.values()
    built_in = solve(scenario).mechanisms.values()
    for actual, expected in zip(as_function, built_in, strict=True):
        assert actual.typical.flow == pytest.approx(expected.typical.flow, abs=1e-5)


@pytest.mark.parametrize(
    "function",
    [
        lambda x, n: n * math.log1p(5 * x),
        kinked,
        lambda x, n: n * np.sqrt(x),
    ],
)
def test_any_concave_curve_is_solved(function):
    solution = solve(replace(reference_case("los-angeles"), utility=Concave(function)))
    solved = {name: result for name, result in solution.mechanisms.items() if not result.error}
    # At a kink marginal access jumps, and need not have an equilibrium.
    may_be_unsolved = {"marginal-access"} if function is kinked else set()
    assert set(MECHANISMS) - set(solved) <= may_be_unsolved
    for result in solved.values():
        assert result.best.welfare <= solution.optimum.welfare + 1e-3


@pytest.mark.parametrize(
    ("function", "cause"), [(lambda x, n: x**2, "concave"), (lambda x, n: 2 - x, "increasing")]
)
def test_other_curves_are_refused(function, cause):
    with pytest.raises(InputError, match=cause):
        replace(load_case("two-paths"), utility=Concave(function))
