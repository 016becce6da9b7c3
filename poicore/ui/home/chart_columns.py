"""What the flows chart and the welfare chart share: a column a mechanism, then the optimum's."""

from typing import NamedTuple

from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import without_settings
from poicore.studies.comparison import Comparison
from poicore.ui.charts.base import Spec, axis
from poicore.ui.palette import faded

CHART_HEIGHT = 258  # pixels

_HIGHLIGHT_COLOUR = "#E69F00"
_FOOTNOTE_MARKS = {"for its worst case": "†", "beyond the paper": "‡"}  # by a mechanism's origin
_FOOTNOTES = {
    "†": "This is ASP with the charges that make its worst equilibrium best.",
    "‡": "This goes beyond the paper.",
}


class Placement(NamedTuple):
    """Where a bar stands in its column, which is 1 wide."""

    shift: float  # of its centre, from the column's
    width: float


_BAR_ALONE = Placement(shift=0, width=0.72)
_BAR_BESIDE_PINNED = Placement(shift=0.09, width=0.58)
PINNED_BAR = Placement(shift=-0.325, width=0.17)


def column_labels(comparison: Comparison, space: str = "<br>") -> list[str]:
    """Return each column's label with any footnote mark. `space` goes between its words."""
    labels = []
    for name in comparison.names:
        rule = mechanism(name)
        labels.append(rule.label.replace(" ", space) + _FOOTNOTE_MARKS.get(rule.origin, ""))
    labels.append("Optimum")
    return labels


def footnotes_of(comparison: Comparison) -> str:
    """Return the footnotes whose marks are on the columns' labels. Empty if there are none."""
    marks = {_FOOTNOTE_MARKS.get(mechanism(name).origin) for name in comparison.names}
    return " ".join(f"{mark}\u00a0{text}" for mark, text in _FOOTNOTES.items() if mark in marks)


def column_font(column_count: int) -> Spec:
    """Return the font for text that must fit the width of a column."""
    return {"size": 14 if column_count < 5 else 12}


def column_axis(labels: list[str]) -> Spec:
    """Return an x axis with the labelled columns at 0, 1, 2 and so on."""
    return axis(
        tickvals=list(range(len(labels))),
        ticktext=labels,
        range=[-0.5, len(labels) - 0.5],
        tickfont=column_font(len(labels)),
        autotickangles=[0, 90],
        showgrid=False,
        zeroline=False,
    )


def bar_placement(pinned: Comparison | None) -> Placement:
    """Return where the current result's bars stand. They make room for pinned ones."""
    return _BAR_BESIDE_PINNED if pinned else _BAR_ALONE


def match_pinned_columns(comparison: Comparison, pinned: Comparison) -> list[tuple[int, int]]:
    """Return each column that the pinned result has too, with its row in that result.

    The visitor's own rule matches itself, whatever its settings.
    """
    names = [*map(without_settings, comparison.names), "optimum"]
    pinned_names = [*map(without_settings, pinned.names), "optimum"]
    return [
        (column, pinned_names.index(name))
        for column, name in enumerate(names)
        if name in pinned_names
    ]


def highlight_shapes(comparison: Comparison, name: str | None) -> list[Spec]:
    """Return a box behind the column of this mechanism or "optimum", or no shapes for None."""
    if name is None:
        return []
    column = [*comparison.names, "optimum"].index(name)
    box = {
        "type": "rect",
        "yref": "paper",
        "x0": column - 0.49,
        "x1": column + 0.49,
        "y0": 0,
        "y1": 1,
        "layer": "below",
        "fillcolor": faded(_HIGHLIGHT_COLOUR, 0.18),
        "line": {"color": _HIGHLIGHT_COLOUR, "width": 3},
    }
    return [box]
