import pytest

from poicore import worst_game
from poicore.studies.worst_game.explanation import why_it_fails


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("none", "PoIs that nobody finds"),
        ("sliders:0,1,100,0", "fuel that the optimum would save"),
        ("sliders:0,0,0,1", "as much as the optimum"),
    ],
)
def test_a_witness_is_explained(name, cause):
    assert cause in why_it_fails(worst_game(name))
