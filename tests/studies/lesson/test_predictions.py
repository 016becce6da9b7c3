"""The computed answers to the lesson's predictions are the ones that its text explains."""

from poicore.studies.lesson import predictions


def right_choice(key):
    """The text of the choice that is computed to be right in a step."""
    choices = predictions.lesson_text()[key]["choices"]
    return choices[predictions.answer(key).choice]


def test_the_explanations_fit_the_computed_answers():
    assert [right_choice(key) for key in predictions.prediction_steps()] == [
        "Less than twice as many",
        "Nobody",
        "Most, but not all",
        "With about a third on Sunset",
        "A little more",
        "With most on Sunset",
        "Nobody",
    ]


def test_on_six_paths_air_falls_behind_as_the_home_page_says():
    facts = predictions.answer("six").facts
    assert right_choice("six") == "Less"
    assert facts["welfare"] == "86%"
    assert facts["kept"] == "12%"
    assert facts["alone"] == "33%"
