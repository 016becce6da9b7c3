"""Where the sliders stop, what they do there, and which values they refuse."""

import numpy as np
import pytest

from poicore import InputError
from poicore.sandbox.presets import PRESETS, preset, preset_of
from poicore.sandbox.sliders import all_sliders, dependent_values, find_slider, move_slider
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
