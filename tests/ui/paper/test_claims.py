"""The claims' cards, and the witnesses that they open on the home page."""

import json

from poicore.sandbox.presets import load_case
from poicore.studies.paper import claims
from tests.support.locations import ROOT
from tests.support.pages import checked, draft_of, edit, html_of, markdown_of, open_page


def open_witness(app, label):
    """Press the button of the witness with this label, and return the app on the home page."""
    button = next(button for button in app.button if button.label == f"Open the witness: {label}")
    return checked(button.click().run())


def test_each_claim_has_a_card_and_opens_its_witness():
    app = open_page("paper")
    badges = [element.value for element in app.markdown if "-badge[" in element.value]
    assert len(badges) == len(claims.CLAIMS)
    assert "[Holds]" in badges[0]

    open_witness(app, "Unwilling drivers")
    assert draft_of(app).scenario == load_case("unwilling")
    assert "✗ −1" in html_of(app)
    banner = app.markdown[0].value
    assert "no driver loses" in banner
    assert "✗ −1" in banner

    app.switch_page(str(ROOT / "pages/home.py"))
    assert "Claim" not in markdown_of(edit(app, "max_cost", 5))


def test_a_witness_shows_the_flow_that_its_card_describes():
    app = open_witness(open_page("paper"), "Few PoIs, many drivers")
    flow_chart, welfare_chart = app.get("plotly_chart")[:2]
    asp_position = 2  # along each chart's x axis
    bars = json.loads(flow_chart.proto.spec)["data"][0]
    asp_flows = [
        text for x, text in zip(bars["x"], bars["hovertext"], strict=True) if x == asp_position
    ]
    assert asp_flows == ["Path 1: 50.0%", "Path 3: 50.0%"]
    assert "36%" in app.markdown[0].value
    welfare_labels = json.loads(welfare_chart.proto.spec)["data"][2]["text"]
    assert "36%" in welfare_labels[asp_position]


def test_a_witness_names_its_own_benchmark():
    app = open_witness(open_page("paper"), "A bound too low")
    assert app.session_state.visit.view.benchmark == "ub"


def test_a_scenario_replaced_by_a_witness_can_be_had_back():
    app = open_page("paper", seed="5")
    first_witness = next(button for button in app.button if button.label.startswith("Open"))
    first_witness.click().run()
    app.button("restore").click().run()
    assert app.session_state.visit.draft.seed == 5
