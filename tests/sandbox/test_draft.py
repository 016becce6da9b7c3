"""A draft's settings: each can be undone, and they combine in any order."""

import numpy as np
import pytest

from poicore import Coverage, InputError, Power
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import load_case, preset
from poicore.sandbox.sliders import find_slider, move_slider
from tests.support.drafts import DEFAULT_DRAFT, scenario_costs

SETTINGS = {
    "paths": 9,
    "types": 8,
    "top_weight": 0.5,
    "drivers": 5000,
    "share0": 40,
    "share3": 25,
}


@pytest.mark.parametrize(
    ("edit", "away", "back"),
    [
        (Draft.with_path_count, 2, 6),
        (Draft.with_path_count, 12, 6),
        (Draft.with_type_count, 1, 6),
        (Draft.with_max_cost, 0, 50),
        (Draft.with_top_weight, 1, DEFAULT_DRAFT.highest_weight),
        (Draft.with_top_weight, 0, DEFAULT_DRAFT.highest_weight),
        (Draft.with_curve, Power(), Coverage(2000)),
        (Draft.with_seed, 7, DEFAULT_DRAFT.seed),
    ],
)
def test_a_control_moved_away_and_back_restores_the_game(edit, away, back):
    assert edit(DEFAULT_DRAFT, away).scenario != DEFAULT_DRAFT.scenario
    again = edit(edit(DEFAULT_DRAFT, away), back)
    assert scenario_costs(again) == pytest.approx(scenario_costs(DEFAULT_DRAFT))
    assert again.preferences == pytest.approx(DEFAULT_DRAFT.preferences, abs=1e-5)
    assert again.shares == pytest.approx(DEFAULT_DRAFT.shares)


def test_the_maxima_hold_when_paths_and_types_change():
    draft = (
        DEFAULT_DRAFT.with_max_cost(120)
        .with_top_weight(0.6)
        .with_path_count(3)
        .with_type_count(9)
        .with_seed(4)
    )
    assert min(scenario_costs(draft)) == 0
    assert draft.cost_gap == 120
    assert draft.highest_weight == pytest.approx(0.6, abs=1e-5)


def test_one_cost_moves_the_maximum_and_nothing_else():
    before = DEFAULT_DRAFT.with_max_cost(100)
    after = before.with_cost(2, 300)
    assert after.cost_gap == 300
    assert np.delete(scenario_costs(after), 2) == pytest.approx(
        np.delete(scenario_costs(before), 2)
    )
    assert after.scenario.types == before.scenario.types


def test_of_two_shares_that_cannot_both_hold_the_later_does():
    game = preset("class-game")
    assert game.with_share(0, 0.3).with_share(1, 0.3).shares == pytest.approx([0.7, 0.3])
    assert game.with_share(1, 0.3).with_share(0, 0.3).shares == pytest.approx([0.3, 0.7])


def test_one_share_leaves_the_others_in_proportion_and_the_table_alone():
    after = DEFAULT_DRAFT.with_share(1, 0.8)
    assert after.shares[1] == pytest.approx(0.8)
    assert after.shares[0] / after.shares[2] == pytest.approx(
        DEFAULT_DRAFT.shares[0] / DEFAULT_DRAFT.shares[2]
    )
    assert after.preferences == pytest.approx(DEFAULT_DRAFT.preferences)
    assert after.with_share(1, 1).with_share(1, 0.8).scenario == after.scenario


def test_set_shares_hold_until_they_cannot_add_up():
    both = DEFAULT_DRAFT.with_share(0, 0.5).with_share(1, 0.3)
    assert both.shares[:2] == pytest.approx([0.5, 0.3])
    assert both.with_share(2, 0.6).shares == pytest.approx([0.25, 0.15, 0.6, 0, 0, 0])


@pytest.mark.parametrize("cost_settings", [{"max_cost": 120}, {"cost0": 10, "cost2": 300}])
def test_the_same_settings_are_the_same_game_in_any_order_and_after_any_detour(cost_settings):
    rng = np.random.default_rng(0)
    moves = list((SETTINGS | cost_settings).items())
    games = set()
    for _ in range(15):
        draft = DEFAULT_DRAFT
        for index in rng.permutation(len(moves)):
            key, value = moves[index]
            detour = rng.choice(find_slider(draft, key).stops).item()
            draft = move_slider(draft, key, detour)
            draft = move_slider(draft, key, value)
        games.add(draft.scenario)
    assert len(games) == 1


def test_an_edited_cell_stays_as_typed():
    before = DEFAULT_DRAFT.with_top_weight(0.5)
    after = before.with_preference(0, 1, 7.0)
    assert after.scenario.types[0].preferences[1] == 7
    assert after.scenario.types[1:] == before.scenario.types[1:]


@pytest.mark.parametrize("value", [0.0, None, -1.0, float("nan")])
def test_an_edit_that_makes_no_game_is_refused(value):
    with pytest.raises(InputError):
        Draft.of(load_case("one-sided")).with_preference(0, 0, value)
