import numpy as np
import pytest

from poicore import InputError, Rule, solve, worst_game
from poicore.studies.comparison import broken_assumptions
from poicore.studies.worst_game.search import search_in_rounds
from tests.support.harness import sampled
from tests.support.oracle import Model

CROWDING = Rule("Crowding", access=lambda path: 1 - path.flow)
CHOICES = ["asp", "sliders:0,1,100,0", "none", "air", "asp-tuned", "sliders:0.2,0,0,1", CROWDING]


@pytest.mark.parametrize("mechanism", sampled(CHOICES, 3))
def test_a_witness_is_seeded_and_can_be_checked(mechanism):
    witness = worst_game(mechanism, seed=3)
    assert worst_game(mechanism, seed=3).scenario == witness.scenario
    solution = solve(witness.scenario, mechanism)
    (found,) = solution.mechanisms.values()
    model = Model(witness.scenario)
    assert witness.ratio < 0.6
    assert found.worst.delivered / solution.optimum.welfare == pytest.approx(witness.ratio)
    assert model.regret(witness.outcome) <= 1e-7 * model.scale


def test_the_search_finds_the_known_extremes():
    assert worst_game("none").ratio == worst_game(CROWDING, paths=2).ratio == 0
    assert worst_game("sliders:0,0,0,1").ratio == pytest.approx(1)


def test_under_the_papers_assumptions_asp_keeps_its_half_on_two_paths_only():
    two = worst_game("asp", paths=2, as_in_paper=True)
    more = worst_game("asp", as_in_paper=True)
    assert more.ratio < 0.5 < two.ratio
    assert broken_assumptions(two.scenario) == broken_assumptions(more.scenario) == []


def test_progress_rises_to_the_end_and_the_witness_only_gets_worse():
    steps = list(search_in_rounds("sliders:0,0.5,100,0.5", 0, (2, 3), False))
    assert (np.diff([step.done for step in steps]) > 0).all() and steps[-1].done == 1
    assert (np.diff([step.worst.ratio for step in steps]) < 1e-6).all()


def test_a_rule_that_never_has_an_equilibrium_says_so():
    fine = Rule("Fine", charge=lambda path: 1e5 * (np.arange(2) == path.flow.argmax()))
    with pytest.raises(InputError, match="no equilibrium was found in any of the 256 games"):
        worst_game(fine, paths=2)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"mechanism": "nothing"}, "unknown mechanism"),
        ({"mechanism": Rule("Mine", lambda path: 2)}, "rule 'Mine': access"),
        ({"mechanism": "asp", "seed": -1}, "seed must be"),
        ({"mechanism": "asp", "seed": 0.5}, "seed must be"),
        ({"mechanism": "asp", "paths": 1}, "paths must be"),
        ({"mechanism": "asp", "paths": []}, "paths must be"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        worst_game(**arguments)
