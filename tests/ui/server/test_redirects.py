"""Mistyped and former addresses lead to the page that was meant."""

import pytest

from poicore.ui.server.redirects import moved_page_redirect, student_page_redirect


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
    assert student_page_redirect(path, query) == expected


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
    assert moved_page_redirect(path, query) == expected
