"""The page's first tab: its table, its claims, and the examples that they open in the sandbox."""

import re

from poicore.sandbox.presets import load_case
from poicore.studies.paper import claims
from tests.support.locations import ROOT
from tests.support.pages import checked, draft_of, edit, html_of, markdown_of, open_page


def press(app, label):
    """Press the first button with this label."""
    button = next(button for button in app.button if button.label == label)
    return checked(button.click().run())


def open_witness(app, label):
    return press(app, f"Open “{label}” in the Sandbox")


def test_the_page_opens_on_the_paper_and_its_results_beside_ours():
    app = open_page("paper")
    assert app.main.markdown[0].value.count(". ") == 2  # three sentences
    table = re.sub(r"<[^>]+>", " ", html_of(app))
    table = " ".join(table.split())
    assert "29–44% ✓ Higher. Welfare is 66–75%. AIR hides PoIs, so drivers get 7–12%." in table
    assert "Up to 5 times ≈ It depends. We get 1.2 to 3.9 times" in table
    assert "At least 50% ✗ Lower. In one of our examples, welfare is 20%." in table
    assert "AIR All three are true ✓ The same. ASP All three are true ✗ Not always." in table


def test_each_claim_is_a_row_with_its_examples_inside():
    rows = open_page("paper").expander
    for claim, row in zip(claims.CLAIMS, rows, strict=True):
        assert row.label.endswith(f"] Claim: {claim.statement}")
        assert html_of(row).count("data-roads=") == len(claim.witnesses)


def test_an_example_of_airs_loss_opens_with_lifted_air():
    app = open_witness(open_page("paper"), "Twelve paths, few PoIs")
    assert "air-lifted" in app.session_state.visit.view.names


def test_an_example_opens_under_its_claim_until_it_is_edited():
    app = open_witness(open_page("paper"), "Unwilling drivers")
    assert draft_of(app).scenario == load_case("unwilling")
    banner = app.markdown[0].value
    assert "No driver loses" in banner
    assert "The worst-off driver gets −1" in banner

    app.switch_page(str(ROOT / "pages/home.py"))
    assert "Claim" not in markdown_of(edit(app, "max_cost", 5))


def test_an_example_shows_the_flow_that_its_row_describes():
    app = open_witness(open_page("paper"), "Few PoIs, many drivers")
    flow_chart = app.get("plotly_chart")[0]
    assert "Path 3: 50.0%" in flow_chart.proto.spec
    assert "36%" in app.markdown[0].value


def test_pinning_an_example_keeps_the_flow_that_it_shows():
    app = open_witness(open_page("paper"), "Few PoIs, many drivers")
    app.switch_page(str(ROOT / "pages/home.py"))
    flow_chart = edit(app, "pin").get("plotly_chart")[0]
    assert "Pinned, Path 3: 50.0%" in flow_chart.proto.spec


def test_a_witness_names_its_own_benchmark():
    app = open_witness(open_page("paper"), "A bound too low")
    assert app.session_state.visit.view.benchmark == "ub"


def test_a_scenario_replaced_by_a_witness_can_be_had_back():
    app = open_page("paper", seed="5")
    first_witness = next(button for button in app.button if button.label.startswith("Open"))
    first_witness.click().run()
    app.button("restore").click().run()
    assert app.session_state.visit.draft.seed == 5
