"""The sliders, verdicts and frames of the lesson's challenges."""

import gzip
import json

import pytest

from poicore.mechanisms.slider_rule import RuleSettings
from tests.support.pages import checked, component, controls, drawn_page, edit, html_of, open_page


def frames_of(app, key):
    """The frames that `api/frames` would send for one of the page's sliders, by their stop."""
    job = app.session_state.drawn_page.find_job(key)
    reply = json.loads(gzip.decompress(job.solve_and_draw(with_details=False).reply))
    return {frame["value"]: frame for frame in reply["frames"]}


def test_sliders_arrive_one_at_a_time_and_later_ones_neither_count_nor_are_lost():
    app = open_page("lesson", step="9", rule="0.7,0,0,1")
    assert "drivers get 40%" in html_of(app)
    assert app.session_state.drawn_page.find_job("pay") is None
    # The step on the price of anarchy, which has no sliders, comes before the last challenge.
    for expected_count in (1, 2, 3, 0, 4):
        slider_count = len(controls(app)) if component(app, "controls") else 0
        assert slider_count == expected_count
        checked(app.button("next").click().run())
    assert app.session_state.visit.rule_settings == RuleSettings(hide=0.7, pay=1)


@pytest.mark.parametrize(
    ("step", "key", "value"), [("9", "hide", 0.7), ("refund", "refund", 1), ("toll", "toll", 700)]
)
def test_a_frame_is_what_the_page_shows_after_the_release(step, key, value):
    app = open_page("lesson", step=step, rule="0,0.8,0,0")
    assert "Not yet" in html_of(app)
    frame = frames_of(app, key)[value]
    edit(app, key, value)
    page_html = " ".join(each.proto.body for each in app.get("html"))
    assert frame["stamp"] == drawn_page(app)["stamp"]
    assert all(text in page_html for text in frame["texts"].values())
    assert "Challenge met" in page_html
    assert key in component(app, "lesson")["progress"]["done"]


def test_the_toll_challenge_allows_only_a_part_refund():
    refund = controls(open_page("lesson", step="toll", rule="0,1,0,0"))["refund"]
    assert refund["value"] == max(refund["stops"]) == 0.8


def test_the_first_value_of_a_rule_can_be_typed():
    app = edit(open_page("lesson", step="9"), "hide", "0.72")
    assert controls(app)["hide"]["value"] == 0.72


@pytest.mark.parametrize(
    ("rule", "verdict"), [("0,1,100,0", "Not yet"), ("0,0,0,1", "Challenge met")]
)
def test_only_the_search_can_pass_the_last_challenge(rule, verdict):
    app = open_page("lesson", step="pay", rule=rule)
    assert "judged open" in html_of(app)
    checked(app.button("search").click().run())
    assert verdict in html_of(app)
