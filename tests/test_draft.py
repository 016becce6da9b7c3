"""The sidebar's rules: controls agree with each other, and one does not disturb the rest."""

import numpy as np
import pytest

from poicore import Coverage, InputError, Power, los_angeles, solve
from poicore.geo.los_angeles import PAPER_POIS, boulevards
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import DEFAULT, case, preset

START = preset(DEFAULT)


def costs(draft):
    return [path.cost for path in draft.scenario.paths]


def test_the_default_is_the_papers_city():
    scenario = los_angeles()
    assert tuple(path.pois for path in scenario.paths) == PAPER_POIS
    assert scenario.utility == Coverage(2000)
    assert (
        np.argsort(costs(START)).tolist() == np.argsort([r.length for r in boulevards()]).tolist()
    )
    assert (solve(scenario, []).optimum.flow > 0.05).sum() >= 3


@pytest.mark.parametrize(
    ("edit", "away", "back"),
    [
        (Draft.with_path_count, 2, 6),
        (Draft.with_path_count, 12, 6),
        (Draft.with_type_count, 1, 6),
        (Draft.with_max_cost, 0, 50),
        (Draft.with_top_weight, 1, START.highest_weight),
        (Draft.with_top_weight, 0, START.highest_weight),
        (Draft.with_curve, Power(), Coverage(2000)),
        (Draft.with_seed, 7, START.seed),
    ],
)
def test_a_control_moved_away_and_back_restores_the_game(edit, away, back):
    assert edit(START, away).scenario != START.scenario
    again = edit(edit(START, away), back)
    assert costs(again) == pytest.approx(costs(START))
    assert again.preferences == pytest.approx(START.preferences, abs=1e-5)
    assert again.shares == pytest.approx(START.shares)


def test_the_maxima_hold_when_paths_and_types_change():
    draft = (
        START.with_max_cost(120)
        .with_top_weight(0.6)
        .with_path_count(3)
        .with_type_count(9)
        .with_seed(4)
    )
    assert (min(costs(draft)), draft.highest_cost) == (0, 120)
    assert draft.highest_weight == pytest.approx(0.6, abs=1e-5)


def test_one_cost_moves_the_maximum_and_nothing_else():
    before = START.with_max_cost(100)
    after = before.with_cost(2, 300)
    assert after.highest_cost == 300
    assert np.delete(costs(after), 2) == pytest.approx(np.delete(costs(before), 2))
    assert after.scenario.types == before.scenario.types


def test_one_share_leaves_the_others_in_proportion_and_the_table_alone():
    before = START.with_top_weight(0.5)
    after = before.with_share(1, 0.8)
    assert after.shares[1] == pytest.approx(0.8)
    assert after.shares[0] / after.shares[2] == pytest.approx(before.shares[0] / before.shares[2])
    assert after.preferences == pytest.approx(before.preferences)
    assert after.with_share(1, 1).with_share(1, 0.5).shares == pytest.approx(
        [0.1, 0.5, 0.1, 0.1, 0.1, 0.1]
    )


def test_an_edited_cell_stays_as_typed():
    before = START.with_top_weight(0.5)
    after = before.with_preference(0, 1, 7.0)
    assert after.scenario.types[0].preferences[1] == 7
    assert after.scenario.types[1:] == before.scenario.types[1:]


@pytest.mark.parametrize("value", [0.0, None, -1.0, float("nan")])
def test_an_edit_that_makes_no_game_is_refused(value):
    with pytest.raises(InputError):
        Draft.of(case("one-sided")).with_preference(0, 0, value)


def test_paths_past_the_boulevards_say_that_they_are_hypothetical():
    assert all("Hypothetical" in name for name in START.with_path_count(12).scenario.path_names[6:])
