"""The sliders and verdicts of the lesson's challenges."""

import pytest

from poicore.mechanisms.slider_rule import RuleSettings
from tests.support.pages import checked, component, open_page


def sliders_data(app):
    """What the page sends to the lesson's sliders; None if it has none."""
    return component(app, "lesson_sliders")


def test_sliders_arrive_one_at_a_time_and_later_ones_neither_count_nor_are_lost():
    app = open_page("lesson", step="9", rule="0.7,0,0,1")
    assert "delivers 40" in sliders_data(app)["verdict"]
    # The step on the price of anarchy, which has no sliders, comes before the last challenge.
    for expected_count in (1, 2, 3, 0, 4):
        data = sliders_data(app)
        slider_count = len(data["sliders"]) if data else 0
        assert slider_count == expected_count
        checked(app.button("next").click().run())
    assert app.session_state.visit.rule_settings == RuleSettings(hide=0.7, pay=1)


@pytest.mark.parametrize(("rule", "verdict"), [("0,1,100,0", "Not yet"), ("0,0,0,1", "met")])
def test_only_the_search_can_pass_the_last_challenge(rule, verdict):
    app = open_page("lesson", step="pay", rule=rule)
    assert "judged open" in sliders_data(app)["verdict"]
    checked(app.button("search").click().run())
    assert verdict in sliders_data(app)["verdict"]
