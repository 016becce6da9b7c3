"""The percentages written on the welfare chart's bars, placed clear of the promises' lines.

Every height here is a place on the chart's y axis, which shows shares of the benchmark.
"""

import math
from typing import NamedTuple

from poicore.formatting import percent

MIN_PLOTTED_RATIO = -0.5  # anything lower is cut off, so that the rest can still be read


class WelfareBar(NamedTuple):
    """One column of the welfare chart. Its ratios are NaN where they are undefined."""

    centre: float  # on the x axis
    colour: str
    welfare: float  # the height of the bar
    delivered: float  # the height of its solid part
    promise: float  # the least that the paper guarantees; NaN if it gives no guarantee
    failed: bool  # whether the mechanism was not solved


class BarLabel(NamedTuple):
    """A text in Plotly's markup, and the place of the middle of its lower edge."""

    x: float
    bottom: float
    text: str


def label_bars(bars: list[WelfareBar], line_height: float) -> tuple[list[BarLabel], list[BarLabel]]:
    """Return a label above every bar, and the labels that stand inside some of them.

    The one above gives welfare. Where delivered welfare differs, it goes inside the bar if there
    is room, and else on a second line above. `line_height` is that of one line of text.
    """
    top_labels = []
    inner_labels = []
    gap = line_height / 8  # between a bar and the label above it
    for bar in bars:
        bottom, text, inner_label = _label_bar(bar, line_height)
        if bar.failed:
            text = "not<br>solved"
        top_labels.append(BarLabel(bar.centre, bottom + gap, text))
        if inner_label:
            inner_labels.append(inner_label)
    return top_labels, inner_labels


def _label_bar(bar: WelfareBar, line_height: float) -> tuple[float, str, BarLabel | None]:
    """Return the bottom and the text of the label above a bar, and any label inside it."""
    if math.isnan(bar.welfare):
        return 0, "", None
    welfare_text = percent(bar.welfare)
    delivered_text = percent(bar.delivered)
    text = f"<b>{welfare_text}</b>"
    line_count = 1
    inner_label = None
    if delivered_text != welfare_text:
        inner_bottom = _avoid_promise(bar.promise, bottom=bar.delivered, height=line_height)
        fits_inside = bar.delivered >= 0 and inner_bottom + 1.2 * line_height <= bar.welfare
        if fits_inside:
            inner_label = BarLabel(bar.centre, inner_bottom, f"<b>{delivered_text}</b>")
        else:
            text += f"<br>■ {delivered_text}"
            line_count = 2
    if bar.delivered < MIN_PLOTTED_RATIO:
        text += " ▼"
    bar_top = max(bar.welfare, 0)
    bottom = _avoid_promise(bar.promise, bottom=bar_top, height=line_count * line_height)
    return bottom, text, inner_label


def _avoid_promise(promise: float, bottom: float, height: float) -> float:
    """Return a label's bottom, raised above the promise's line if that would run through it."""
    clearance = 0.1 * height
    if bottom - clearance < promise < bottom + height:
        return promise + clearance
    return bottom
