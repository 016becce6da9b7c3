"""Taking back the progress that a browser kept."""

import pytest

from poicore.ui.lesson.progress import Progress


def restored(saved):
    progress = Progress()
    progress.restore(saved)
    return progress.as_json()


def test_progress_comes_back_whole():
    saved = Progress(days=[0, 1], guesses={"air": 2}, done={"air", "hide"}).as_json()
    assert restored(saved) == saved


@pytest.mark.parametrize(
    "saved",
    [
        None,
        "text",
        {"days": [0]},
        {"days": [2], "guesses": {"air": 3, "gone": 0, "hide": 0}, "done": ["gone", []]},
        {"days": [0] * 6, "guesses": {"air": True, "asp": -1, "six": "0"}, "done": []},
    ],
)
def test_what_does_not_fit_the_lesson_is_left_out(saved):
    assert restored(saved) == Progress().as_json()
