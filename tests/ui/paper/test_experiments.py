"""The experiments' tabs: what they open on, their one-click comparisons, and their sentences."""

import json
import re

import pytest

from tests.support.locations import ROOT
from tests.support.pages import checked, markdown_of, open_page


def open_tab(tab):
    """The tab, with few games so that it is quick."""
    app = open_page("mechanisms")
    app.session_state.draws = 5
    app.query_params["tab"] = tab
    return checked(app.switch_page(str(ROOT / "pages/paper.py")).run())


def traces_of(app):
    return [json.loads(chart.proto.spec)["data"] for chart in app.get("plotly_chart")]


def test_the_heatmaps_open_on_welfare_and_share_one_scale_with_a_key(charts):
    app = open_tab("heatmaps")
    assert [title.split(",")[0] for title in charts[-2:]] == ["AIR: welfare", "ASP: welfare"]
    assert "Because the app hides PoIs, drivers get" in markdown_of(app)
    assert "After payments to and from the app, drivers get" in markdown_of(app)
    (air,), (asp,) = traces_of(app)
    scale = ["zmin", "zmax", "colorscale", "colorbar"]
    assert [air[key] for key in scale] == [asp[key] for key in scale]


def test_one_click_sets_lifted_air_or_the_floor_beside_air(charts):
    app = checked(open_tab("heatmaps").button("left:air-lifted").click().run())
    assert charts[-1].startswith("Lifted AIR: what drivers get")
    (air,), (lifted,) = traces_of(app)
    assert (air["zmin"], air["zmax"]) == (lifted["zmin"], lifted["zmax"]) == (0, 80)
    assert "**Because the app hides PoIs, drivers get" in markdown_of(app)
    assert max(map(max, air["z"])) < 20 < 50 < min(map(min, lifted["z"]))

    checked(app.button("left:floor").click().run())
    assert charts[-1].startswith("The floor")
    assert "our guess" in markdown_of(app)


def test_the_favourites_weight_starts_as_drawn_and_changes_the_gain(charts):
    def first_gain(app):
        first_shares = {line["name"]: line["y"][0] for line in traces_of(app)[0]}
        return first_shares["AIR"] / first_shares["No-Mech"]

    app = open_tab("no-incentive")
    assert first_gain(app) < 1.6
    app.session_state.favourite_weight = "75%"
    assert first_gain(checked(app.run())) > 3


def test_switches_add_lifted_air_and_the_own_round_reading(charts):
    app = open_tab("paths")
    app.toggle("sweep_own_round").set_value(True)
    checked(app.toggle("show_lifted").set_value(True).run())
    (traces,) = traces_of(app)
    names = [trace["name"] for trace in traces if trace["name"]]
    assert names == ["No-Mech", "AIR", "Lifted AIR", "ASP", "AIR, own round"]


@pytest.mark.exhaustive
def test_a_claim_leads_to_its_experiment_which_gives_the_same_range():
    app = open_page("paper")
    row = next(row for row in app.expander if "29–44%" in row.label)
    welfare = re.search(r"AIR's welfare is (\S+) of UB", row.markdown[0].value)[1]
    checked(row.button[0].click().run())
    assert f"**Welfare is {welfare} of UB.**" in markdown_of(app)
