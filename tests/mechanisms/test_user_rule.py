"""A user's own `Rule` is solved like any mechanism, and its faults are named."""

from dataclasses import replace

import numpy as np
import pytest

from poicore import InputError, Power, Rule, los_angeles, solve
from poicore.sandbox.presets import load_case
from tests.support.oracle import build_scenario
from tests.support.own_rules import TWINS, equilibria_of, worst_over_optimum

CROWDING = Rule("Crowding", access=lambda path: 1 - path.flow)
PAY = Rule("Pay", charge=lambda path: path.flow @ path.marginal - path.marginal)


def test_a_rule_is_solved_beside_named_mechanisms():
    solution = solve(load_case("class-game"), ["air", CROWDING])
    air, own = solution.mechanisms.values()
    assert own.worst.flow == pytest.approx(air.worst.flow)
    assert not own.exact
    assert solution.to_frame().loc["Crowding", "typical"]["method"] == "general method"


@pytest.mark.parametrize("exponent", [0.05, 0.5, 0.95, 1])
@pytest.mark.parametrize("game", [load_case("class-game"), los_angeles()], ids=["two", "six"])
def test_marginal_pay_can_be_written_plainly_on_a_power_curve(game, exponent):
    assert worst_over_optimum(replace(game, utility=Power(exponent)), PAY) == pytest.approx(1)


def test_an_infinite_charge_may_close_a_path():
    closed = Rule("Closed", charge=lambda path: np.where(path.cost == 0, np.inf, 0))
    outcome = equilibria_of(load_case("class-game"), closed).typical
    assert outcome.flow.tolist() == [1, 0]
    assert outcome.balance == 0


def test_a_function_cannot_spoil_the_game():
    def careless(path):
        path.cost[:] = 0
        path.flow[:] = 1 - path.flow
        return path.flow

    expected = equilibria_of(los_angeles(), CROWDING).typical.flow
    actual = equilibria_of(los_angeles(), Rule("Careless", access=careless)).typical.flow
    assert actual == pytest.approx(expected)


@pytest.mark.parametrize(
    ("functions", "cause"),
    [
        ({"access": lambda path: 1 / 0}, "access raised ZeroDivisionError"),
        ({"charge": lambda path: path.speed}, "charge raised AttributeError"),
        ({"charge": lambda: 0}, "charge raised TypeError"),
        ({"charge": lambda path: np.nan}, "charge gave NaN"),
        ({"charge": lambda path: path.found / path.flow}, r"charge gave NaN.* at flow \[[01], "),
        ({"access": lambda path: path.flow[1:]}, "one number or 2, not an array of length 1"),
        ({"access": lambda path: np.eye(2)}, r"shape \(2, 2\)"),
        ({"access": lambda path: 1 + path.flow}, "access must be from 0 to 1"),
        ({"access": lambda path: -0.1}, "access must be from 0 to 1"),
        ({"charge": lambda path: None}, "charge must return numbers"),
        ({"charge": lambda path: "1"}, "charge must return numbers"),
        ({"charge": lambda path: [1, [2]]}, "charge must return numbers"),
        ({"access": 0.5}, "access must be a function"),
    ],
)
def test_a_faulty_function_is_named(functions, cause):
    with pytest.raises(InputError, match=f"^rule 'Mine': .*{cause}"):
        solve(load_case("class-game"), [Rule("Mine", **functions)])


def test_names_must_tell_mechanisms_apart():
    with pytest.raises(InputError, match="both named 'air'"):
        solve(TWINS, ["air", Rule("air")])
    with pytest.raises(InputError, match="a rule's name"):
        Rule(" ")
    with pytest.raises(InputError, match="a name or a Rule"):
        solve(TWINS, [lambda path: 1])


@pytest.mark.parametrize("paths", [2, 3])
def test_a_rule_with_no_equilibrium_shows_no_flow(paths):
    def fine_the_busiest(path):
        is_busiest = np.arange(paths) == path.flow.argmax()
        return np.where(is_busiest, 100, 0)

    game = build_scenario(costs=[0] * paths, pois=[1000] * paths, shares=[1], table=[[1] * paths])
    result = equilibria_of(game, Rule("Fine the busiest", charge=fine_the_busiest))
    assert (result.typical, result.worst, result.best) == (None, None, None)
    assert "no equilibrium was found" in result.error
