"""The small plots under the lesson's pictures. Each spans the stops of a slider, left to right."""

from collections.abc import Mapping, Sequence

import numpy as np

from poicore.formatting import number, percent
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson.class_game import SUNSET, WILSHIRE, SplitOutcome, class_game
from poicore.studies.lesson.every_split import SPLIT_COUNT, EverySplit
from poicore.studies.lesson.predictions import PredictionStep
from poicore.ui.palette import NEUTRAL, mechanism_colour, path_colours

_Lines = Mapping[str, Sequence[float]]  # by its colour, a line's value at each stop
_Marks = Mapping[int, str]  # by its stop, the label of a dot on the first line

_MIN_GAIN_TOP = 200  # the top of a plot of gains stands for at least this much
_MAX_PLOTTED_GAIN = 700  # either way; beyond it the line leaves the plot
_MAX_DOTS = 5  # more equilibria than this would run together


def answer_curve_html(step: PredictionStep) -> str:
    """The plot against the split that explains a prediction's answer."""
    if step.curve == "gathered":
        return _gathered_html(step)
    if step.curve == "welfare":
        return _welfare_html(step)
    return _gain_html(step)


def charge_curve_html(equilibria: Sequence[SplitOutcome], marks: _Marks) -> str:
    """Welfare at the equilibrium that each of ASP's charges brings."""
    lines = {mechanism_colour("asp"): [outcome.totals.welfare_share for outcome in equilibria]}
    return _plot_html("Welfare at each charge", lines, marks, top=1)


def challenge_curve_html(outcomes: EverySplit, target: float) -> str:
    """What drivers get at each split under the student's rule, against a challenge's target."""
    lines = {mechanism_colour(RuleSettings().name): outcomes.drivers_shares.tolist()}
    title = (
        "What drivers would get, from nobody on Sunset (left) to everyone (right). The dashed line "
        "is your target."
    )
    equilibria = outcomes.equilibria
    name = "equilibrium" if len(equilibria) == 1 else "worst equilibrium"
    marks = {outcomes.worst_split: f"{name}: {percent(outcomes.worst.flow)} on Sunset"}
    if len(equilibria) == SPLIT_COUNT:
        title += " Every split is an equilibrium."
    elif len(equilibria) > _MAX_DOTS:
        title += " Many splits are equilibria."
    elif len(equilibria) > 1:
        title += " Each dot is an equilibrium."
        marks = dict.fromkeys(equilibria, "") | marks
    return _plot_html(title, lines, marks, top=1, level=target)


def _gathered_html(step: PredictionStep) -> str:
    """The PoIs found on each path, with Sunset's marked where the step starts and ends."""
    colours = path_colours(class_game())
    lines = {
        colours[j]: [outcome.gathered[j] for outcome in step.outcomes] for j in (SUNSET, WILSHIRE)
    }
    on_sunset = lines[colours[SUNSET]]
    marks = {split: f"{number(on_sunset[split])} PoIs" for split in (step.start_split, step.end)}
    title = "PoIs found on Sunset (the rising line) and on Wilshire"
    return _plot_html(title, lines, marks, top=max(on_sunset))


def _welfare_html(step: PredictionStep) -> str:
    """Welfare, marked where the step ends. Under AIR, a second line shows what drivers get."""
    title = "Welfare at each split"
    lines = {NEUTRAL: [outcome.totals.welfare_share for outcome in step.outcomes]}
    if step.mechanism == "air":
        title = "Welfare (the upper line) and what drivers get (the lower line) at each split"
        lines[mechanism_colour("air")] = step.outcomes.drivers_shares.tolist()
    name = "equilibrium" if step.answer_split is None else "optimum"
    marks = {step.end: f"{name}: {percent(step.end_outcome.flow)} on Sunset"}
    return _plot_html(title, lines, marks, top=1)


def _gain_html(step: PredictionStep) -> str:
    """How much more you earn on Sunset than on Wilshire, with each equilibrium marked."""
    gains = [outcome.gain_on_sunset for outcome in step.outcomes]
    equilibria = step.outcomes.equilibria
    marks = {split: percent(step.outcomes[split].flow) for split in equilibria}
    title = "How much more a driver earns on Sunset than on Wilshire. The dashed line is 0."
    if len(equilibria) == 1:
        marks = {split: f"equilibrium: {share} on Sunset" for split, share in marks.items()}
    else:
        title += " Each dot is an equilibrium."
    top = min(max(_MIN_GAIN_TOP, *gains), _MAX_PLOTTED_GAIN)
    lines = {mechanism_colour(step.mechanism): gains}
    return _plot_html(title, lines, marks, top=top, bottom=-_MAX_PLOTTED_GAIN, level=0)


def _plot_html(
    title: str,
    lines: _Lines,
    marks: _Marks,
    top: float,
    bottom: float = 0,
    level: float | None = None,
) -> str:
    """A plot of the values from `bottom` to `top`, with a dashed line at any `level`."""

    def height(value: float) -> float:
        """A value's place in the plot, in per cent of its height."""
        return round(100 * (value - bottom) / (top - bottom), 1)

    parts = [_lines_image(lines, top, bottom)]
    if level is not None:
        parts.append(f'<hr style="bottom:{height(level)}%">')
    first_line = next(iter(lines.values()))
    for stop, label in marks.items():
        place = stop / (len(first_line) - 1)
        parts.append(_mark_html(place, height(first_line[stop]), label))
    return f'<p class="plot-title">{title}</p><div class="plot">{"".join(parts)}</div>'


def _lines_image(lines: _Lines, top: float, bottom: float) -> str:
    """The lines as an image, since Streamlit strips an SVG element. The plot is 1,000 high."""
    polylines = []
    for colour, values in lines.items():
        depths = (top - np.array(values)) / (top - bottom)
        # An infinite value is brought near, and whole numbers are much quicker to write.
        ys = np.rint(1000 * depths.clip(-1, 2)).astype(int).tolist()
        points = " ".join([f"{x},{y}" for x, y in enumerate(ys)])
        polylines.append(
            f"<polyline points='{points}' stroke='{colour}' vector-effect='non-scaling-stroke'/>"
        )
    last_stop = len(next(iter(lines.values()))) - 1
    svg = (
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 -40 {last_stop} 1080' fill='none' "
        f"preserveAspectRatio='none' stroke-width='4'>{''.join(polylines)}</svg>"
    )
    source = svg.replace("#", "%23").replace("<", "%3C").replace(">", "%3E")
    return f'<img alt="" src="data:image/svg+xml,{source}">'


def _mark_html(place: float, height: float, label: str) -> str:
    """A dot at `place`, from 0 to 1 across the plot. Its label goes under the plot, clear of it."""
    style = f"--place:{place:.3f};--height:{min(max(height, 0), 100)}%"
    label_html = f"<i></i><span>{label}</span>" if label else ""
    return f'<div style="{style}">{label_html}<b></b></div>'
