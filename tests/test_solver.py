"""The solver shows only certified equilibria, in input order, at any size."""

from dataclasses import replace

import numpy as np
import pytest

from poicore import Scenario, solve
from poicore.mechanisms import MECHANISMS
from poicore.mechanisms.no_mechanism import NoMechanism
from poicore.sandbox.presets import load_case
from poicore.studies.comparison import compare
from tests.support.oracle import random_scenario, reference_case


def test_a_wrong_proposal_is_never_shown_and_the_last_resort_stands_in(monkeypatch):
    class Wrong(NoMechanism):
        def typical(self):
            return self.pooled(np.array([[0.5, 0.5]]))

    monkeypatch.setitem(MECHANISMS, "wrong", Wrong)
    result = solve(load_case("two-paths")).to_dict()["mechanisms"]["wrong"]
    assert result["typical"]["flow"] == pytest.approx([0, 1])
    assert result["methods"]["typical"] == "general method"


def test_sixty_paths_and_types_are_certified():
    scenario = random_scenario(np.random.default_rng(0), paths=60, types=60)
    comparison = compare([scenario], list(MECHANISMS))[0]
    assert list(comparison.outcomes) == list(MECHANISMS)


def test_results_follow_the_input_order():
    scenario = reference_case("los-angeles")
    reversed_types = [
        replace(user_type, preferences=user_type.preferences[::-1]) for user_type in scenario.types
    ]
    reversed_scenario = Scenario(scenario.paths[::-1], reversed_types, scenario.utility)
    forward = solve(scenario, ["air"]).mechanisms["air"].typical
    backward = solve(reversed_scenario, ["air"]).mechanisms["air"].typical
    assert backward.access[::-1] == pytest.approx(forward.access)
