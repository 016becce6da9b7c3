import json

from poicore.sandbox.presets import load_case
from poicore.studies.paper import claims
from tests.support.harness import ROOT
from tests.support.pages import checked, draft_of, edit, markup, open_page, words


def open_witness(app, label):
    button = next(b for b in app.button if b.label == f"Open the witness: {label}")
    return checked(button.click().run())


def test_each_claim_has_a_card_and_opens_its_witness():
    app = open_page("paper")
    badges = [found.value for found in app.markdown if "-badge[" in found.value]
    assert len(badges) == len(claims.CLAIMS) and "[Holds]" in badges[0]
    open_witness(app, "Unwilling drivers")
    assert draft_of(app).scenario == load_case("unwilling") and "✗ −1" in markup(app)
    assert "no driver loses" in app.markdown[0].value and "✗ −1" in app.markdown[0].value
    app.switch_page(str(ROOT / "pages/home.py"))
    assert "Claim" not in words(edit(app, "max_cost", 5))


def test_a_witness_shows_the_flow_that_its_card_describes():
    app = open_witness(open_page("paper"), "Few PoIs, many drivers")
    flows, welfare = (json.loads(chart.proto.spec) for chart in app.get("plotly_chart")[:2])
    bars = flows["data"][0]
    under_asp = [text for x, text in zip(bars["x"], bars["hovertext"], strict=True) if x == 2]
    assert under_asp == ["Path 1: 50.0%", "Path 3: 50.0%"]
    assert "36%" in app.markdown[0].value and "36%" in welfare["data"][2]["text"][2]


def test_a_witness_names_its_own_benchmark():
    app = open_witness(open_page("paper"), "A bound too low")
    assert app.session_state.visit.view.benchmark == "ub"


def test_a_scenario_replaced_by_a_witness_can_be_had_back():
    app = open_page("paper", seed="5")
    next(button for button in app.button if button.label.startswith("Open")).click().run()
    assert app.button("restore").click().run().session_state.visit.draft.seed == 5
