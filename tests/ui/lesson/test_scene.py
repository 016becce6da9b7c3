"""What the scene of each prediction shows, before and after its answer is revealed."""

import pytest

from poicore.studies.lesson import predictions
from poicore.ui.lesson import scene
from tests.support.pages import component, open_page


def end_frame(key, revealed):
    """The frame of a prediction's scene at the split that answers it."""
    end = predictions.prediction_steps()[key].end
    return scene.for_prediction(key, revealed)["frames"][end]


@pytest.mark.parametrize("key", predictions.prediction_steps())
def test_the_picture_marks_the_answer_and_only_once_it_is_revealed(key):
    question = scene.for_prediction(key, revealed=False)
    answer = scene.for_prediction(key, revealed=True)
    assert question["curve"] is None
    assert question["end"] is None
    for before, after in zip(question["frames"], answer["frames"], strict=True):
        assert before["roads"] == after["roads"]
    marked_splits = [split for split, _ in answer["curve"]["marks"]]
    assert answer["end"] in marked_splits
    assert answer["frames"][answer["end"]]["share"] == predictions.answer(key).facts["flow"]


def test_air_hides_finds_and_asp_moves_money():
    air = end_frame("price", revealed=True)
    assert all(0 < road["hidden"] < road["lit"] for road in air["roads"])
    assert not air["money"]
    assert "delivered" in air["totals"]

    asp = end_frame("asp", revealed=True)
    assert not any(road["hidden"] for road in asp["roads"])
    assert asp["money"]["words"] == ["Sunset gets 90 each", "Wilshire pays 360 each"]


def test_welfare_appears_only_once_it_is_defined_and_no_step_prints_its_answer():
    for key in ("overlap", "selfish", "air"):
        assert end_frame(key, revealed=True)["totals"] == ""
    assert end_frame("price", revealed=False)["totals"] == ""
    assert "<b>629</b> delivered" in end_frame("price", revealed=True)["totals"]
    first_scene = component(open_page("lesson"), "scene")
    assert first_scene["frames"][0]["totals"] == ""
