"""The search for a mechanism's worst game."""

import numpy as np
import pytest

from poicore import InputError, Rule, solve, worst_game
from poicore.games import Games
from poicore.studies.comparison import broken_assumptions
from poicore.studies.worst_game.search import search_in_rounds
from tests.support.oracle import Model
from tests.support.sampling import sampled

CROWDING = Rule("Crowding", access=lambda path: 1 - path.flow)
SEARCHED = ["asp", "sliders:0,1,100,0", "none", "air", "asp-tuned", "sliders:0.2,0,0,1", CROWDING]


@pytest.mark.parametrize("mechanism", sampled(SEARCHED, 3))
def test_a_worst_game_is_seeded_and_can_be_checked(mechanism):
    worst = worst_game(mechanism, seed=3)
    assert worst_game(mechanism, seed=3).scenario == worst.scenario
    solution = solve(worst.scenario, mechanism)
    (solved,) = solution.mechanisms.values()
    model = Model(worst.scenario)
    assert worst.ratio < 0.6
    assert solved.worst.delivered / solution.optimum.welfare == pytest.approx(worst.ratio)
    assert model.regret(worst.outcome) <= 1e-7 * model.scale


def test_the_search_finds_the_known_extremes():
    assert worst_game("none").ratio == 0
    assert worst_game(CROWDING, paths=2).ratio == 0
    assert worst_game("sliders:0,0,0,1").ratio == pytest.approx(1)


def test_under_the_papers_assumptions_asp_keeps_its_half_on_two_paths_only():
    two_paths = worst_game("asp", paths=2, as_in_paper=True)
    more_paths = worst_game("asp", as_in_paper=True)
    assert more_paths.ratio < 0.5 < two_paths.ratio
    assert broken_assumptions(Games.of(two_paths.scenario)) == []
    assert broken_assumptions(Games.of(more_paths.scenario)) == []


def test_progress_rises_to_the_end_and_the_worst_game_only_gets_worse():
    steps = list(search_in_rounds("sliders:0,0.5,100,0.5", seed=0, paths=(2, 3), as_in_paper=False))
    fractions_done = [step.fraction_done for step in steps]
    ratios = [step.worst.ratio for step in steps]
    assert (np.diff(fractions_done) > 0).all()
    assert fractions_done[-1] == 1
    assert (np.diff(ratios) < 1e-6).all()


def test_a_rule_that_never_has_an_equilibrium_says_so():
    def fine_the_busier_path(path):
        is_busier = np.arange(2) == path.flow.argmax()
        return np.where(is_busier, 1e5, 0.0)

    fine = Rule("Fine", charge=fine_the_busier_path)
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
