import dataclasses

import numpy as np
import pytest

import poicore
from poicore import solve
from poicore.mechanisms import MECHANISMS
from poicore.mechanisms.no_mechanism import NoMechanism
from poicore.sandbox.presets import load_case
from poicore.studies.comparison import compare
from tests.support.oracle import game, random_scenario


def test_a_wrong_proposal_is_never_shown_and_the_last_resort_stands_in(monkeypatch):
    class Wrong(NoMechanism):
        def typical(self):
            return self.pooled(np.array([[0.5, 0.5]]))

    monkeypatch.setitem(MECHANISMS, "wrong", Wrong)
    found = solve(load_case("two-paths")).to_dict()["mechanisms"]["wrong"]
    assert found["typical"]["flow"] == pytest.approx([0, 1])
    assert found["methods"]["typical"] == "general method"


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
