"""The Heatmaps tab: its own-round switch, and its agreement with the claims' cards."""

import re

import pytest

from tests.support.pages import markdown_of, open_page

LEFT_HEATMAP = -2  # among the titles of the charts drawn so far


@pytest.mark.exhaustive
def test_experiments_offer_the_own_round_reading(charts):
    app = open_page("paper", tab="heatmaps")
    app.number_input("draws").set_value(5)
    app.toggle("sweep_own_round").set_value(True).run()
    assert "own round" in charts[LEFT_HEATMAP]
    assert sum("**The paper** has" in element.value for element in app.markdown) == 2


@pytest.mark.exhaustive
def test_a_card_and_its_heatmap_give_one_range_and_air_never_stands_without_delivered(charts):
    card_texts = [element.value for element in open_page("paper").markdown]
    air_reason = next(text for text in card_texts if "draws AIR reaches" in text)
    welfare, delivered = re.search(r"reaches (\S+), and delivers (\S+%)", air_reason).groups()

    app = open_page("paper", tab="heatmaps")
    assert f"reaches {welfare} but delivers {delivered}" in markdown_of(app)
    assert charts[LEFT_HEATMAP] == "AIR: delivered, % of UB"
    app.session_state.measure = "welfare"
    app.run()
    assert charts[LEFT_HEATMAP] == f"AIR: welfare, % of UB; it delivers {delivered}"
