"""Every page under Streamlit's AppTest."""

import html
import json
import re
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest
from streamlit.testing.v1 import AppTest

from poicore import Power, los_angeles, scenario_to_json, solve
from poicore.files.csv_export import to_csv
from poicore.formatting import number
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import DEFAULT_PRESET, PRESETS, load_case, preset
from poicore.studies.paper import claims
from poicore.ui import sidebar
from poicore.ui.charts import display
from poicore.ui.city import uploads
from poicore.ui.shell import PAGES
from tests.harness import ROOT, sampled
from tests.oracle import Model, build, random_scenario

TABS = {
    "mechanisms": ["air", "asp", "two-paths", "day-by-day", "beyond"],
    "paper": ["claims", "heatmaps", "no-incentive", "paths"],
}
# How many charts each page draws, over all its tabs.
CHARTS = {"home": 3, "mechanisms": 8, "paper": 4}
WITH_SIDEBAR = {"home", "map", "mechanisms"}
ODD = {
    "free": build([0] * 3, [100] * 3, [1], [[1, 1, 1]]),
    "worthless": build([9000, 0], [100, 100], [1, 0], [[1, 0], [0, 1]]),
    "no equilibrium": build([5000, 1, 0], [1000] * 3, [1], [[1, 1, 1]], Power(0.5)),
    "tiny": build([1e-9, 0, 3e-9], [0.5] * 3, [1], [[1, 2, 0]], Power(0.01)),
    "twins": replace(los_angeles(), paths=[replace(path, name="") for path in los_angeles().paths]),
    "large": random_scenario(np.random.default_rng(0), 20, 30),
}


def checked(app):
    assert not app.exception, app.exception[0].stack_trace
    return app


def open_page(name, **query):
    app = AppTest.from_file(str(ROOT / "poicore/ui/main_script.py"), default_timeout=120)
    app.query_params.update(query)
    if name != "home":  # AppTest loses a page's clicks unless it has met st.navigation first
        app.run().query_params.update(query)
    return checked(
        app.switch_page(str(ROOT / f"pages/{name}.py")).run() if name != "home" else app.run()
    )


def visit(app, name):
    """A page with each of its tabs in turn."""
    for tab in TABS.get(name, [None]):
        app.session_state[f"{name}.tab"] = tab
        checked(app.switch_page(str(ROOT / f"pages/{name}.py")).run())
        assert app.title


def draft_of(app):
    return app.session_state.visit.draft


def component(app, name):
    """The data of one of our components; None if it is not on the page."""
    mounted = [each.proto for each in app.get("bidi_component")]
    return next((json.loads(p.json) for p in mounted if p.component_name.endswith(name)), None)


def controls(app):
    """The sidebar's controls by key. AppTest cannot drive them, so `edit` stands in for that."""
    declared = component(app, "controls")["controls"]
    return {each["key"]: each for top in declared for each in top.get("controls", [top])}


def edit(app, key, value=True):
    sidebar.apply(app.session_state.visit, key, value)
    return checked(app.run())


def words(app):
    return " ".join(each.value for each in app.main.markdown)


def markup(app):
    return html.unescape(" ".join(each.proto.body for each in app.get("html")))


@pytest.fixture
def charts(monkeypatch):
    """The titles of the charts drawn. Each is validated by Plotly, and its CSV is written."""
    titles, draw = [], display.show_chart

    def spy(figure, *more):
        go.Figure(figure.spec)
        json.dumps(figure.spec, allow_nan=False)
        assert to_csv(figure.rows()).count("\n") > 1
        titles.append(figure.title)
        draw(figure, *more)

    monkeypatch.setattr(display, "show_chart", spy)
    return titles


@pytest.mark.parametrize("name", sampled(PAGES, set(PAGES) - {"paper"}))
def test_every_page_runs_and_its_charts_are_valid(charts, name):
    app = open_page("home", show="all")
    charts.clear()
    visit(app, name)
    assert not app.error and len(charts) == CHARTS.get(name, 0)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_has_the_sidebar_only_if_it_uses_it(name):
    app = open_page(name)
    if name in WITH_SIDEBAR:
        assert controls(app)["paths"]["value"] == 6
    else:
        assert app.title and not component(app, "controls")


@pytest.mark.parametrize("name", sampled(PRESETS, ["two-basins"]))
def test_every_preset_on_every_page(name):
    app = edit(open_page("home", show="all"), "preset", name)
    assert controls(app)["notice"]["label"] == PRESETS[name].notice
    for page in WITH_SIDEBAR:
        visit(app, page)
        assert not app.error
    assert draft_of(app) == preset(name)


@pytest.mark.parametrize("name", sampled(ODD, ["worthless"]))
def test_odd_scenarios(charts, name):
    app = open_page(
        "home", show="all", which="worst" if name != "large" else "typical", benchmark="ub"
    )
    app.session_state.visit.draft = Draft.of(ODD[name])
    edit(app, "table")
    for page in ("map", "mechanisms", "home"):
        visit(app, page)
    assert not app.error
    assert markup(app).count("was not solved") == (name == "no equilibrium")


SLIDERS = ["paths", "max_cost", "top_weight", "drivers", "exponent", "cost0", "types", "share0"]


@pytest.mark.parametrize("end", sampled([-1, 0], 1))
@pytest.mark.parametrize("key", sampled(SLIDERS, 1))
def test_every_slider_at_each_end(key, end):
    app = open_page("home", show="all", **({"curve": "power_0.5"} if key == "exponent" else {}))
    value = controls(app)[key]["stops"][end]
    assert controls(edit(app, key, value))[key]["value"] == pytest.approx(value)
    for page in ("map", "mechanisms", "home"):
        visit(app, page)
        assert not app.error


def test_the_home_page_says_who_wins_and_why():
    text = markup(open_page("home"))
    assert "<b>ASP delivers most</b>" in text and "steers by hiding" in text
    assert "sends nobody down West 3rd St" in text and "86% of drivers stay on Beverly" in text


def test_a_pinned_result_stays_beside_the_new_one(charts):
    app = open_page("home")
    edit(app.button("pin").click().run(), "paths", 12)
    assert "(Los Angeles; typical equilibrium)" in markup(app) and "AIR 12% → 9%" in markup(app)
    assert "pinned" not in markup(app.button("pin").click().run())


def test_a_heavy_game_is_solved_ahead_only_on_request(monkeypatch):
    monkeypatch.setattr("poicore.ui.live.precompute.SLOW_GAME_SECONDS", -1)
    app = open_page("home", seed="4321")
    assert not component(app, "live")["solved"] and "slow to solve" in app.button("insist").label
    assert component(app.button("insist").click().run(), "live")["solved"]


def test_draw_again_and_reset():
    app = open_page("home", which="worst")
    assert "chosen" in controls(app)["draw"]["label"]
    edit(app, "redraw")
    assert controls(app)["seed"]["value"] == preset(DEFAULT_PRESET).seed + 1
    assert controls(app)["preset"]["value"] == ""
    edit(app, "reset")
    assert (draft_of(app), app.session_state.visit.view.which) == (
        preset(DEFAULT_PRESET),
        "typical",
    )


def test_parameters_that_are_not_ours_draw_no_warning():
    assert not open_page("home", utm_source="newsletter", step="5").warning


def test_the_address_keeps_the_tab():
    app = open_page("mechanisms", tab="asp")
    assert "adaptive side payments" in app.markdown[0].value
    assert app.query_params["tab"] in ("asp", ["asp"])
    assert "nonsense" in open_page("mechanisms", tab="nonsense").warning[0].value


def test_a_preset_with_no_streets_gets_a_schematic_and_no_word_of_uploads():
    text = words(open_page("map", preset="six-linear"))
    assert "A schematic" in text and "Your city" not in text


def test_the_map_gives_totals_beside_the_optimums():
    text = re.sub("<[^>]*>", " ", markup(open_page("map", mechanism="air")))
    solution = solve(los_angeles(), ["air"])
    air, model = solution.mechanisms["air"].typical, Model(los_angeles())
    found, cost = sum(map(model.found, model.paths, air.flow)), air.flow @ model.c
    row = map(number, (found, air.welfare + cost, cost, air.welfare, air.delivered))
    assert f"AIR {' '.join(row)} Optimum" in " ".join(text.split())
    assert (
        "AIR reaches 86% but delivers 12% of the optimum" in text
        and "86% of drivers stay on" in text
    )
    assert f"{number(model.found(3, air.flow[3]))} of its 2,116" in text


def test_a_damaged_link_says_what_was_ignored():
    warning = open_page("home", paths="broken", which="oddest").warning[0].value
    assert "paths" in warning and "damaged" in warning and "oddest" in warning


def test_mechanism_controls(charts):
    app = open_page("mechanisms")
    app.toggle("own_round").set_value(True).run()
    assert len(app.get("plotly_chart")) == 4
    app.session_state["mechanisms.tab"] = "asp"
    app.run().main.slider[0].set_value(10.0)
    assert checked(app.run()).session_state.thresholds == "By hand"
    app.session_state["mechanisms.tab"], app.session_state.film_start = "day-by-day", "custom"
    assert len(checked(app.run()).main.number_input) == 6


@pytest.mark.exhaustive
def test_experiments_offer_the_own_round_reading(charts):
    app = open_page("paper", tab="heatmaps")
    app.number_input("draws").set_value(5)
    app.toggle("sweep_own_round").set_value(True).run()
    assert "own round" in charts[-2]
    assert sum("**The paper** has" in found.value for found in app.markdown) == 2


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


def test_the_search_opens_the_worst_game_that_it_found():
    app = open_page("paper")
    app.session_state["paper.searched"] = "asp-tuned"
    app.selectbox("search_paths").set_value("4")
    assert "price of anarchy is <b>at most" in markup(checked(app.button("search").click().run()))
    view = checked(app.button("open_worst").click().run()).session_state.visit.view
    assert (len(draft_of(app).scenario.paths), view.which, view.show) == (4, "worst", "all")


def upload(app, key, data, name="file"):
    return checked(app.file_uploader(key).set_value((name, data, "text/plain")).run())


def test_a_bad_scenario_file_leaves_the_scenario_on_screen():
    text = scenario_to_json(load_case("surplus"))
    app = upload(edit(open_page("home"), "share"), "scenario_file", text.encode())
    assert draft_of(app).scenario == load_case("surplus")
    upload(
        edit(app, "share"),
        "scenario_file",
        text.replace('"cost": 8', '"cost": NaN').encode(),
        "other",
    )
    assert "cost must be a number" in app.warning[0].value
    assert draft_of(app).scenario == load_case("surplus")


def test_a_visitors_city_drives_their_game_and_nobody_elses():
    app = open_page("city")
    app.toggle("samples").set_value(True).run()
    checked(app.button("play").click().run())
    assert draft_of(app).scenario.path_names == (
        "River Road",
        "Market Street",
        "Garden Avenue",
    )
    assert "Your own PoIs" in words(app)
    assert "under Your city" in words(open_page("map", **app.query_params))
    assert app.switch_page(str(ROOT / "pages/city.py")).run().slider("own_reach:300").value == 300


@pytest.mark.parametrize("slot", ["upload:pois.csv", "upload:routes.geojson"])
def test_a_saved_city_opens_from_either_box(slot):
    app = upload(open_page("city"), slot, (ROOT / "tests/fixtures/city-v1.geojson").read_bytes())
    assert app.slider[0].value == 120 and not app.warning
    checked(app.button("play").click().run())
    assert [path.pois for path in draft_of(app).scenario.paths] == [3, 2] and "Made up" in words(
        app
    )


def test_the_server_parses_one_upload_at_a_time(monkeypatch):
    held, read = [], uploads.read_pois
    monkeypatch.setattr(
        uploads, "read_pois", lambda *given: held.append(uploads._parsing.locked()) or read(*given)
    )
    upload(open_page("city"), "upload:pois.csv", b"lat,lon\n34.098,-118.33")
    assert held == [True] and not uploads._parsing.locked()


def test_swapped_columns_can_be_picked_by_hand():
    app = upload(
        open_page("city"), "upload:pois.csv", b"lat,lon\n-118.33,34.098\n-118.32,34.069\nx,y"
    )
    assert "swapped" in app.error[0].value
    app.main.selectbox[0].set_value(1)
    checked(app.main.selectbox[1].set_value(0).run())
    assert "Read 2 PoIs" in app.success[0].value
    assert app.dataframe[0].value["Line"].tolist() == [4]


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


def test_every_witness_is_in_the_witnesses_group():
    witnesses = {witness.game for claim in claims.CLAIMS for witness in claim.witnesses}
    options = controls(open_page("home"))["preset"]["options"]
    assert {name for name, _, group in options if group} == witnesses - {None}


@pytest.mark.parametrize("name", sampled([*sorted(WITH_SIDEBAR), "lesson"], ["home", "lesson"]))
def test_pages_have_one_word_for_a_path_and_one_for_a_poi(name):
    app = open_page(name, rule="1,0,0,0")
    prose = (ROOT / "data/lesson.toml").read_text() + (ROOT / "data/exercises.toml").read_text()
    shown = re.sub(r"(?s)<(style|script).*?</\1>|<[^>]*>", " ", markup(app) + words(app))
    notices = " ".join(each.label + " " + each.notice for each in PRESETS.values())
    others = r"\b(roads?|routes?|streets?|reports?|places|the finds|a find)\b"
    assert re.findall(others, f"{shown} {prose} {notices}", re.IGNORECASE) == []


def test_app_py_itself_still_runs_under_apptest():
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    assert "ASP delivers most" in markup(checked(app.run()))
