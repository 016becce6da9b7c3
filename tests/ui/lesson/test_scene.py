"""What the scene of each prediction shows, before and after its answer is revealed."""

import json
import re

import pytest

from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson import challenges, predictions
from poicore.ui.lesson import curves
from poicore.ui.lesson.prediction_scenes import scene_for


def words_of(html):
    """The words and numbers of a picture, without those that the browser draws on its roads."""
    return " ".join(re.sub("<.*?>", " ", html).split())


def last_column(stop):
    """The last column of a stop's road picture."""
    return json.loads(re.search("data-roads='(.*?)'", stop.html)[1])["columns"][-1]


def answer_stop(key):
    scene = scene_for(key, revealed=True)
    return scene.stops[scene.end or 0]


@pytest.mark.parametrize("key", predictions.prediction_steps())
def test_the_picture_goes_to_the_answer_and_only_once_it_is_revealed(key):
    question = scene_for(key, revealed=False)
    assert question.end is None
    assert not question.curve_html
    assert not any(stop.drift for stop in question.stops)
    assert scene_for(key, revealed=True).curve_html
    on_sunset = last_column(answer_stop(key))["texts"]["drivers"][0]
    assert on_sunset == predictions.answer(key).facts["flow"]


def test_air_hides_pois_and_asp_moves_money():
    air = last_column(answer_stop("price"))["texts"]
    assert air["seen"] == ["63%", "37%"]
    assert "money" not in air
    asp = last_column(answer_stop("asp"))["texts"]
    assert asp["money"] == ["receives 89.7", "pays 360"]
    assert "seen" not in asp


def test_welfare_appears_only_once_it_is_defined():
    assert "Welfare" not in answer_stop("overlap").html + answer_stop("selfish").html
    assert "Welfare" in answer_stop("optimum").html


@pytest.mark.parametrize(
    ("key", "scores"),
    [("price", "AIR 80% 47% 0% 33%"), ("six", "AIR 86% 74% 0% 12%"), ("asp-six", "92% 0% 6% 85%")],
)
def test_the_scores_that_answer_a_question_come_only_with_the_answer(key, scores):
    question = scene_for(key, revealed=False)
    assert scores not in words_of(question.stops[question.start].html)
    assert scores in words_of(answer_stop(key).html)


def test_lifting_air_moves_no_car():
    stops = scene_for("lift", revealed=False).stops
    assert len({tuple(last_column(stop)["flow"]) for stop in stops}) == 1
    assert words_of(stops[0].html).endswith("86% 74% 0% 12%")
    assert words_of(stops[-1].html).endswith("86% 7% 0% 79%")
    assert max(last_column(stops[-1])["seen"]) == 1


@pytest.mark.parametrize(("rule", "dots"), [(RuleSettings(hide=0.55), 3), (RuleSettings(0, 1), 1)])
def test_equilibria_get_a_dot_each_unless_the_dots_would_run_together(rule, dots):
    (outcomes,) = challenges.CLASS_GAME.solve_each([rule])
    assert curves.challenge_curve_html(outcomes, target=0.9).count("<b>") == dots
