"""The computed answers to the lesson's predictions are the ones that its text explains."""

import numpy as np
import pytest

from poicore.studies.lesson import predictions, six_paths


@pytest.mark.parametrize(
    ("key", "choice", "phrase"),
    [
        ("overlap", "Less than twice as many", "find 2,089 PoIs on Sunset"),
        ("selfish", "Nobody", "a Tourist earns only 797, and a Diner 199"),
        ("optimum", "Most, but not all", "sends 80% down Sunset"),
        ("air", "About a third", "When 37% of drivers take Sunset"),
        ("price", "A little more", "drivers get only 33%"),
        ("six", "Less", "drivers get only 12%. Under No-Mech they get 33%"),
        ("lift", "Nobody", "now get 79%, where AIR gave them 12%"),
        ("asp", "Most", "when 80% of drivers take Sunset"),
        ("asp-six", "Higher, but not the best possible", "so drivers get 85%"),
        ("basins", "Nobody", "so they all leave"),
    ],
)
def test_the_explanation_fits_the_computed_answer(key, choice, phrase):
    text = predictions.lesson_text()[key]
    answer = predictions.answer(key)
    assert text["choices"][answer.choice] == choice
    assert phrase in text["answer"].format(**answer.facts)


def test_lifting_by_hand_goes_from_air_to_the_solvers_lifted_air():
    lifted = [six_paths.lifted_totals(lift) for lift in six_paths.lifts()]
    payoffs = [totals.mean_payoff for totals in lifted]
    assert payoffs == sorted(payoffs)
    assert payoffs[0] == pytest.approx(six_paths.totals_under("air").mean_payoff)
    assert payoffs[-1] == pytest.approx(six_paths.totals_under("air-lifted").mean_payoff)


def test_what_the_steps_say_of_los_angeles_is_true():
    comparison = six_paths.comparison()
    costs = np.array([path.cost for path in comparison.scenario.paths])
    air = comparison.outcomes["air"]
    asp = comparison.outcomes["asp"]
    assert air.access.sum() == pytest.approx(1)
    assert air.flow.argmax() == asp.flow.argmax() == six_paths.favourite_path()
    assert np.ptp(costs + asp.charge) == pytest.approx(0, abs=1e-6)
    assert np.flatnonzero(asp.charge < 0).tolist() == [costs.argmax()]


def test_a_nearly_full_refund_is_set_beside_a_full_one():
    explanation = predictions.refund_explanation()
    assert "drivers get 33%" in explanation
    assert "get 90%" in explanation
