import pytest

from poicore.ui.server.redirects import new_address, way_to_play


@pytest.mark.parametrize(
    ("path", "query", "expected"),
    [
        ("Play", "room=CDFHJ", "play?room=CDFHJ"),
        ("PLAY/", "", "../play"),
        ("play/cd-fhj", "", "../play?room=CDFHJ"),
        ("play/CDFHJ/", "", "../../play?room=CDFHJ"),
        ("", "v=1&Room=cdfhj", "play?room=CDFHJ"),
        ("cdfhj", "", "play?room=CDFHJ"),
        ("play/\r\n<b>", "", "../play?room=B"),
        ("play", "room=CDFHJ", None),
        ("", "preset=two-basins", None),
        ("share", "", None),
    ],
)
def test_a_mistyped_address_leads_to_the_room(path, query, expected):
    assert way_to_play(path, query) == expected


@pytest.mark.parametrize(
    ("path", "query", "expected"),
    [
        ("claims", "preset=two-basins", "paper?tab=claims&preset=two-basins"),
        ("experiments", "", "paper?tab=heatmaps"),
        ("experiments/", "tab=paths", "../paper?tab=paths"),
        ("share", "v=1", "./?share=1&v=1"),
        ("city", "", None),
    ],
)
def test_a_released_address_leads_to_the_same_view(path, query, expected):
    assert new_address(path, query) == expected
