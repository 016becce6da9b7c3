"""Every page under Streamlit's AppTest."""

import html
import json
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest
from streamlit.testing.v1 import AppTest

from poicore import Power, los_angeles, scenario_to_json
from poicore.files.export import to_csv
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import DEFAULT, PRESETS, case, preset
from poicore.studies import claims, lesson
from poicore.ui import widgets
from poicore.ui.shell import PAGES
from tests.harness import ROOT
from tests.oracle import build, random_scenario

TABS = {
    "mechanisms": ("mechanism_tab", ["AIR", "ASP", "Two paths", "Day by day", "Beyond the paper"]),
    "experiments": ("experiment_tab", ["Heatmaps", "Against no incentive", "Number of paths"]),
}
FOLDS = ("Each path's cost", "Types of driver", "PoI curve", "Preferences")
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
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params.update(query)
    return checked(app.run() if name == "home" else app.run().switch_page(f"pages/{name}.py").run())


def visit(app, name):
    """A page with each of its tabs in turn."""
    key, tabs = TABS.get(name, (None, [None]))
    for tab in tabs:
        if key:
            app.session_state[key] = tab
        checked(app.switch_page(f"pages/{name}.py").run())
        assert app.title


def unfold(app):
    """AppTest does not hold a fold open, so call this before each run."""
    for fold in FOLDS:
        app.session_state[f"fold:{fold}"] = True
    return app


def slider(app, label):
    return next(found for found in app.sidebar.slider if found.label == label)


@pytest.fixture
def charts(monkeypatch):
    """The titles of the charts drawn. Each is validated by Plotly, and its CSV is written."""
    titles, draw = [], widgets.chart

    def spy(figure, name):
        go.Figure(figure.spec)
        json.dumps(figure.spec, allow_nan=False)
        assert to_csv(figure.rows()).count("\n") > 1
        titles.append(figure.title)
        draw(figure, name)

    monkeypatch.setattr(widgets, "chart", spy)
    return titles


@pytest.mark.parametrize("name", PAGES)
def test_every_page_runs_and_its_charts_are_valid(charts, name):
    app = open_page("home", show="all")
    visit(app, name)
    assert not app.error and len(charts) >= 3


@pytest.mark.parametrize("name", PAGES)
def test_every_page_runs_without_app_py(name):
    app = checked(AppTest.from_file(str(ROOT / "pages" / f"{name}.py"), default_timeout=120).run())
    assert slider(app, "Number of paths").value == 6


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_on_every_page(name):
    app = open_page("home", show="all")
    app.selectbox("preset").set_value(name).run()
    for page in PAGES:
        visit(app, page)
        assert not app.error
    assert app.session_state.draft == preset(name)


@pytest.mark.parametrize("name", ODD)
def test_odd_scenarios(charts, name):
    app = open_page(
        "share", show="all", which="worst" if name != "large" else "typical", benchmark="ub"
    )
    app.session_state.draft = Draft.of(ODD[name])
    checked(unfold(app).run())
    for page in ("map", "mechanisms", "home"):
        visit(app, page)
    assert ["was not solved" in error.value for error in app.error] == [True] * (
        name == "no equilibrium"
    )


@pytest.mark.parametrize("end", ["min", "max"])
@pytest.mark.parametrize(
    "label",
    [
        "Number of paths",
        "Maximum cost",
        "Maximum utility weight",
        "Number of drivers",
        "Curve exponent",
        "Sunset Blvd",
        "Number of types",
        "Diners",
    ],
)
def test_every_slider_at_each_end(label, end):
    app = open_page(
        "home", show="all", **({"curve": "power_0.5"} if label == "Curve exponent" else {})
    )
    control = slider(unfold(app).run(), label)
    value = type(control.value)(getattr(control, end))
    control.set_value(value)
    assert slider(checked(unfold(app).run()), label).value == pytest.approx(value)
    for page in ("map", "mechanisms", "home"):
        visit(app, page)
        assert not app.error


@pytest.mark.parametrize("dial", ["cost", "curve", "paths"])
@pytest.mark.parametrize("which", ["worst", "best"])
def test_each_one_parameter_view(charts, dial, which):
    app = open_page("home", which=which)
    app.session_state.dial = dial
    assert not checked(app.run()).error
    assert charts[-1] != charts[2]


def test_the_home_page_says_who_wins_and_why_air_looks_low():
    text = " ".join(found.value for found in open_page("home").main.markdown)
    assert "**ASP delivers most**" in text and "real price" in text


def test_draw_again_and_reset():
    app = open_page("home", which="worst")
    app.button("redraw").click().run()
    assert app.sidebar.number_input[0].value == preset(DEFAULT).seed + 1
    assert app.sidebar.selectbox[0].value is None
    app.button("reset").click().run()
    assert (app.session_state.draft, app.session_state.view.which) == (preset(DEFAULT), "typical")


def test_a_damaged_link_says_what_was_ignored():
    warning = open_page("home", paths="broken", which="oddest").warning[0].value
    assert "paths" in warning and "damaged" in warning and "oddest" in warning


def test_the_lesson_asks_before_it_reveals_and_ends_in_the_sandbox(charts):
    app = open_page("lesson")
    for key, step in lesson.STEPS.items():
        assert not app.get("plotly_chart") and app.button("reveal").disabled
        app.radio(f"guess:{key}").set_value(lesson.words()[key]["choices"][0]).run()
        checked(app.button("reveal").click().run())
        assert len(app.success if step.answer().choice == 0 else app.info) == 1
        for value in step.control[:2]:
            assert (
                len(
                    checked(app.slider(f"control:{key}").set_value(value).run()).get("plotly_chart")
                )
                == 1
            )
        app.button("finish" if key == "better" else "next").click().run()
    assert app.title[0].value == "Who takes the long way?"
    assert app.session_state.draft.highest_cost == 300


def test_mechanism_controls(charts):
    app = open_page("mechanisms")
    app.toggle("own_round").set_value(True).run()
    assert len(app.get("plotly_chart")) == 4
    app.session_state.mechanism_tab = "ASP"
    app.run().main.slider[0].set_value(10.0)
    app.session_state.mechanism_tab = "ASP"
    assert checked(app.run()).session_state.thresholds == "By hand"
    app.session_state.mechanism_tab, app.session_state.film_start = "Day by day", "custom"
    assert len(checked(app.run()).main.number_input) == 6


def test_experiments_offer_the_own_round_reading(charts):
    app = open_page("experiments")
    app.toggle("sweep_own_round").set_value(True).run()
    assert "own round" in charts[-2]
    assert sum("The paper reports" in found.value for found in app.markdown) == 2


def test_each_claim_has_a_card_and_opens_its_witness():
    app = open_page("claims")
    badges = [found.value for found in app.markdown if "-badge[" in found.value]
    assert len(badges) == len(claims.CLAIMS) and "[Holds]" in badges[0]
    next(
        button for button in app.button if button.label == "Open the witness: unwilling"
    ).click().run()
    assert app.session_state.draft.scenario == case("unwilling")
    assert any("✗ −1" in html.unescape(found.proto.body) for found in app.get("html"))


def test_a_scenario_replaced_by_a_witness_can_be_had_back():
    app = open_page("claims", seed="5")
    next(button for button in app.button if button.label.startswith("Open")).click().run()
    assert app.button("restore").click().run().session_state.draft.seed == 5


def test_the_search_opens_the_worst_game_that_it_found():
    app = open_page("claims")
    app.number_input("search_seconds").set_value(1)
    checked(app.button("search").click().run())
    assert "price of anarchy is at most" in app.info[0].value
    assert (len(app.session_state.draft.scenario.paths), app.session_state.view.which) == (
        4,
        "worst",
    )


def upload(app, key, data, name="file"):
    return checked(app.file_uploader(key).set_value((name, data, "text/plain")).run())


def test_a_bad_scenario_file_leaves_the_scenario_on_screen():
    text = scenario_to_json(case("surplus"))
    app = upload(open_page("share"), "scenario_file", text.encode())
    assert app.session_state.draft.scenario == case("surplus")
    upload(app, "scenario_file", text.replace('"cost": 8', '"cost": NaN').encode(), "other")
    assert "cost must be a number" in app.warning[0].value
    assert app.session_state.draft.scenario == case("surplus")


def test_a_visitors_city_drives_their_game_and_nobody_elses():
    app = open_page("city")
    app.toggle("samples").set_value(True).run()
    checked(app.button("play").click().run())
    assert app.session_state.draft.scenario.path_names == (
        "River Road",
        "Market Street",
        "Garden Avenue",
    )
    assert "Your own places" in app.main.markdown[0].value
    assert "not carried" in open_page("map", **app.query_params).info[0].value
    assert app.switch_page("pages/city.py").run().slider("own_reach").value == 300


def test_swapped_columns_can_be_picked_by_hand():
    app = upload(
        open_page("city"), "upload:pois.csv", b"lat,lon\n-118.33,34.098\n-118.32,34.069\nx,y"
    )
    assert "swapped" in app.error[0].value
    app.main.selectbox[0].set_value(1)
    checked(app.main.selectbox[1].set_value(0).run())
    assert "Read 2 PoIs" in app.success[0].value
    assert app.dataframe[0].value["Line"].tolist() == [4]
