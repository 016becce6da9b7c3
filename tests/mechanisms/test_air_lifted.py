import numpy as np
import pytest

from poicore import los_angeles, solve
from poicore.sandbox.presets import preset
from tests.support.scenarios import slider_game


@pytest.mark.parametrize(
    ("name", "share"),
    [
        ("los-angeles", 0.789),
        ("class-game", 0.651),
        ("six-linear", 0.866),
        ("twelve-saturating", 0.195),
    ],
)
def test_what_drivers_get(name, share):
    solution = solve(preset(name).scenario, ["air-lifted"])
    typical = solution.mechanisms["air-lifted"].typical
    assert typical.mean_payoff / solution.optimum.welfare == pytest.approx(share, abs=6e-4)


@pytest.mark.parametrize("seed", range(12))
def test_it_has_airs_flow_and_shows_everyone_the_same_amount_more(seed):
    scenario = slider_game(np.random.default_rng(seed), 2 + seed % 5, types=3, power=False)
    solved = solve(scenario, ["air", "air-lifted"]).mechanisms
    air, lifted = solved["air"].typical, solved["air-lifted"].typical
    assert lifted.flow == pytest.approx(air.flow, abs=1e-6)
    assert lifted.access.max() == 1
    assert np.ptp(lifted.access - air.access) < 1e-6
    extremes = solved["air-lifted"]
    slack = 1e-7 * (1 + abs(lifted.delivered))
    assert extremes.worst.delivered - slack <= lifted.delivered <= extremes.best.delivered + slack


def test_it_is_solved_only_when_asked_for():
    assert len(solve(los_angeles()).mechanisms) == 6
    assert "air-lifted" not in solve(los_angeles()).mechanisms


def test_drivers_get_what_is_delivered_minus_what_the_app_keeps():
    solution = solve(preset("dear-fuel").scenario, ["none", "asp"])
    best = solution.optimum.welfare
    asp = solution.mechanisms["asp"].typical
    assert asp.delivered / best == pytest.approx(0.88, abs=0.005)
    assert asp.mean_payoff / best == pytest.approx(0.24, abs=0.005)
    assert asp.to_dict()["mean_payoff"] == asp.mean_payoff
    frame = solution.to_frame()["mean_payoff"]
    assert frame["none", "typical"] / best == pytest.approx(0.40, abs=0.005)
    assert frame["optimum", ""] == best
