"""The Map page's words and numbers."""

import re

import pytest

from poicore import los_angeles, solve
from poicore.formatting import number
from poicore.sandbox.presets import preset
from poicore.scenario import Path, Scenario, UserType
from poicore.ui import result_cache
from poicore.ui.map import tables
from poicore.ui.map.content import build_map_content
from tests.support.oracle import Model
from tests.support.pages import checked, html_of, markdown_of, open_page


def words_of(app):
    """The page's HTML as plain words."""
    return " ".join(re.sub("<[^>]*>", " ", html_of(app)).split())


def content_of(name, scenario=None, beside_optimum=False):
    names = () if name in ("optimum", "pois") else (name,)
    solved = result_cache.solve_scenarios([scenario or los_angeles()], names, "typical")[0]
    return build_map_content(solved.comparison, name, beside_optimum)


def offers_lifted_air(app):
    return any(button.key == "try_lifted_air" for button in app.button)


def test_a_preset_with_no_streets_gets_a_schematic_and_no_word_of_uploads():
    text = markdown_of(open_page("map", preset="six-linear"))
    assert "A schematic" in text
    assert "Your city" not in text


def test_the_tables_agree_with_an_independent_model():
    text = words_of(open_page("map", mechanism="air"))
    air = solve(los_angeles(), ["air"]).mechanisms["air"].typical
    model = Model(los_angeles())
    found = [model.found(j, air.flow[j]) for j in model.paths]
    cost = air.flow @ model.c
    scores = f"{number(air.welfare)} (86%) {number(air.withheld)} (74%) 0"
    causes = " ".join(number(each) for each in (sum(found), air.welfare + cost, cost))

    assert f"AIR {scores} {number(air.mean_payoff)} (12%) {causes} Optimum" in text
    assert f"Beverly Blvd 2,116 2.8 21% 86% 31% {number(found[3])}" in text


@pytest.mark.parametrize(
    ("name", "score"),
    [
        ("none", "33% of the best possible, and drivers get 33% too."),
        ("air", "86% of the best possible: 74% is hidden, and drivers get 12%."),
        ("air-lifted", "86% of the best possible: 7% is hidden, and drivers get 79%."),
        ("asp", "92% of the best possible: the app keeps 6%, and drivers get 85%."),
    ],
)
def test_the_maps_title_is_the_scoreboard(name, score):
    assert content_of(name).panels[0]["score"] == f"Welfare is {score}"


def test_with_no_welfare_to_be_had_the_scores_are_plain_numbers():
    paths = [Path("Dull", cost=0, pois=100), Path("Dear", cost=5000, pois=100)]
    scenario = Scenario(paths, [UserType("All", share=1, preferences=[0, 1])])
    content = content_of("none", scenario)
    assert content.panels[0]["score"] == "Welfare is 0, and drivers get 0 too."
    assert "undefined" not in content.texts["numbers"]


def test_a_path_whose_few_drivers_find_pois_is_not_said_to_have_none():
    west_third = 4
    under_air, at_optimum = (
        panel["strokes"][west_third] for panel in content_of("air", beside_optimum=True).panels
    )
    assert under_air["drivers"] == ["AIR: <1% of drivers, 5 found"]
    assert under_air["finds"] == "With AIR, drivers find about 5 of its 3,258 PoIs."
    assert at_optimum["drivers"] == ["Optimum: 0% of drivers, 0 found"]
    assert at_optimum["finds"] == "At the optimum, drivers find none of its 3,258 PoIs."


def test_the_pois_alone_have_the_papers_counts():
    content = content_of("pois")
    counts = [stroke["pois"] for stroke in content.panels[0]["strokes"]]
    assert counts == [3875, 3426, 2933, 2116, 3258, 2116]
    assert "17,724 PoIs on 6 paths" in content.texts["verdict"]
    assert "Sunset Blvd has the most" in content.texts["verdict"]


def test_lifted_air_is_always_a_choice_and_is_offered_when_air_hides_much():
    app = open_page("map")
    assert "Lifted AIR" in app.main.get("button_group")[0].options
    assert not offers_lifted_air(app)

    app = open_page("map", mechanism="air")
    checked(app.button("try_lifted_air").click().run())
    assert "(79%)" in words_of(app)
    assert app.session_state.visit.view.lifted
    assert not offers_lifted_air(app)
    assert content_of("air-lifted").panels[0]["title"] == "Lifted AIR (beyond the paper)"


def test_the_csv_keeps_its_released_columns():
    scenario = preset("six-linear").scenario
    rows = tables.csv_rows(scenario, content_of("asp", scenario).summaries)
    result = solve(scenario, ["asp"])
    assert list(rows[0]) == [
        "path", "pois", "flow", "share_gathered", "worth_of_a_find", "optimal_flow",
    ]  # fmt: skip
    assert [row["flow"] for row in rows] == pytest.approx(result.mechanisms["asp"].typical.flow)
    assert [row["optimal_flow"] for row in rows] == pytest.approx(result.optimum.flow)
