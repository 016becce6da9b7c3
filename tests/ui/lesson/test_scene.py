import re

import pytest

from poicore.studies.lesson import predictions
from poicore.ui.lesson.scene import step_data


@pytest.mark.parametrize("key", predictions.steps())
def test_the_picture_marks_the_answer_and_only_once_it_is_revealed(key):
    hidden, shown = step_data(key, False), step_data(key, True)
    assert (hidden["curve"], hidden["end"]) == (None, None)
    assert [frame["roads"] for frame in hidden["frames"]] == [f["roads"] for f in shown["frames"]]
    assert shown["end"] in dict(shown["curve"]["marks"])
    assert shown["frames"][shown["end"]]["share"] == predictions.answer(key).facts["flow"]


def test_the_sums_from_pois_to_welfare_add_up():
    assert "0.6 × 0 + 0.4 × 1,992 = 797" in step_data("selfish", True)["frames"][0]["you"]
    facts = predictions.answer("selfish").facts
    assert (facts["tourists_earn"], facts["diners_earn"], facts["selfish"]) == ("797", "199", "498")


@pytest.mark.parametrize("key", ["selfish", "air", "asp", "basins"])
def test_each_printed_payoff_is_the_sum_of_its_printed_parts(key):
    def numbers(text):
        found = re.findall(r"(− ?)?([\d,]+)", text)
        return [(-1 if minus else 1) * int(digits.replace(",", "")) for minus, digits in found]

    for frame in step_data(key, True)["frames"][1:]:
        for road in frame["roads"]:
            (payoff,) = numbers(road["payoff"])
            assert abs(sum(numbers(road["sum"])) - payoff) == road["sum"].startswith("≈")
