"""The class game's outcomes at every split agree with the solver."""

import pytest

from poicore import solve
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson import challenges
from poicore.studies.lesson.class_game import class_game
from poicore.studies.lesson.every_split import (
    equilibrium_splits,
    outcomes_by_charge,
    outcomes_under,
    resting_split,
    worst_split,
)
from poicore.ui.lesson import scene

SUNSET_COST = 450


@pytest.mark.parametrize(
    ("settings", "equilibrium_count"),
    [
        (RuleSettings(hide=0.55), 3),
        (RuleSettings(refund=1), 101),
        (RuleSettings(hide=0.8, refund=0.5, pay=0.4), 1),
    ],
)
def test_the_picture_has_every_equilibrium_and_drivers_stop_at_one(settings, equilibrium_count):
    (outcomes,) = challenges.solve_class_game([settings])
    solved = solve(class_game(), settings.name).mechanisms[settings.name]
    worst = outcomes[worst_split(outcomes)]
    at_rest = outcomes[resting_split(outcomes, start=50)]
    assert len(equilibrium_splits(outcomes)) == equilibrium_count
    assert worst.delivered == pytest.approx(solved.worst.delivered)
    assert at_rest.flow == pytest.approx(solved.typical.flow[0], abs=1e-6)


def test_asps_charge_picks_the_split():
    for charge, outcomes in outcomes_by_charge().items():
        (split,) = equilibrium_splits(outcomes)
        assert outcomes[split].flow == pytest.approx(charge / SUNSET_COST, abs=1e-6)


@pytest.mark.parametrize("name", ["none", "air", "asp", "marginal-pay"])
def test_drivers_come_to_rest_at_the_certified_equilibrium_and_the_bars_level_there(name):
    outcomes = outcomes_under(name)
    certified = solve(class_game(), [name]).mechanisms[name].typical
    resting_splits = {resting_split(outcomes, start) for start in range(101)}
    assert len(resting_splits) == 1
    at_rest = outcomes[resting_splits.pop()]
    assert at_rest.flow == pytest.approx(certified.flow[0])
    assert at_rest.welfare == pytest.approx(certified.welfare)
    assert at_rest.delivered == pytest.approx(certified.delivered)
    expected_gain = -SUNSET_COST if name == "none" else 0
    assert at_rest.gain_on_sunset == pytest.approx(expected_gain, abs=1e-6)


def test_diners_alone_have_three_equilibria_and_two_basins():
    outcomes = outcomes_under("air", diners_only=True)
    empty, tipping, high = equilibrium_splits(outcomes)
    assert empty == 0
    assert {resting_split(outcomes, start) for start in range(tipping)} == {empty}
    assert {resting_split(outcomes, start) for start in range(tipping + 1, 101)} == {high}
    assert len(scene.for_prediction("basins", revealed=True)["curve"]["marks"]) == 3
