"""The presets are the games that they claim to be, and their notices are true."""

import numpy as np
import pytest

from poicore import Coverage, load_scenario, los_angeles, solve
from poicore.geo.los_angeles import PAPER_POIS, boulevards
from poicore.mechanisms import DEFAULT_MECHANISMS
from poicore.sandbox.presets import DEFAULT_PRESET, PRESETS, preset, title_of
from poicore.sandbox.sliders import move_slider
from tests.support.drafts import DEFAULT_DRAFT, scenario_costs
from tests.support.locations import ROOT


def test_each_shipped_case_is_the_preset_of_its_name():
    for file in (ROOT / "data/cases").iterdir():
        assert preset(file.stem).scenario == load_scenario(file)


def test_the_default_is_the_papers_city():
    scenario = los_angeles()
    assert tuple(path.pois for path in scenario.paths) == PAPER_POIS
    assert scenario.utility == Coverage(2000)
    lengths = [boulevard.length for boulevard in boulevards()]
    assert np.argsort(scenario_costs(DEFAULT_DRAFT)).tolist() == np.argsort(lengths).tolist()
    assert (solve(scenario, []).optimum.flow > 0.05).sum() >= 3


def test_six_more_paths_are_the_twelve_paths_preset():
    draft = DEFAULT_DRAFT
    for count in range(7, 13):
        draft = move_slider(draft, "paths", count)
    assert title_of(draft) == "Twelve paths"


def test_paths_past_the_boulevards_say_that_they_are_hypothetical():
    names = DEFAULT_DRAFT.with_path_count(12).scenario.path_names
    assert all("Hypothetical" in name for name in names[6:])


def test_what_each_preset_says_to_notice():
    solved = {name: solve(preset(name).scenario, DEFAULT_MECHANISMS) for name in PRESETS}

    def outcome(name, mechanism):
        """The equilibrium on which the preset opens."""
        return getattr(solved[name].mechanisms[mechanism], PRESETS[name].which)

    def of_optimum(name, mechanism, measure="welfare"):
        return getattr(outcome(name, mechanism), measure) / solved[name].optimum.welfare

    def optimal_flow(name):
        return solved[name].optimum.flow

    avoided_by_optimum = optimal_flow(DEFAULT_PRESET) == 0
    taken_by_everyone = outcome(DEFAULT_PRESET, "none").flow == 1
    class_game = {name: of_optimum("class-game", name) for name in ("none", "air", "asp")}
    famous_flow = optimal_flow("famous-street")
    famous_overlap = famous_flow @ outcome("famous-street", "none").flow
    bound_too_low = solved["bound-too-low"]
    costly_asp = outcome("dear-fuel", "asp")
    air_gives = {name: of_optimum(name, "air", "mean_payoff") for name in PRESETS}
    notices = {
        DEFAULT_PRESET: (avoided_by_optimum == taken_by_everyone).all(),
        "class-game": class_game["none"] < class_game["air"] < class_game["asp"],
        "famous-street": famous_flow.max() == 1 and famous_overlap == 0,
        "dear-fuel": costly_asp.min_payoff < 0 and costly_asp.balance > costly_asp.welfare / 2,
        "rush-hour": optimal_flow("rush-hour").min() > 0.01,
        "twelve-paths": air_gives["twelve-paths"] < air_gives[DEFAULT_PRESET],
        "two-paths": of_optimum("two-paths", "asp") == pytest.approx(1),
        "two-basins": outcome("two-basins", "air").flow[0] == 0,
        "six-linear": of_optimum("six-linear", "asp") < 1 / 2,
        "saturating": optimal_flow("saturating").min() > 0.1,
        "one-sided": of_optimum("one-sided", "none") == 0,
        "twelve-saturating": of_optimum("twelve-saturating", "air") < 1 / 4,
        "unwilling": outcome("unwilling", "asp").mean_payoff < 0,
        "surplus": outcome("surplus", "asp").balance > 0,
        "bound-too-low": bound_too_low.optimum.welfare > bound_too_low.upper_bound,
    }
    assert PRESETS["bound-too-low"].benchmark == "ub"
    assert notices == dict.fromkeys(PRESETS, True)


def test_released_preset_names_remain():
    assert set(PRESETS) >= {
        "los-angeles",
        "famous-street",
        "dear-fuel",
        "rush-hour",
        "twelve-paths",
        "two-paths",
        "two-basins",
        "six-linear",
        "saturating",
    }
