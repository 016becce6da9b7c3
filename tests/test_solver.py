"""The checker, the optimum, curves and the public API."""

import dataclasses
import math
import subprocess
import sys

import numpy as np
import pytest

import poicore
from poicore import Concave, InputError, Power, solve
from poicore.checker import audit
from poicore.games import Games
from poicore.mechanisms import MECHANISMS
from poicore.mechanisms.air import Air
from poicore.mechanisms.base import Proposal
from poicore.mechanisms.no_mechanism import NoMechanism
from poicore.optimum import optimal_flow
from poicore.sandbox.presets import load_case
from poicore.studies.comparison import compare
from tests.harness import ROOT
from tests.oracle import awkward_scenario, build, game, random_scenario


@pytest.mark.parametrize(
    ("masses", "certified"),
    [
        ([0, 1], True),
        ([1e-12, 1 - 1e-12], False),
        ([0, 0.9], False),
        ([-0.1, 1.1], False),
        ([np.nan, 1], False),
    ],
)
def test_the_checker_accepts_only_equilibria(masses, certified):
    found = audit(
        Games.of(load_case("one-sided")),
        np.array([[masses]], float),
        np.ones((1, 2)),
        np.zeros((1, 2)),
    )
    assert found.certified[0] == certified
    assert np.isfinite(found.flow).all() == certified


def test_air_refuses_splits_that_do_not_give_the_flow():
    rule = Air(Games.of(load_case("six-linear")))
    profile = rule.typical()
    assert rule.check(profile).certified[0]
    assert not rule.check(
        Proposal(np.roll(profile.flow_by_type, 1, axis=2), profile.split)
    ).certified[0]


def test_a_wrong_proposal_is_never_shown_and_the_last_resort_stands_in(monkeypatch):
    class Wrong(NoMechanism):
        def typical(self):
            return self.pooled(np.array([[0.5, 0.5]]))

    monkeypatch.setitem(MECHANISMS, "wrong", Wrong)
    found = solve(load_case("two-paths")).to_dict()["mechanisms"]["wrong"]
    assert found["typical"]["flow"] == pytest.approx([0, 1])
    assert found["methods"]["typical"] == "general method"


def test_marginal_access_can_have_no_equilibrium():
    # Path 0 is never worth its cost, so it is empty and takes all access from the used paths. Then
    # all take path 2, and the empty path 1 has full access for a cost of 1.
    found = solve(
        build([5000, 1, 0], [1000] * 3, [1], [[1, 1, 1]], Power(0.5)), ["marginal-access"]
    )
    assert "There may be none" in found.mechanisms["marginal-access"].error


def test_one_game_and_a_batch_find_the_same_optimum():
    random = np.random.default_rng(1)
    games = Games.of(*(awkward_scenario(random, 5, 3, False) for _ in range(200)))
    singly = np.concatenate([optimal_flow(games.take([row])) for row in range(200)])
    assert singly == pytest.approx(optimal_flow(games), abs=1e-9)


def test_tied_straight_lines_share_the_optimum():
    assert solve(
        build([0, 0, 0], [10] * 3, [1], [[2, 2, 1]], Power(1)), []
    ).optimum.flow == pytest.approx([0.5, 0.5, 0])


def test_the_optimum_survives_extreme_saturation():
    found = solve(build([0, 96], [2, 2], [1], [[1, 6]], poicore.Coverage(20_000)), ["marginal-pay"])
    assert found.mechanisms["marginal-pay"].typical.welfare == pytest.approx(found.optimum.welfare)


def test_two_path_asp_stops_where_a_type_would_lose():
    found = solve(
        build([100, 0], [1000] * 2, [9, 1], [[1, 0], [0, 1]], Power(1)), ["asp"]
    ).mechanisms["asp"]
    assert found.typical.flow[0] == pytest.approx(1000 / 1100)
    assert found.typical.min_payoff == pytest.approx(0, abs=1e-6)


def test_a_curve_given_as_a_function_matches_the_built_in_one():
    scenario = load_case("two-paths")
    own = dataclasses.replace(
        scenario, utility=Concave(lambda x, n: n * (1 - (1 - 1 / n) ** (2000 * x)))
    )
    for ours, theirs in zip(
        solve(own).mechanisms.values(), solve(scenario).mechanisms.values(), strict=True
    ):
        assert ours.typical.flow == pytest.approx(theirs.typical.flow, abs=1e-5)


def kinked(x, n):
    return n * np.minimum(3 * x, 0.6 + x)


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


def test_sixty_paths_and_types_are_certified():
    found = compare([random_scenario(np.random.default_rng(0), 60, 60)], list(MECHANISMS))[0]
    assert list(found.outcomes) == list(MECHANISMS)


def test_results_follow_the_input_order():
    scenario = game("los-angeles")
    types = [
        dataclasses.replace(kind, preferences=kind.preferences[::-1]) for kind in scenario.types
    ]
    backward = solve(poicore.Scenario(scenario.paths[::-1], types, scenario.utility), ["air"])
    forward = solve(scenario, ["air"]).mechanisms["air"].typical
    assert backward.mechanisms["air"].typical.access[::-1] == pytest.approx(forward.access)


def test_a_ratio_is_undefined_without_a_positive_denominator():
    found = compare([build([9000, 0], [100, 100], [1], [[1, 0]])], ["none"])[0]
    assert found.upper_bound < 0 and math.isnan(found.ratio_of(1, "ub"))


def test_results_are_immutable():
    solution = solve(load_case("two-paths"), ["none"])
    with pytest.raises(ValueError, match="read-only"):
        solution.mechanisms["none"].typical.flow[0] = 1
    with pytest.raises(TypeError):
        solution.mechanisms["air"] = None


def test_only_the_ui_imports_the_ui_libraries():
    code = (
        "import importlib, pathlib, sys\n"
        "for file in pathlib.Path('poicore').rglob('[a-z]*.py'):\n"
        "    'ui' in file.parts or importlib.import_module('.'.join(file.with_suffix('').parts))\n"
        "print(sorted({'streamlit', 'plotly', 'folium'} & set(sys.modules)))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "[]"
    )
