import pytest

from poicore.mechanisms.slider_rule import RuleSettings
from tests.support.pages import checked, component, open_page


def test_sliders_arrive_one_at_a_time_and_later_ones_neither_count_nor_are_lost():
    app = open_page("lesson", step="9", rule="0.7,0,0,1")
    for count in (1, 2, 3, 0, 4):
        tuner = component(app, "tuner")
        assert len(tuner["sliders"] if tuner else []) == count
        if count == 1:
            assert "delivers 40" in tuner["verdict"]
        checked(app.button("next").click().run())
    assert app.session_state.visit.rule_settings == RuleSettings(hide=0.7, pay=1)


@pytest.mark.parametrize(("rule", "verdict"), [("0,1,100,0", "Not yet"), ("0,0,0,1", "met")])
def test_only_the_search_can_pass_the_last_challenge(rule, verdict):
    app = open_page("lesson", step="pay", rule=rule)
    assert "judged open" in component(app, "tuner")["verdict"]
    assert verdict in component(checked(app.button("search").click().run()), "tuner")["verdict"]
