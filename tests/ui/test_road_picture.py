"""The road picture's numbers and key."""

import pytest

from poicore.sandbox.presets import load_case
from poicore.ui.pictures.roads import RoadColumn, road_picture

GAME = load_case("class-game")


@pytest.mark.parametrize(
    ("flow", "charge", "has_coins"),
    [
        ([0.8, 0.2], [-90, 360], True),
        ([0.2, 0.8], [360, -90], True),
        ([0.8, 0.2], [90, 360], False),
        ([0, 1], [-400, 10], False),
        ([0.8, 0.2], None, False),
    ],
)
def test_the_key_has_a_coin_when_one_road_pays_the_other(flow, charge, has_coins):
    picture = road_picture(GAME, [RoadColumn(flow, charge=charge)])
    assert ("coin" in picture["key"]) == has_coins


def test_the_pois_found_are_rounded_only_once():
    # 2,088.5… PoIs are found. Rounding to one decimal first would give 2,088.
    (column,) = road_picture(GAME, [RoadColumn([0.5, 0.5])])["columns"]
    assert column["texts"]["found"][0] == "2,089"
