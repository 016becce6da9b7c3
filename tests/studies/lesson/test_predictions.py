from poicore.studies.lesson import predictions


def test_the_explanations_fit_the_computed_answers():
    right = [
        predictions.words()[key]["choices"][predictions.answer(key).choice]
        for key in predictions.steps()
    ]
    assert right == [
        "Less than twice as many",
        "Nobody",
        "Most, but not all",
        "With about a third on Sunset",
        "A little more",
        "With most on Sunset",
        "Nobody",
    ]


def test_on_six_paths_air_falls_behind_as_the_home_page_says():
    answer = predictions.answer("six")
    assert predictions.words()["six"]["choices"][answer.choice] == "Less"
    assert [answer.facts[name] for name in ("welfare", "kept", "alone")] == ["86%", "12%", "33%"]
