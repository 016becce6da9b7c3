import dataclasses
import math
from dataclasses import replace

import numpy as np
import pytest

from poicore import Concave, InputError, los_angeles, solve
from poicore.games import Games
from poicore.mechanisms import MECHANISMS
from poicore.sandbox.presets import load_case
from tests.support.derivatives import CURVES, differences
from tests.support.oracle import game


def kinked(x, n):
    return n * np.minimum(3 * x, 0.6 + x)


@pytest.mark.parametrize("curve", CURVES)
def test_a_curves_slope_and_elasticity_match_finite_differences(curve):
    games, flow = Games.of(replace(los_angeles(), utility=curve)), np.full((1, 6), 0.3)
    slope = np.diagonal(differences(games.gathered, flow, 1e-4)[0])
    assert np.exp(games.log_slope(np.log(flow)))[0] == pytest.approx(slope, rel=1e-5)
    elasticity = np.diagonal(differences(games.log_slope, np.log(flow), 1e-3)[0])
    assert games.slope_elasticity(flow)[0] == pytest.approx(elasticity, rel=1e-3)


def test_a_curve_given_as_a_function_matches_the_built_in_one():
    scenario = load_case("two-paths")
    own = dataclasses.replace(
        scenario, utility=Concave(lambda x, n: n * (1 - (1 - 1 / n) ** (2000 * x)))
    )
    for ours, theirs in zip(
        solve(own).mechanisms.values(), solve(scenario).mechanisms.values(), strict=True
    ):
        assert ours.typical.flow == pytest.approx(theirs.typical.flow, abs=1e-5)


@pytest.mark.parametrize(
    "function",
    [
        lambda x, n: n * math.log1p(5 * x),
        kinked,
        lambda x, n: n * np.sqrt(x),
    ],
)
def test_any_concave_curve_is_solved(function):
    solution = solve(dataclasses.replace(game("los-angeles"), utility=Concave(function)))
    solved = {name: found for name, found in solution.mechanisms.items() if not found.error}
    # At a kink marginal access jumps, and need not have an equilibrium.
    assert set(MECHANISMS) - set(solved) <= ({"marginal-access"} if function is kinked else set())
    assert all(found.best.welfare <= solution.optimum.welfare + 1e-3 for found in solved.values())


@pytest.mark.parametrize(
    ("function", "word"), [(lambda x, n: x**2, "concave"), (lambda x, n: 2 - x, "increasing")]
)
def test_other_curves_are_refused(function, word):
    with pytest.raises(InputError, match=word):
        dataclasses.replace(load_case("two-paths"), utility=Concave(function))
