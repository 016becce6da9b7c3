"""Results do not hang on the last digits of a scenario's numbers."""

from dataclasses import replace

import numpy as np
import pytest

from poicore import Concave, Coverage, Power, solve
from poicore.games import Games
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.sandbox.presets import load_case
from poicore.solver import equilibrium_of_each
from tests.support.locations import ROOT
from tests.support.oracle import Model, awkward_scenario, reference_case
from tests.support.sampling import sampled

NUDGE = 1e-9
CASES = sorted(file.stem for file in (ROOT / "data/cases").iterdir())


def nudged(scenario, rng):
    """The scenario with every number moved by about a billionth of itself."""

    def moved(value):
        return value * (1 + NUDGE * rng.uniform(-1, 1))

    paths = [replace(path, cost=moved(path.cost), pois=moved(path.pois)) for path in scenario.paths]
    types = []
    for user_type in scenario.types:
        share = moved(user_type.share)
        preferences = [moved(preference) for preference in user_type.preferences]
        types.append(replace(user_type, share=share, preferences=preferences))
    curve = scenario.utility
    if isinstance(curve, Coverage):
        curve = Coverage(moved(curve.users))
    elif curve.exponent < 1:
        curve = Power(moved(curve.exponent))
    return replace(scenario, paths=paths, types=types, utility=curve)


@pytest.mark.parametrize("billionths", sampled(range(12), 4))
def test_a_custom_curve_is_solved_whatever_its_last_digits(billionths):
    curve = Concave(lambda x, n: n * np.log1p((5 + billionths * NUDGE) * x))
    games = Games.of(replace(reference_case("los-angeles"), utility=curve))
    assert equilibrium_of_each(mechanism("marginal-access")(games)).certified[0]


@pytest.mark.parametrize("name", sampled(CASES, ["class-game", "two-basins", "six-linear"]))
def test_a_nudged_case_has_the_same_results(name):
    """A nudge breaks ties between paths, which may renumber them but cannot change welfare."""
    scenario = load_case(name)
    model = Model(scenario)
    has_no_ties = len(set(model.a)) == len(set(model.c)) == len(scenario.paths)
    rng = np.random.default_rng(0)
    before = solve(scenario)
    for _ in range(2):
        after = solve(nudged(scenario, rng))
        assert after.optimum.welfare == pytest.approx(before.optimum.welfare, rel=1e-6)
        for mechanism_name, result in after.mechanisms.items():
            assert not result.error, mechanism_name
            if has_no_ties:
                expected = before.mechanisms[mechanism_name].typical.welfare
                assert result.typical.welfare == pytest.approx(expected, rel=1e-5), mechanism_name


@pytest.mark.parametrize("seed", sampled(range(24), 4))
def test_no_nudge_leaves_an_awkward_game_unsolved(seed):
    rng = np.random.default_rng(seed)
    power = seed % 3 == 2
    scenarios = [
        awkward_scenario(rng, paths=2 + seed % 7, types=1 + seed % 5, power=power)
        for _ in range(10)
    ]
    nudged_scenarios = [nudged(scenario, rng) for scenario in scenarios for _ in range(5)]
    games = Games.of(*nudged_scenarios)
    for name in [*MECHANISMS, "air-own-round"]:
        if power and name == "marginal-access":  # it may have no equilibrium
            continue
        assert equilibrium_of_each(mechanism(name)(games)).certified.all(), name
