from functools import reduce

import numpy as np
import pytest

from poicore import Coverage, load_scenario, los_angeles, solve
from poicore.geo.los_angeles import PAPER_POIS, boulevards
from poicore.mechanisms import DEFAULT_MECHANISMS
from poicore.sandbox.presets import DEFAULT_PRESET, PRESETS, preset, title_of
from poicore.sandbox.sliders import move_slider
from tests.support.drafts import START, costs
from tests.support.harness import ROOT


def test_each_shipped_case_is_the_preset_of_its_name():
    for file in (ROOT / "data/cases").iterdir():
        assert preset(file.stem).scenario == load_scenario(file)


def test_the_default_is_the_papers_city():
    scenario = los_angeles()
    assert tuple(path.pois for path in scenario.paths) == PAPER_POIS
    assert scenario.utility == Coverage(2000)
    assert (
        np.argsort(costs(START)).tolist() == np.argsort([r.length for r in boulevards()]).tolist()
    )
    assert (solve(scenario, []).optimum.flow > 0.05).sum() >= 3


def test_six_more_paths_are_the_twelve_paths_preset():
    draft = reduce(lambda draft, count: move_slider(draft, "paths", count), range(7, 13), START)
    assert title_of(draft) == "Twelve paths"


def test_paths_past_the_boulevards_say_that_they_are_hypothetical():
    assert all("Hypothetical" in name for name in START.with_path_count(12).scenario.path_names[6:])


def test_what_each_preset_says_to_notice():
    games = {name: solve(preset(name).scenario, DEFAULT_MECHANISMS) for name in PRESETS}

    def at(name, rule, which="typical"):
        return getattr(games[name].mechanisms[rule], which)

    def kept(name, rule, which="typical", measure="delivered"):
        return getattr(at(name, rule, which), measure) / games[name].optimum.welfare

    def best(name):
        return games[name].optimum.flow

    notices = {
        DEFAULT_PRESET: (
            (best(DEFAULT_PRESET) == 0) == (at(DEFAULT_PRESET, "none").flow == 1)
        ).all(),
        "class-game": kept("class-game", "none")
        < kept("class-game", "air")
        < kept("class-game", "asp"),
        "famous-street": best("famous-street").max() == 1
        and best("famous-street") @ at("famous-street", "none").flow == 0,
        "dear-fuel": at("dear-fuel", "asp").min_payoff < 0,
        "rush-hour": best("rush-hour").min() > 0.01,
        "twelve-paths": kept("twelve-paths", "air") < kept(DEFAULT_PRESET, "air"),
        "two-paths": kept("two-paths", "asp") == pytest.approx(1),
        "two-basins": at("two-basins", "air", "worst").flow[0] == 0,
        "six-linear": kept("six-linear", "asp", "worst") < 1 / 2,
        "saturating": best("saturating").min() > 0.1,
        "one-sided": kept("one-sided", "none") == 0,
        "twelve-saturating": kept("twelve-saturating", "air", measure="welfare") < 1 / 4,
        "unwilling": at("unwilling", "asp", "worst").min_payoff < 0,
        "surplus": at("surplus", "asp").balance > 0,
        "bound-too-low": games["bound-too-low"].optimum.welfare
        > games["bound-too-low"].upper_bound,
    }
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
