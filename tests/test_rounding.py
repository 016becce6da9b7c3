from dataclasses import replace

import numpy as np
import pytest

from poicore import Concave, Coverage, Power, solve
from poicore.games import Games
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.sandbox.presets import load_case
from poicore.solver import equilibrium
from tests.support.harness import ROOT, sampled
from tests.support.oracle import Model, awkward_scenario, game

NUDGE = 1e-9
CASES = sorted(file.stem for file in (ROOT / "data/cases").iterdir())


def nudged(scenario, random):
    """With every number moved by about a billionth of itself."""

    def moved(value):
        return value * (1 + NUDGE * random.uniform(-1, 1))

    paths = [replace(p, cost=moved(p.cost), pois=moved(p.pois)) for p in scenario.paths]
    types = [
        replace(kind, share=moved(kind.share), preferences=list(map(moved, kind.preferences)))
        for kind in scenario.types
    ]
    curve = scenario.utility
    if isinstance(curve, Coverage):
        curve = Coverage(moved(curve.users))
    elif curve.exponent < 1:
        curve = Power(moved(curve.exponent))
    return replace(scenario, paths=paths, types=types, utility=curve)


@pytest.mark.parametrize("billionths", sampled(range(12), 4))
def test_a_custom_curve_is_solved_whatever_its_last_digits(billionths):
    curve = Concave(lambda x, n: n * np.log1p((5 + billionths * NUDGE) * x))
    games = Games.of(replace(game("los-angeles"), utility=curve))
    assert equilibrium(mechanism("marginal-access")(games)).certified[0]


@pytest.mark.parametrize("name", sampled(CASES, ["class-game", "two-basins", "six-linear"]))
def test_a_nudged_case_has_the_same_results(name):
    """A nudge breaks ties between paths, which may renumber them but cannot change welfare."""
    scenario, random = load_case(name), np.random.default_rng(0)
    before = solve(scenario)
    for _ in range(2):
        after = solve(nudged(scenario, random))
        assert after.optimum.welfare == pytest.approx(before.optimum.welfare, rel=1e-6)
        for key, found in after.mechanisms.items():
            assert not found.error, key
            if len(set(Model(scenario).a)) == len(set(Model(scenario).c)) == len(scenario.paths):
                expected = before.mechanisms[key].typical.welfare
                assert found.typical.welfare == pytest.approx(expected, rel=1e-5), key


@pytest.mark.parametrize("seed", sampled(range(24), 4))
def test_no_nudge_leaves_an_awkward_game_unsolved(seed):
    random, power = np.random.default_rng(seed), seed % 3 == 2
    games = [awkward_scenario(random, 2 + seed % 7, 1 + seed % 5, power) for _ in range(10)]
    batch = Games.of(*(nudged(scenario, random) for scenario in games for _ in range(5)))
    for name in [*MECHANISMS, "air-own-round"]:
        if not (power and name == "marginal-access"):  # which may have no equilibrium
            assert equilibrium(mechanism(name)(batch)).certified.all(), name
