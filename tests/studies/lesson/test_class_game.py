import pytest

from poicore import solve
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson import challenges, predictions
from poicore.studies.lesson.class_game import (
    DAYS,
    class_game,
    days_played,
    moments,
    moments_by_charge,
    resting_place,
)
from poicore.ui.lesson.scene import step_data
from tests.support.oracle import Model


@pytest.mark.parametrize(
    ("settings", "count"),
    [
        (RuleSettings(hide=0.55), 3),
        (RuleSettings(refund=1), 101),
        (RuleSettings(0.8, 0.5, 0, 0.4), 1),
    ],
)
def test_the_picture_has_every_equilibrium_and_drivers_stop_at_one(settings, count):
    (path,) = challenges.on_two_roads([settings])
    found = solve(class_game(), settings.name).mechanisms[settings.name]
    assert sum(moment.settled for moment in path) == count
    assert path[challenges.worst_split(path)].delivered == pytest.approx(found.worst.delivered)
    assert path[resting_place(path, 50)].flow == pytest.approx(found.typical.flow[0], abs=1e-6)


def test_asps_charge_picks_the_split():
    for charge, path in moments_by_charge().items():
        (flow,) = (moment.flow for moment in path if moment.settled)
        assert flow == pytest.approx(charge / 450, abs=1e-6)


@pytest.mark.parametrize("name", ["none", "air", "asp", "marginal-pay"])
def test_drivers_come_to_rest_at_the_certified_equilibrium_and_the_bars_level_there(name):
    path, outcome = moments(name), solve(class_game(), [name]).mechanisms[name].typical
    (end,) = {path[resting_place(path, start)].flow for start in range(101)}
    rest = next(moment for moment in path if moment.flow == end)
    assert (end, rest.welfare, rest.delivered) == pytest.approx(
        (outcome.flow[0], outcome.welfare, outcome.delivered)
    )
    assert rest.gain == pytest.approx(-450 if name == "none" else 0, abs=1e-6)


def test_diners_alone_have_three_equilibria_and_two_basins():
    path = moments("air", diners_only=True)
    empty, tipping, high = (at for at, moment in enumerate(path) if moment.settled)
    assert {resting_place(path, at) for at in range(tipping)} == {empty} == {0}
    assert {resting_place(path, at) for at in range(tipping + 1, 101)} == {high}
    assert len(step_data("basins", True)["curve"]["marks"]) == 3


def test_air_hides_finds_and_asp_moves_money():
    air, asp = (
        step_data(key, True)["frames"][step.end]
        for key in ("price", "asp")
        for step in [predictions.steps()[key]]
    )
    assert all(0 < road["hidden"] < road["lit"] for road in air["roads"]) and not air["money"]
    assert "delivered" in air["totals"] and not any(road["hidden"] for road in asp["roads"])
    assert asp["money"]["words"] == ["Sunset gets 90 each", "Wilshire pays 360 each"]


@pytest.mark.parametrize("seed", range(10))
def test_wilshire_always_pays_you_more_as_the_first_step_says(seed):
    choices, model = [seed >> day & 1 for day in range(DAYS)], Model(class_game())
    for mine, day in zip(choices, days_played(choices, seed)[1:], strict=True):
        earned = model.utility(1, [day.flow, 1 - day.flow]) - model.c[mine]
        assert day.payoff[mine] == pytest.approx(earned) and day.gain < 0
