import re

import numpy as np
import pytest

from poicore import los_angeles
from poicore.classroom.instructions import instructions, path_terms, rule_in_words
from poicore.classroom.payoffs import fitted_mechanism, score_seating
from poicore.formatting import number
from poicore.sandbox.presets import load_case
from tests.support.oracle import Model
from tests.support.rooms import GAME


def test_the_phone_states_the_six_path_rule_of_air_as_it_pays():
    rule, names = fitted_mechanism(los_angeles(), "air"), los_angeles().path_names
    text, random = rule_in_words(rule, los_angeles()), np.random.default_rng(0)
    queue = [names.index(name) for name in re.search(r"order: (.*?)\. If", text)[1].split(", ")]
    assert "you see nothing if a path before yours is empty" in text
    for _ in range(200):
        loads = random.multinomial(12, random.dirichlet(np.ones(6)))
        counts = np.zeros((6, 6), dtype=int)
        counts[0, queue] = loads
        access = score_seating(rule, counts).access[0, queue]
        assert access[0] == pytest.approx(1 - loads[0] / 12)
        for at in np.flatnonzero(loads):
            blind = not loads[:at].all() or (at < 5 and not loads[at + 1 :].any())
            assert (access[at] == 0) == blind


def test_each_button_states_its_charge():
    assert path_terms(fitted_mechanism(GAME, "asp")) == [
        "The trip costs 450; you share the pot",
        "The trip costs 0; you pay a charge of 360",
    ]
    rule = fitted_mechanism(los_angeles(), "asp")
    charges = score_seating(rule, np.eye(6, dtype=int)).charge[0]
    for note, charge in zip(path_terms(rule), charges, strict=True):
        verb = "pay a charge" if charge > 0 else "get a reward"
        assert note.endswith(("share the pot", f"{verb} of {number(abs(charge))}"))


def test_the_instructions_tell_of_overlap_only_where_there_is_some():
    lines = instructions(fitted_mechanism(GAME, "none"), GAME)
    assert "Sunset Blvd has more to find." in lines
    assert f"finds {number(Model(GAME).found(0, 0.25))}, but" in lines[-1]
    straight = load_case("six-linear")
    assert len(instructions(fitted_mechanism(straight, "none"), straight)) == 2
