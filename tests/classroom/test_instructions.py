"""What students are told of the game agrees with what it pays."""

import re

import numpy as np
import pytest

from poicore import los_angeles
from poicore.classroom.instructions import describe_path_costs, describe_rule, instructions
from poicore.classroom.payoffs import fitted_mechanism, score_seating
from poicore.formatting import number
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.sandbox.presets import load_case
from tests.support.oracle import Model
from tests.support.rooms import GAME, WILSHIRE


def test_the_phone_states_the_six_path_rule_of_air_as_it_pays():
    scenario = los_angeles()
    rule = fitted_mechanism(scenario, "air")
    text = describe_rule(rule, scenario)
    stated_names = re.search(r"order: (.*?)\. If", text)[1].split(", ")
    stated_order = [scenario.path_names.index(name) for name in stated_names]
    assert "you see nothing if a path before yours is empty" in text
    rng = np.random.default_rng(0)
    for _ in range(200):
        loads = rng.multinomial(12, rng.dirichlet(np.ones(6)))
        counts = np.zeros((6, 6), dtype=int)
        counts[0, stated_order] = loads
        access = score_seating(rule, counts).access[0, stated_order]
        assert access[0] == pytest.approx(1 - loads[0] / 12)
        for rank in np.flatnonzero(loads):
            an_earlier_is_empty = not loads[:rank].all()
            all_later_are_empty = rank < 5 and not loads[rank + 1 :].any()
            assert (access[rank] == 0) == (an_earlier_is_empty or all_later_are_empty)


def test_each_button_states_its_charge():
    assert describe_path_costs(fitted_mechanism(GAME, "asp")) == [
        "The trip costs 450. You also get a part of what the others pay",
        "The trip costs 0. You also pay a charge of 360",
    ]
    rule = fitted_mechanism(los_angeles(), "asp")
    charges = score_seating(rule, np.eye(6, dtype=int)).charge[0]
    for note, charge in zip(describe_path_costs(rule), charges, strict=True):
        verb = "pay a charge" if charge > 0 else "get a reward"
        assert note.endswith(("what the others pay", f"{verb} of {number(abs(charge))}"))


def test_the_instructions_tell_of_overlap_only_where_there_is_some():
    lines = instructions(fitted_mechanism(GAME, "none"), GAME)
    assert lines[-1].startswith("Sunset Blvd has more to find.")
    assert f"would find {number(Model(GAME).found(0, 0.25))} PoIs on Sunset" in lines[-1]
    linear = load_case("six-linear")
    linear_lines = instructions(fitted_mechanism(linear, "none"), linear)
    assert "find the same PoIs" in lines[-1] and "find the same PoIs" not in " ".join(linear_lines)


def test_the_instructions_give_the_aim_and_the_two_types():
    text = " ".join(instructions(fitted_mechanism(GAME, "none"), GAME))
    assert "Your aim is to earn as much as you can." in text
    assert "There are two types of driver, Diners and Tourists," in text


def test_lifted_air_is_described_as_it_pays():
    rule = fitted_mechanism(GAME, "air-lifted")
    assert "If 80% of the class take your path, you see 40%" in describe_rule(rule, GAME)
    for counts, access in (([[8, 2], [8, 2]], [0.4, 1]), ([[2, 8], [2, 8]], [1, 0.4])):
        assert score_seating(rule, np.array(counts)).access[0] == pytest.approx(access)


def test_the_buttons_give_amounts_under_the_teachers_own_rule():
    rule = fitted_mechanism(GAME, RuleSettings(refund=1, toll=100).name)
    # With 25% on Wilshire: a fee of 0.75 × 450, a toll of 25, and 62.5 of the takings back.
    assert describe_path_costs(rule)[WILSHIRE] == (
        "The trip costs 0. If 25% of the class take it, you pay a charge of 300. "
        "If 75% take it, you pay a charge of 125"
    )
