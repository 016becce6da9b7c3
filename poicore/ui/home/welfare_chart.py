"""The home page's chart of each mechanism's welfare, and of who gets it.

Every height here is a share of the benchmark.
"""

import math

from poicore.formatting import BENCHMARK_NAMES, percent
from poicore.mechanisms import DEFAULT_MECHANISMS, mechanism
from poicore.studies.comparison import Benchmark, Comparison, ScoreLine
from poicore.ui.charts.base import Chart, axis
from poicore.ui.home.chart_columns import (
    PINNED_BAR,
    Placement,
    bar_placement,
    column_labels,
    highlight_shapes,
    match_pinned_columns,
)
from poicore.ui.home.csv_rows import ratio_rows
from poicore.ui.home.marks import Box, BoxStyle, Label, Marks, Promise, bar_figure
from poicore.ui.palette import NEUTRAL, mechanism_colour, tint

# Anything beyond these is cut off, so that the rest can still be read.
MIN_PLOTTED_RATIO = -0.5
MAX_PLOTTED_RATIO = 2.5
LINE_HEIGHT_SHARE = 0.12  # the height of a line of text, as a part of the range of the bars
_AXIS_STEPS_PER_UNIT = 20  # the axis ends on a multiple of 5%, so it seldom moves during a drag
_MIN_DRAWN_RATIO = 5e-4  # any less is thinner than a pixel

_HIDDEN_COLOUR = "#EEEEEE"
_KEPT_COLOUR = "#FFD34D"
_TITLE = "Welfare: the value of the PoIs found, minus the cost of the trips"
_SWATCH = '<span style="color:{};font-size:19px">■</span>'
_BAR_SWATCHES = "".join(_SWATCH.format(mechanism_colour(name)) for name in DEFAULT_MECHANISMS)
_PARTS_LEGEND = (
    f"{_BAR_SWATCHES} Drivers get   ▨ Hidden   {_SWATCH.format(_KEPT_COLOUR)} Kept by the app"
)
_PROMISE_LEGEND = "<br>╍ Least welfare that the paper promises"
_PAID_IN_LEGEND = "   □ Paid in"
_PINNED_LEGEND = "<br>Thin bars show the welfare that you pinned."


def welfare_marks(comparison: Comparison, benchmark: Benchmark, pinned: Comparison | None) -> Marks:
    """Return a bar for each mechanism and the optimum, as high as its welfare.

    It is divided into what drivers get, what the app keeps and what is hidden. Money that the app
    pays in stands on top. A pinned result's welfare stands beside it as a thin bar.
    """
    if not comparison.benchmark_value(benchmark) > 0:
        notice = (
            f"There are no shares to show, because<br>{BENCHMARK_NAMES[benchmark]} is not above 0."
        )
        label = Label(x=len(comparison.names) / 2, bottom=0.5, text=notice)
        return Marks([], [label], [], y_range=(0, 1), legend=_PARTS_LEGEND + _PROMISE_LEGEND)

    lines = comparison.scoreboard(benchmark)
    colours = [*map(mechanism_colour, comparison.names), NEUTRAL]
    placement = bar_placement(pinned)
    bottom, top = _range_of_bars(lines + (pinned.scoreboard(benchmark) if pinned else []))
    line_height = LINE_HEIGHT_SHARE * (top - bottom)
    promises = _promises(comparison, optimum_ratio=lines[-1].welfare)

    boxes = []
    labels = []
    for column, line in enumerate(lines):
        boxes += _parts(line, colours[column], column, placement, line_height)
        promise = promises.get(column, math.nan)
        labels.append(_top_label(line, column + placement.shift, promise, line_height))
    if pinned:
        boxes += _pinned_boxes(comparison, pinned, benchmark, colours)

    legend = _PARTS_LEGEND + _PROMISE_LEGEND
    if any(box.style == "outline" for box in boxes):
        legend += _PAID_IN_LEGEND
    if pinned:
        legend += _PINNED_LEGEND
    y_range = (bottom, _top_of_axis(top, labels, line_height))
    return Marks(boxes, labels, [Promise(*pair) for pair in promises.items()], y_range, legend)


def welfare_chart(
    comparison: Comparison, benchmark: Benchmark, pinned: Comparison | None, highlighted: str | None
) -> Chart:
    """Return the chart of `welfare_marks`. `highlighted` names a column to point out."""
    title = f"Share of {BENCHMARK_NAMES[benchmark]}".removesuffix(" (UB)")  # the axis is short
    spec = bar_figure(
        welfare_marks(comparison, benchmark, pinned),
        column_labels(comparison),
        axis(title, tickformat=".0%", nticks=4, showgrid=False),
        highlight_shapes(comparison, highlighted),
    )
    return Chart(_TITLE, spec, rows=lambda: ratio_rows(comparison, benchmark))


def _parts(
    line: ScoreLine, colour: str, column: int, placement: Placement, line_height: float
) -> list[Box]:
    """Return the boxes of one bar. The solid one is last, so that a loss covers what caused it."""
    boxes = []

    def add(name: str, bottom: float, height: float, fill: str, style: BoxStyle, text: str) -> None:
        if abs(height) >= _MIN_DRAWN_RATIO:
            place = (column + placement.shift, placement.width, bottom, height)
            boxes.append(Box(*place, fill, style, text, name))

    shown = line.welfare - line.hidden
    hidden_text = f"{percent(line.hidden)}<br>hidden" if line.hidden > 2.3 * line_height else ""
    add("Hidden from drivers", shown, line.hidden, _HIDDEN_COLOUR, "hatched", hidden_text)
    if not _has_money_paid_in(line):
        kept_text = f"{percent(line.kept)}<br>kept" if line.kept > 2.3 * line_height else ""
        add("Kept by the app", line.drivers_get, line.kept, _KEPT_COLOUR, "solid", kept_text)
        text = percent(line.drivers_get) if _payoff_goes_inside(line, line_height) else ""
        add("What drivers get", 0, line.drivers_get, colour, "solid", text)
    else:
        add("Paid in by the app", max(line.welfare, 0), -line.kept, colour, "outline", "")
        add("What drivers get, besides what is paid in", 0, shown, colour, "solid", "")
    return boxes


def _has_money_paid_in(line: ScoreLine) -> bool:
    """Whether the app pays in enough to be seen."""
    return line.kept <= -_MIN_DRAWN_RATIO


def _payoff_differs(line: ScoreLine) -> bool:
    """Whether what drivers get is written differently from the welfare."""
    return percent(line.drivers_get) != percent(line.welfare)


def _payoff_goes_inside(line: ScoreLine, line_height: float) -> bool:
    """Whether what drivers get needs a label, and its solid box has room for that."""
    has_room = line.drivers_get >= 0.85 * line_height
    return has_room and _payoff_differs(line) and not _has_money_paid_in(line)


def _top_of_bar(line: ScoreLine) -> float:
    """Return how high a bar is drawn, with any money that is paid in."""
    paid_in = max(-line.kept, 0)
    return min(max(line.welfare, 0) + paid_in, MAX_PLOTTED_RATIO)


def _top_label(line: ScoreLine, x: float, promise: float, line_height: float) -> Label:
    """Return the label above a bar: its welfare, and what drivers get if that is not inside."""
    if math.isnan(line.welfare):
        return Label(x, 0, "not<br>solved")
    text = f"<b>{percent(line.welfare)}</b>"
    height = line_height
    if _payoff_differs(line) and not _payoff_goes_inside(line, line_height):
        text += f"<br>drivers<br>get {percent(line.drivers_get)}"
        height += 2 * line_height
    if line.drivers_get < MIN_PLOTTED_RATIO:
        text += " ▼"

    gap = line_height / 8
    bottom = _top_of_bar(line) + gap
    if bottom - gap < promise < bottom + height:  # its line would run through the label
        bottom = promise + gap
    return Label(x, bottom, text)


def _promises(comparison: Comparison, optimum_ratio: float) -> dict[int, float]:
    """Return the least welfare that the paper promises, for the columns that have a promise.

    A promise is a part of the optimum, and `optimum_ratio` is the optimum over the benchmark.
    """
    promises = {}
    for column, name in enumerate(comparison.names):
        guarantee = mechanism(name).guarantee
        if guarantee and optimum_ratio > 0:
            promises[column] = guarantee * optimum_ratio
    return promises


def _pinned_boxes(
    comparison: Comparison, pinned: Comparison, benchmark: Benchmark, colours: list[str]
) -> list[Box]:
    """Return a thin, pale bar of the pinned result's welfare in each column that it has too."""
    lines = pinned.scoreboard(benchmark)
    boxes = []
    for column, row in match_pinned_columns(comparison, pinned):
        welfare = lines[row].welfare
        if not math.isnan(welfare):
            place = (column + PINNED_BAR.shift, PINNED_BAR.width, 0, welfare)
            boxes.append(Box(*place, tint(colours[column], 0.55), "solid", "", "Pinned welfare"))
    return boxes


def _range_of_bars(lines: list[ScoreLine]) -> tuple[float, float]:
    """Return the range from 0 to 1, widened in steps to hold the bars, as far as the cut-offs."""
    lowest = 0.0
    highest = 1.0
    for line in lines:
        if not math.isnan(line.welfare):
            lowest = min(lowest, line.welfare - line.hidden, line.drivers_get)
            highest = max(highest, _top_of_bar(line))
    rounded_down = -_round_up_to_step(-lowest)
    return max(rounded_down, MIN_PLOTTED_RATIO), _round_up_to_step(highest)


def _top_of_axis(top_of_bars: float, labels: list[Label], line_height: float) -> float:
    """Return a top for the y axis that leaves room above the bars and above all their labels."""
    top = top_of_bars + 2 * line_height
    for label in labels:
        line_count = 1 + label.text.count("<br>")
        top = max(top, label.bottom + line_count * line_height)
    return _round_up_to_step(top)


def _round_up_to_step(ratio: float) -> float:
    """Round up to a step of the axis, unless the ratio is past a step by mere rounding error."""
    return math.ceil(_AXIS_STEPS_PER_UNIT * ratio - 1e-6) / _AXIS_STEPS_PER_UNIT
