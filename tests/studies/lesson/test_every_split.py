"""The class game's outcomes at every split agree with the solver."""

import pytest

from poicore import solve
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson import challenges
from poicore.studies.lesson.class_game import class_game
from poicore.studies.lesson.every_split import outcomes_by_charge, outcomes_under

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
    outcomes = challenges.CLASS_GAME.solve_each([settings])[0]
    solved = solve(class_game(), settings.name).mechanisms[settings.name]
    worst = outcomes[outcomes.worst_split]
    at_rest = outcomes[outcomes.resting_split(start=50)]
    assert len(outcomes.equilibria) == equilibrium_count
    assert worst.totals.mean_payoff == pytest.approx(solved.worst.mean_payoff)
    assert at_rest.flow == pytest.approx(solved.typical.flow[0], abs=1e-6)


def test_asps_charge_picks_the_split():
    for charge, outcomes in outcomes_by_charge().items():
        (split,) = outcomes.equilibria
        assert outcomes[split].flow == pytest.approx(charge / SUNSET_COST, abs=1e-6)


@pytest.mark.parametrize("name", ["none", "air", "asp", "marginal-pay"])
def test_drivers_come_to_rest_at_the_certified_equilibrium_and_the_bars_level_there(name):
    outcomes = outcomes_under(name)
    certified = solve(class_game(), [name]).mechanisms[name].typical
    resting_splits = {outcomes.resting_split(start) for start in range(101)}
    assert len(resting_splits) == 1
    at_rest = outcomes[resting_splits.pop()]
    assert at_rest.flow == pytest.approx(certified.flow[0])
    assert at_rest.totals.welfare == pytest.approx(certified.welfare)
    assert at_rest.totals.mean_payoff == pytest.approx(certified.mean_payoff)
    expected_gain = -SUNSET_COST if name == "none" else 0
    assert at_rest.gain_on_sunset == pytest.approx(expected_gain, abs=1e-6)


def test_diners_alone_have_three_equilibria_and_two_basins():
    outcomes = outcomes_under("air", diners_only=True)
    empty, tipping, high = outcomes.equilibria
    assert empty == 0
    best = solve(class_game(diners_only=True), []).optimum.welfare
    assert outcomes[high].totals.best == pytest.approx(best)
    assert {outcomes.resting_split(start) for start in range(tipping)} == {empty}
    assert {outcomes.resting_split(start) for start in range(tipping + 1, 101)} == {high}
