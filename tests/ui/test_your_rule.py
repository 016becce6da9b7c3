"""The rule that a visitor designs with sliders, on each page that shows it."""

import pytest

from poicore.mechanisms.slider_rule import RuleSettings
from tests.support.pages import controls, edit, html_of, markdown_of, open_page


def test_the_rule_is_one_visitors_own_and_survives_being_put_away():
    mine = open_page("home")
    for key, value in (("pay", 0.5), ("rule", False), ("rule", True)):
        edit(mine, key, value)
    assert "Your rule gives the most welfare: 99%" in html_of(mine)
    assert controls(mine)["pay"]["value"] == 0.5
    assert mine.query_params["rule"] in ("0,0,0,0.5", ["0,0,0,0.5"])
    assert "Your rule" not in html_of(open_page("home"))


def test_a_pinned_rule_is_compared_with_its_new_settings():
    app = open_page("home", rule="0,0,0,0")
    edit(app, "pin")
    assert "Your rule 33% → 100%" in html_of(edit(app, "pay", 1))


def test_a_damaged_rule_in_a_link_costs_only_itself():
    app = open_page("home", rule="2,0,0,0", which="worst")
    assert "hide must be a number" in app.warning[0].value.replace("\\", "")
    view = app.session_state.visit.view
    assert view.rule == ""
    assert view.which == "worst"


@pytest.mark.parametrize("page", ["map", "mechanisms"])
def test_the_rule_is_on_the_map_and_in_day_by_day(page):
    app = open_page(page, rule="0,0,0,1", mechanism="rule", tab="day-by-day")
    assert RuleSettings(pay=1).sentence in markdown_of(app) + html_of(app)
    assert not app.error
    assert not app.warning
