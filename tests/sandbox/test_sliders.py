"""Where the sliders stop, what they do there, and which values they refuse."""

import numpy as np
import pytest

from poicore import InputError
from poicore.games import Games
from poicore.mechanisms import DEFAULT_MECHANISMS
from poicore.sandbox.link import from_link, to_link
from poicore.sandbox.presets import PRESETS, preset, preset_of
from poicore.sandbox.sliders import all_sliders, dependent_values, find_slider, move_slider
from poicore.studies.comparison import compare
from tests.support.drafts import DEFAULT_DRAFT, scenario_costs
from tests.support.sampling import sampled


def test_the_maximum_cost_is_the_gap_at_every_stop():
    draft = move_slider(preset("class-game"), "cost1", 400)
    slider = find_slider(draft, "max_cost")
    assert slider.value == dependent_values(draft)["max_cost"] == 50
    gaps = [np.ptp(scenario_costs(slider.draft_at(stop))) for stop in slider.stops]
    assert gaps == list(slider.stops)


@pytest.mark.parametrize("name", sampled(PRESETS, 2))
def test_any_slider_dragged_to_either_end_and_back_restores_a_preset(name):
    for key, slider in all_sliders(preset(name)).items():
        for end in (slider.stops[0], slider.stops[-1]):
            away = move_slider(preset(name), key, end)
            back = move_slider(away, key, slider.value)
            assert preset_of(back.scenario) == name, key


@pytest.mark.parametrize(
    ("key", "value"),
    [("paths", 99), ("paths", 2.5), ("share0", 101), ("max_cost", "5"), ("drivers", 0), ("x", 1)],
)
def test_a_value_that_no_slider_has_is_refused(key, value):
    with pytest.raises(InputError):
        move_slider(DEFAULT_DRAFT, key, value)


@pytest.mark.parametrize(
    ("key", "low", "high"), [("max_cost", 0, 100), ("top_weight", 0.3, 0.75), ("drivers", 0, 4000)]
)
def test_the_papers_range_has_half_of_its_slider(key, low, high):
    stops = find_slider(DEFAULT_DRAFT, key).stops
    assert np.mean([low <= stop <= high for stop in stops]) >= 0.5


def weights_of(draft):
    """Each path's weight, as the solver sees it."""
    return Games.of(draft.scenario).weights[0]


@pytest.mark.parametrize("name", PRESETS)
def test_the_cheapest_path_has_the_weight_of_each_stop(name):
    slider = find_slider(preset(name), "cheapest_weight")
    cheapest = preset(name).cheapest_path
    assert scenario_costs(preset(name))[cheapest] == min(scenario_costs(preset(name)))
    weights = [weights_of(slider.draft_at(stop))[cheapest] for stop in slider.stops]
    assert weights == pytest.approx(slider.stops, abs=1e-3)


def test_on_los_angeles_each_mechanism_has_the_most_welfare_at_some_weight():
    slider = find_slider(DEFAULT_DRAFT, "cheapest_weight")
    scenarios = [slider.draft_at(stop).scenario for stop in slider.stops]
    results = compare(scenarios, DEFAULT_MECHANISMS)
    winners = {max(each.outcomes, key=lambda name: each.outcomes[name].welfare) for each in results}
    assert winners == set(DEFAULT_MECHANISMS)


def test_a_weight_stays_with_its_path_when_another_becomes_the_cheapest():
    draft = move_slider(DEFAULT_DRAFT, "cheapest_weight", 0.6)
    costly = move_slider(draft, f"cost{draft.cheapest_path}", 500)
    assert weights_of(costly) == pytest.approx(weights_of(draft))
    assert weights_of(move_slider(costly, "cheapest_weight", 0.5))[costly.cheapest_path] == (
        pytest.approx(0.5, abs=1e-5)
    )


def test_each_weight_slider_goes_on_from_where_the_other_left_the_drivers():
    draft = move_slider(DEFAULT_DRAFT, "cheapest_weight", 0.5)
    raised = move_slider(draft, "top_weight", 0.8)
    assert weights_of(raised)[draft.cheapest_path] == pytest.approx(0.8, abs=1e-5)
    assert move_slider(raised, "top_weight", 0.5).scenario == draft.scenario


def test_a_link_remembers_the_cheapest_weights_move():
    draft = move_slider(DEFAULT_DRAFT, "cheapest_weight", 0.6)
    reopened, _ = from_link(to_link(draft))
    start = find_slider(DEFAULT_DRAFT, "cheapest_weight").value
    assert move_slider(reopened, "cheapest_weight", start).scenario == DEFAULT_DRAFT.scenario


def test_a_path_that_has_all_the_weight_can_lose_it_again():
    draft = move_slider(DEFAULT_DRAFT, "cheapest_weight", 0.5)
    only_one_path = move_slider(draft, "top_weight", 1)
    slider = find_slider(only_one_path, "cheapest_weight")
    weights = [weights_of(slider.draft_at(stop))[draft.cheapest_path] for stop in slider.stops]
    assert slider.stops[0] == 0
    assert weights == pytest.approx(slider.stops, abs=1e-5)
