import re

import pytest

from tests.support.pages import open_page, words


@pytest.mark.exhaustive
def test_experiments_offer_the_own_round_reading(charts):
    app = open_page("paper", tab="heatmaps")
    app.number_input("draws").set_value(5)
    app.toggle("sweep_own_round").set_value(True).run()
    assert "own round" in charts[-2]
    assert sum("**The paper** has" in found.value for found in app.markdown) == 2


@pytest.mark.exhaustive
def test_a_card_and_its_heatmap_give_one_range_and_air_never_stands_without_delivered(charts):
    card = next(m.value for m in open_page("paper").markdown if "draws AIR reaches" in m.value)
    welfare, delivered = re.search(r"reaches (\S+), and delivers (\S+%)", card).groups()
    app = open_page("paper", tab="heatmaps")
    assert f"reaches {welfare} but delivers {delivered}" in words(app)
    assert charts[-2] == "AIR: delivered, % of UB"
    app.session_state.measure = "welfare"
    app.run()
    assert charts[-2] == f"AIR: welfare, % of UB; it delivers {delivered}"
