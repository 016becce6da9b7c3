"""Every page runs without an error, on every preset and on odd scenarios."""

import re
from dataclasses import replace

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from poicore import Power, los_angeles
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import PRESETS, preset
from poicore.ui.shell import PAGES
from tests.support.locations import ROOT
from tests.support.oracle import build_scenario, random_scenario
from tests.support.pages import (
    checked,
    component,
    controls,
    draft_of,
    edit,
    html_of,
    markdown_of,
    open_page,
    run_each_tab,
)
from tests.support.sampling import sampled

# How many charts each page draws, over all its tabs.
CHART_COUNTS = {"home": 3, "mechanisms": 3, "paper": 5}
WITH_SIDEBAR = {"home", "map", "mechanisms"}
ODD_SCENARIOS = {
    "free": build_scenario([0] * 3, [100] * 3, [1], [[1, 1, 1]]),
    "worthless": build_scenario([9000, 0], [100, 100], [1, 0], [[1, 0], [0, 1]]),
    "no equilibrium": build_scenario([5000, 1, 0], [1000] * 3, [1], [[1, 1, 1]], Power(0.5)),
    "tiny": build_scenario([1e-9, 0, 3e-9], [0.5] * 3, [1], [[1, 2, 0]], Power(0.01)),
    "twins": replace(los_angeles(), paths=[replace(path, name="") for path in los_angeles().paths]),
    "large": random_scenario(np.random.default_rng(0), 20, 30),
}


@pytest.mark.parametrize("name", sampled(PAGES, set(PAGES) - {"paper"}))
def test_every_page_runs_and_its_charts_are_valid(charts, name):
    app = open_page("home", show="all")
    charts.clear()
    run_each_tab(app, name)
    assert not app.error
    assert len(charts) == CHART_COUNTS.get(name, 0)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_has_the_sidebar_only_if_it_uses_it(name):
    app = open_page(name)
    if name in WITH_SIDEBAR:
        assert controls(app)["paths"]["value"] == 6
    else:
        assert app.title
        assert not component(app, "controls")


@pytest.mark.parametrize("name", sampled(PRESETS, ["two-basins"]))
def test_every_preset_on_every_page(name):
    app = edit(open_page("home", show="all"), "preset", name)
    assert controls(app)["notice"]["label"] == PRESETS[name].notice
    for page in WITH_SIDEBAR:
        run_each_tab(app, page)
        assert not app.error
    assert draft_of(app) == preset(name)


@pytest.mark.parametrize("name", sampled(ODD_SCENARIOS, ["worthless"]))
def test_odd_scenarios(charts, name):
    which = "typical" if name == "large" else "worst"
    app = open_page("home", show="all", which=which, benchmark="ub")
    app.session_state.visit.draft = Draft.of(ODD_SCENARIOS[name])
    edit(app, "table")
    for page in ("map", "mechanisms", "home"):
        run_each_tab(app, page)
    assert not app.error
    expected_failures = 1 if name == "no equilibrium" else 0
    assert html_of(app).count("was not solved") == expected_failures


@pytest.mark.parametrize("name", sampled([*sorted(WITH_SIDEBAR), "lesson"], ["home", "lesson"]))
def test_pages_have_one_word_for_a_path_and_one_for_a_poi(name):
    app = open_page(name, rule="1,0,0,0")
    prose = (ROOT / "data/lesson.toml").read_text() + (ROOT / "data/exercises.toml").read_text()
    page_text = re.sub(r"(?s)<(style|script).*?</\1>|<[^>]*>", " ", html_of(app) + markdown_of(app))
    notices = " ".join(f"{entry.label} {entry.notice}" for entry in PRESETS.values())
    other_words = r"\b(roads?|routes?|streets?|reports?|places|the finds|a find)\b"
    assert re.findall(other_words, f"{page_text} {prose} {notices}", re.IGNORECASE) == []


def test_app_py_itself_still_runs_under_apptest():
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    assert "ASP gives the most welfare" in html_of(checked(app.run()))
