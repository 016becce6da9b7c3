"""Assemble the lesson's picture of two roads for browser/scene.js, which does no mathematics.

A scene is a dictionary, of which the script reads these fields:

    roads    each road's name, colour and number of PoI icons
    frames   one for each split, or just one for a still picture (see scene_frames.py)
    you      whether the student's payoff bars are shown
    zero     where a payoff of 0 lies along those bars
    step     names the scene; the script builds the picture anew when it changes
    start    the index of the frame that is shown first
    end      the index of the frame to move to, once the answer is revealed
    curve    what is plotted against the split (see scene_curves.py)
    mine     the path on which the student's own car is marked
    tuner    the name of the sliders that the scene follows while one is dragged
    setting  stands for those sliders' values; the script goes back to `start` when it changes
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

from poicore.studies.lesson.class_game import SplitOutcome, class_game
from poicore.studies.lesson.every_split import outcomes_under, resting_split
from poicore.studies.lesson.predictions import prediction_steps
from poicore.ui import browser
from poicore.ui.lesson.scene_curves import answer_curve
from poicore.ui.lesson.scene_frames import POIS_PER_ICON, bar_position, day_frame, split_frame
from poicore.ui.palette import path_colours


def draw(scene: dict[str, Any]) -> None:
    """Put a scene on the page."""
    browser.mount("scene", scene, "scene")


def for_day(outcome: SplitOutcome, your_path: int | None, seat_count: int) -> dict[str, Any]:
    """A still scene of one day among the bots. `your_path` is None until you have played a day."""
    frame = day_frame(outcome, your_path, seat_count)
    return _make_scene([frame], shows_payoffs=True, step="play", start=0, mine=your_path)


@cache
def for_prediction(key: str, revealed: bool) -> dict[str, Any]:
    """The scene of the prediction with this key. It has an end and a curve only once revealed."""
    step = prediction_steps()[key]
    shows_welfare = step.shows_welfare == "always"
    if step.shows_welfare == "revealed":
        shows_welfare = revealed
    frames = [split_frame(outcome, shows_welfare=shows_welfare) for outcome in step.outcomes]
    return _make_scene(
        frames,
        shows_payoffs=step.shows_payoffs,
        step=key,
        start=step.start_split,
        end=step.end if revealed else None,
        curve=answer_curve(step, step.outcomes) if revealed else None,
    )


def for_challenge(
    key: str, outcomes: Sequence[SplitOutcome], preview: dict[str, Any], setting: str
) -> dict[str, Any]:
    """The scene of the challenge with this key. The other arguments are for `slider_fields`."""
    scene = _make_scene(frames=[], shows_payoffs=True, step=key, tuner=key)
    return scene | slider_fields(outcomes, preview, setting)


def at_equilibrium(name: str) -> dict[str, Any]:
    """A still scene of where drivers settle from an even split, under the named mechanism."""
    outcomes = outcomes_under(name)
    split = resting_split(outcomes, start=len(outcomes) // 2)
    frame = split_frame(outcomes[split])
    return _make_scene([frame], shows_payoffs=False, step=f"{name} at rest", start=0)


def make_preview(
    outcomes: Sequence[SplitOutcome], split: int, curve: dict[str, Any] | None = None
) -> dict[str, Any]:
    """One split's frame and a curve, which stand in for a whole scene while a slider is held."""
    return {"frame": split_frame(outcomes[split]), "at": split, "curve": curve}


def slider_fields(
    outcomes: Sequence[SplitOutcome], preview: dict[str, Any], setting: str
) -> dict[str, Any]:
    """The fields of a scene that depend on where the sliders stand, which `setting` names.

    The scene opens on the split and curve of `preview`, so nothing jumps when a slider is let go.
    """
    return {
        "frames": [split_frame(outcome) for outcome in outcomes],
        "setting": setting,
        "start": preview["at"],
        "end": preview["at"] if preview["curve"] else None,
        "curve": preview["curve"],
    }


def _make_scene(frames: list[dict[str, Any]], shows_payoffs: bool, **fields: Any) -> dict[str, Any]:
    """A scene of the class game's two roads, with these frames and any further fields."""
    scenario = class_game()
    roads = []
    for path, colour in zip(scenario.paths, path_colours(scenario), strict=True):
        icon_count = round(path.pois / POIS_PER_ICON)
        roads.append({"name": path.name, "colour": colour, "icons": icon_count})
    return {
        "roads": roads,
        "frames": frames,
        "you": shows_payoffs,
        "zero": bar_position(0),
        **fields,
    }
