"""The controls on the Mechanisms page's tabs."""

import json
import re

import pytest

from poicore import Power
from poicore.sandbox.draft import Draft
from tests.support.oracle import build_scenario
from tests.support.pages import TABS, checked, component, html_of, markdown_of, open_page


def step_labels(app):
    return [step["label"] for step in component(app, "step_through")["steps"]]


def test_airs_folds_are_filled_once_opened(charts):
    app = open_page("mechanisms")
    charts.clear()
    assert "own-round reading" not in html_of(app)
    app.session_state.own_round = True
    app.session_state.air_types = True
    assert "<td>The own-round reading</td>" in html_of(checked(app.run()))
    assert charts == ["The paths that each type of driver takes"]


def test_asps_steps_follow_the_thresholds_set_by_hand(charts):
    app = open_page("mechanisms", tab="asp")
    theta_slider = app.main.slider[0]
    theta_slider.set_value(15.0)
    app.session_state.asp_settings = True
    assert checked(app.run()).session_state.thresholds == "By hand"
    assert "Beverly Blvd and Sunset Blvd" in json.dumps(component(app, "step_through"))
    assert charts[-1] == "Welfare at the worst, the typical and the best equilibrium"


def test_a_start_can_be_typed():
    app = open_page("mechanisms", tab="day-by-day")
    app.session_state.film_start = "custom"
    assert len(checked(app.run()).main.number_input) == 6


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("air", "AIR</td><td>86%</td><td>74%</td><td>0%</td><td>12%"),
        ("air-lifted", "paper)</td><td>86%</td><td>7%</td><td>0%</td><td>79%"),
        ("marginal-pay", "paper)</td><td>100%</td><td>0%</td><td>0%</td><td>100%"),
    ],
)
def test_a_link_chooses_the_mechanism_of_day_by_day(name, row):
    app = open_page("mechanisms", tab="day-by-day", mechanism=name)
    assert row in html_of(app)
    assert not app.warning


def test_day_by_day_lifts_air_in_one_click():
    app = open_page("mechanisms", tab="day-by-day", mechanism="air")
    assert "<td>79%</td>" in html_of(checked(app.button("lift_air").click().run()))


def test_the_steps_say_that_they_do_not_show_the_worst_equilibrium_of_a_link():
    app = open_page("mechanisms", which="worst")
    assert "These steps show the typical equilibrium" in app.main.caption[0].value


def test_two_paths_says_what_limits_the_charge():
    app = open_page("mechanisms", tab="two-paths", preset="two-basins")
    assert "At 50 every driver has moved" in markdown_of(app)
    # Drivers find 100 PoIs in all at any flow, and each is worth a half.
    scenario = build_scenario([500, 0], [100, 100], [1], [[1, 1]], Power(1))
    app.session_state.visit.draft = Draft.of(scenario)
    assert "The charge must not be above 50." in markdown_of(checked(app.run()))


def test_beyond_the_paper_begins_with_lifted_air():
    app = open_page("mechanisms", tab="beyond")
    assert step_labels(app) == ["Lifted AIR", "Marginal access", "Marginal pay"]


@pytest.mark.parametrize("tab", TABS["mechanisms"])
def test_every_tab_keeps_to_the_apps_vocabulary(tab):
    app = open_page("mechanisms", tab=tab)
    steps = (component(app, "step_through") or {"steps": []})["steps"]
    story = [text for step in steps for text in (step["heading"], *step["paragraphs"])]
    text = " ".join([markdown_of(app), *story])
    assert "drivers" in text
    assert re.findall(r"deliver|operator|the optimum|\broads?\b|tastes|fuel", text) == []
