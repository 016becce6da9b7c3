"""Rules of one's own: the sliders' rule, a user's functions, and the scan of two paths."""

from dataclasses import replace

import numpy as np
import pytest

from poicore import InputError, Power, Rule, los_angeles, solve
from poicore.equilibria import two_path_scan
from poicore.games import Games
from poicore.mechanisms import MECHANISMS, fit, mechanism
from poicore.mechanisms.slider_rule import RuleSettings, SliderRule
from poicore.sandbox.presets import load_case
from poicore.solver import equilibrium
from tests.fine_scan import scanned_extremes
from tests.harness import sampled
from tests.oracle import Model, awkward_scenario, build, random_scenario

CROWDING = Rule("Crowding", access=lambda path: 1 - path.flow)
PAY = Rule("Pay", charge=lambda path: path.flow @ path.marginal - path.marginal)
TWINS = build([0, 0], [1000, 1000], [1], [[1, 1]])


def found(scenario, rule):
    return next(iter(solve(scenario, rule).mechanisms.values()))


def worst_share(scenario, rule):
    return found(scenario, rule).worst.delivered / solve(scenario, []).optimum.welfare


@pytest.mark.parametrize(
    ("settings", "class_game", "city"),
    [
        (RuleSettings(), 0.258, 0.326),
        (RuleSettings(hide=0.5), 0.129, 0.742),
        (RuleSettings(hide=1), 0.326, 0.700),
        (RuleSettings(refund=0.9), 0.258, 0.326),
        (RuleSettings(refund=1), 0.258, 0.326),
        (RuleSettings(refund=1, toll=100), 0.901, 0.897),
        (RuleSettings(pay=0.5), 0.988, 0.990),
        (RuleSettings(pay=1), 1, 1),
    ],
)
def test_the_sliders_deliver_what_a_separate_implementation_found(settings, class_game, city):
    shares = [worst_share(game, settings.name) for game in (load_case("class-game"), los_angeles())]
    assert shares == pytest.approx([class_game, city], abs=6e-4)


@pytest.mark.parametrize("seed", sampled(range(20), 4))
def test_the_sliders_rule_is_its_formula_and_balances_its_budget(seed):
    random = np.random.default_rng(seed)
    scenario = random_scenario(random, 2 + seed % 6, 1 + seed % 4, 300)
    hide, refund, toll, pay = (random.random(4) * [1, 1, 1000, 1]).tolist()

    def charge(path):
        terms = -refund * path.cost + toll * path.flow - pay * path.marginal
        return terms - path.flow @ terms

    written = found(scenario, Rule("Mine", lambda path: 1 - hide * path.flow, charge)).typical
    outcome = found(scenario, RuleSettings(hide, refund, toll, pay).name).typical
    model = Model(scenario)
    assert outcome.flow == pytest.approx(written.flow, abs=1e-6)
    assert model.regret(outcome) <= 1e-7 * model.scale
    assert outcome.balance == pytest.approx(0, abs=1e-9 * model.scale)


def test_a_name_holds_the_settings_and_registers_nothing():
    before = dict(MECHANISMS)
    rule = mechanism("sliders:0.50,1.0,1e2,-0")
    assert rule.settings.name == "sliders:0.5,1,100,0" and rule.label == "Your rule"
    assert mechanism("sliders:0,0,0,1").settings == RuleSettings(pay=1) != rule.settings
    assert before == MECHANISMS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not four numbers"),
        ("1,1,1", "not four numbers"),
        ("1,1,1,x", "not four numbers"),
        ("2,0,0,0", "hide must be a number from 0 to 1"),
        ("0,nan,0,0", "refund must be"),
        ("0,0,1001,0", "toll must be a number from 0 to 1000"),
        ("0,0,0,-1", "pay must be"),
    ],
)
def test_a_bad_name_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        mechanism(f"sliders:{text}")


def test_the_sentence_names_only_what_the_rule_does():
    assert RuleSettings().sentence == "Your rule leaves drivers alone, just as No-Mech does."
    assert RuleSettings(hide=0.35).sentence == (
        "Your rule hides up to 35% of the PoIs from drivers in a crowd."
    )
    assert RuleSettings(refund=1, toll=100).sentence == (
        "Your rule refunds 100% of the fuel and charges drivers in a crowd up to 100; everyone "
        "shares the bill and the takings equally."
    )


def test_each_game_of_a_batch_keeps_its_own_settings():
    settings = [RuleSettings(hide=1), RuleSettings(pay=0.5), RuleSettings(refund=1, toll=100)]
    rule = SliderRule.each(Games.of(*[los_angeles()] * 3), settings)
    singly = [found(los_angeles(), one.name).typical.delivered for one in settings]
    assert equilibrium(rule).delivered == pytest.approx(singly)


def test_a_rule_is_solved_beside_named_mechanisms():
    solution = solve(load_case("class-game"), ["air", CROWDING])
    air, own = solution.mechanisms.values()
    assert own.worst.flow == pytest.approx(air.worst.flow) and not own.exact
    assert solution.to_frame().loc["Crowding", "typical"]["method"] == "general method"


@pytest.mark.parametrize("exponent", [0.05, 0.5, 0.95, 1])
@pytest.mark.parametrize("game", [load_case("class-game"), los_angeles()], ids=["two", "six"])
def test_marginal_pay_can_be_written_plainly_on_a_power_curve(game, exponent):
    assert worst_share(replace(game, utility=Power(exponent)), PAY) == pytest.approx(1)


def test_an_infinite_charge_may_close_a_path():
    closed = Rule("Closed", charge=lambda path: np.where(path.cost == 0, np.inf, 0))
    outcome = found(load_case("class-game"), closed).typical
    assert outcome.flow.tolist() == [1, 0] and outcome.balance == 0


def test_a_function_cannot_spoil_the_game():
    def careless(path):
        path.cost[:] = 0
        path.flow[:] = 1 - path.flow
        return path.flow

    expected = found(los_angeles(), CROWDING).typical.flow
    assert found(los_angeles(), Rule("Careless", careless)).typical.flow == pytest.approx(expected)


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
    def fine(path):
        return 100 * (np.arange(paths) == path.flow.argmax())

    game = build([0] * paths, [1000] * paths, [1], [[1] * paths])
    result = found(game, Rule("Fine the busiest", charge=fine))
    assert (result.typical, result.worst, result.best) == (None, None, None)
    assert "no equilibrium was found" in result.error


@pytest.mark.parametrize("seed", sampled(range(60), 8))
def test_the_scan_misses_nothing_that_a_finer_one_finds(seed):
    random = np.random.default_rng(seed)
    scenario = awkward_scenario(random, 2, 1 + seed % 4, power=seed % 3 == 0)
    games = Games.of(scenario)
    waves = random.uniform(5, 60)
    wavy = Rule(
        "Wavy",
        lambda path: 0.5 + 0.5 * np.sin(waves * path.flow),
        lambda path: -path.cost * (seed % 2),
    )
    rule = fit(RuleSettings(hide=random.random()).name if seed % 4 == 0 else wavy, games)
    least, most = scanned_extremes(rule)
    slack = 1e-6 * games.scale[0]
    assert equilibrium(rule, "worst").delivered[0] <= least + slack
    assert equilibrium(rule, "best").delivered[0] >= most - slack


def on_first_path(charge):
    return Rule("Odd", charge=lambda path: [charge(path.flow[0]), 0])


def test_the_scan_finds_two_roots_in_one_cell_and_a_root_that_only_touches():
    for depth, roots in ((1e-4, {0.3009, 0.3011}), (0, {0.301})):
        rule = on_first_path(lambda x, depth=depth: 1e4 * (x - 0.301) ** 2 - depth)
        flows = two_path_scan.every_equilibrium(fit(rule, Games.of(TWINS))).masses[:, 0, 0]
        assert set(flows.round(4).tolist()) == {0, *roots}


def test_the_extremes_of_a_stretch_are_its_edge_and_its_peak():
    game = build([0, 0], [1000, 1500], [1], [[1, 1]])
    rule = on_first_path(lambda x: 900 * (max(x - 0.8123, 0) - max(0.1234 - x, 0)))
    result = found(game, rule)
    assert result.worst.flow[0] == pytest.approx(0.8123, abs=1e-6)
    assert result.best.flow == pytest.approx(solve(game, []).optimum.flow, abs=1e-6)


def test_a_rule_that_jumps_keeps_an_equilibrium_that_is_a_single_point():
    rule = on_first_path(lambda x: 100 * np.sign(round(x - 0.25, 12)))
    assert found(TWINS, rule).typical.flow == pytest.approx([0.25, 0.75])
