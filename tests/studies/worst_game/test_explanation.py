"""The explanation of a worst game names the right cause."""

import pytest

from poicore import worst_game
from poicore.studies.worst_game.explanation import explain_loss


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("none", "PoIs that nobody finds"),
        ("sliders:0,1,100,0", "needless detours"),
        ("air", "PoIs that the app hides"),
    ],
)
def test_a_worst_game_is_explained(name, cause):
    assert cause in explain_loss(worst_game(name))
