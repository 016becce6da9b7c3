"""The Map page's words and numbers."""

import re

from poicore import los_angeles, solve
from poicore.formatting import number
from tests.support.oracle import Model
from tests.support.pages import html_of, markdown_of, open_page


def test_a_preset_with_no_streets_gets_a_schematic_and_no_word_of_uploads():
    text = markdown_of(open_page("map", preset="six-linear"))
    assert "A schematic" in text
    assert "Your city" not in text


def test_the_map_gives_totals_beside_the_optimums():
    app = open_page("map", mechanism="air")
    text = re.sub("<[^>]*>", " ", html_of(app))
    air = solve(los_angeles(), ["air"]).mechanisms["air"].typical
    model = Model(los_angeles())
    pois_found = [model.found(j, air.flow[j]) for j in model.paths]
    travel_cost = air.flow @ model.c
    totals = (sum(pois_found), air.welfare + travel_cost, travel_cost, air.welfare, air.delivered)
    row = " ".join(number(total) for total in totals)

    assert f"AIR {row} Optimum" in " ".join(text.split())
    assert "AIR reaches 86% but delivers 12% of the optimum" in text
    assert "86% of drivers stay on" in text
    assert f"{number(pois_found[3])} of its 2,116" in text
