"""Make the curves that browser/scene.js plots against the split, above the scene's slider.

A curve has a title, `lines` with a height for each split, a level line at the height `zero`, and
`marks`, which are labelled dots on the first line. Heights run from 0 to 1 within the plot.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from poicore.formatting import number, percent
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson.class_game import SUNSET, SplitOutcome, best_welfare, class_game
from poicore.studies.lesson.every_split import equilibrium_splits
from poicore.studies.lesson.predictions import PredictionStep
from poicore.ui.palette import mechanism_colour, path_colours

_Line = tuple[str, list[float]]  # a colour, and a value at each split
_Mark = tuple[int, str]  # a split, and its label

_MIN_PLOT_TOP = 200  # the top of a step's plot stands for at least this value
_MAX_PLOTTED_GAIN = 700  # either way; beyond it the line leaves the plot
_MAX_SENT_GAIN = 9 * _MAX_PLOTTED_GAIN  # far outside the plot, but finite, as a gain may not be
_WELFARE_COLOUR = "#808080"


def answer_curve(step: PredictionStep, outcomes: Sequence[SplitOutcome]) -> dict[str, Any]:
    """The curve that explains a prediction's answer, drawn from the outcome at every split."""
    if step.curve == "gathered":
        return _gathered_curve(step, outcomes)
    if step.curve == "welfare":
        return _welfare_curve(step, outcomes)
    return _gain_curve(step, outcomes)


def _gathered_curve(step: PredictionStep, outcomes: Sequence[SplitOutcome]) -> dict[str, Any]:
    """The PoIs found on each path, with Sunset's marked where the step starts and ends."""
    lines = []
    for j, colour in enumerate(path_colours(class_game())):
        lines.append((colour, [outcome.gathered[j] for outcome in outcomes]))
    marks = [
        (split, number(outcomes[split].gathered[SUNSET])) for split in (step.start_split, step.end)
    ]
    return _scaled_curve("PoIs found on each path", lines, marks)


def _welfare_curve(step: PredictionStep, outcomes: Sequence[SplitOutcome]) -> dict[str, Any]:
    """Welfare, marked where the step ends. Under AIR, a second line shows what is delivered."""
    title = "Welfare"
    lines = [(_WELFARE_COLOUR, [outcome.welfare for outcome in outcomes])]
    if step.mechanism == "air":
        title = "Welfare, and below it what is delivered"
        lines.append((mechanism_colour("air"), [outcome.delivered for outcome in outcomes]))
    end_name = "equilibrium" if step.answer_split is None else "optimum"
    label = f"{percent(outcomes[step.end].flow)} {end_name}"
    return _scaled_curve(title, lines, marks=[(step.end, label)])


def _gain_curve(step: PredictionStep, outcomes: Sequence[SplitOutcome]) -> dict[str, Any]:
    """How much more you earn on Sunset than on Wilshire, with each equilibrium marked."""
    gains = [outcome.gain_on_sunset for outcome in outcomes]
    finite_gains = np.clip(gains, -_MAX_SENT_GAIN, _MAX_SENT_GAIN).tolist()
    lines = [(mechanism_colour(step.mechanism), finite_gains)]

    equilibria = equilibrium_splits(outcomes)
    marks = []
    for split in equilibria:
        label = percent(outcomes[split].flow)
        if len(equilibria) == 1:
            label += " equilibrium"
        marks.append((split, label))
    return _scaled_curve("How much more you earn on Sunset", lines, marks, _MAX_PLOTTED_GAIN)


def _scaled_curve(
    title: str, lines: list[_Line], marks: list[_Mark], limit: float = np.inf
) -> dict[str, Any]:
    """A curve whose plot spans 0 and the lines' values, but goes no further than ±`limit`."""
    all_values = [value for _, values in lines for value in values]
    bottom = max(min(0, *all_values), -limit)
    top = min(max(_MIN_PLOT_TOP, *all_values), limit)

    def height(value: float) -> float:
        return round((value - bottom) / (top - bottom), 4)

    scaled_lines = []
    for colour, values in lines:
        scaled_lines.append({"colour": colour, "heights": [height(value) for value in values]})
    return {"title": title, "zero": height(0), "lines": scaled_lines, "marks": marks}


def challenge_curve(
    outcomes: Sequence[SplitOutcome], target: float, target_name: str
) -> dict[str, Any]:
    """The share of the optimum that the student's rule delivers, with every equilibrium marked.

    The level line is at `target`, the share that the challenge asks for.
    """
    shares = [outcome.delivered / best_welfare() for outcome in outcomes]
    line = {
        "colour": mechanism_colour(RuleSettings().name),
        "heights": [round(max(share, 0), 3) for share in shares],
    }

    equilibria = equilibrium_splits(outcomes)
    worst = min(equilibria, key=lambda split: shares[split])
    worst_label = "worst" if len(equilibria) > 1 else "equilibrium"
    unlabelled_marks = [(split, "") for split in equilibria if split != worst]
    if len(equilibria) == len(outcomes):
        legend = "Every split is an equilibrium."
    else:
        legend = "Dots are equilibria."
    return {
        "title": f"Delivered at each split, against {target_name}. {legend}",
        "zero": round(target, 3),
        "lines": [line],
        "marks": [(worst, worst_label), *unlabelled_marks],
    }
