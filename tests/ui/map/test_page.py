import re

from poicore import los_angeles, solve
from poicore.formatting import number
from tests.support.oracle import Model
from tests.support.pages import markup, open_page, words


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
