"""What the flows chart and the welfare chart share: a column a mechanism, then the optimum's."""

from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import without_settings
from poicore.studies.comparison import Comparison
from poicore.ui.charts.base import Spec, axis
from poicore.ui.palette import faded

CHART_HEIGHT = 300  # pixels

_FOOTNOTE_MARKS = {"for its worst case": "†", "beyond the paper": "‡"}  # by a mechanism's origin
FOOTNOTES = (
    "†\u00a0ASP with the charges that make its worst equilibrium best. ‡\u00a0Beyond the paper."
)

# Where a bar stands in its column, which is 1 wide. The offset is its left edge, from the centre.
_BAR_ALONE: Spec = {"width": 0.72, "offset": -0.36}
_BAR_BESIDE_PINNED: Spec = {"width": 0.58, "offset": -0.2}
PINNED_BAR: Spec = {"width": 0.17, "offset": -0.41, "opacity": 0.55}

_HIGHLIGHT_COLOUR = "#E69F00"


def column_labels(comparison: Comparison, space: str = "<br>") -> list[str]:
    """Return each column's label with any footnote mark. `space` goes between its words."""
    labels = []
    for name in comparison.names:
        rule = mechanism(name)
        labels.append(rule.label.replace(" ", space) + _FOOTNOTE_MARKS.get(rule.origin, ""))
    labels.append("Optimum")
    return labels


def column_font(column_count: int) -> Spec:
    """Return the font for text that must fit the width of a column."""
    return {"size": 15 if column_count < 5 else 12}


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


def bar_placement(pinned: Comparison | None) -> Spec:
    """Return the width and offset of the current result's bars, which make room for pinned ones."""
    return _BAR_BESIDE_PINNED if pinned else _BAR_ALONE


def match_pinned_columns(comparison: Comparison, pinned: Comparison) -> tuple[list[int], list[int]]:
    """Return the columns that the pinned result has too, and for each its row in that result.

    The visitor's own rule matches itself, whatever its settings.
    """
    names = [*map(without_settings, comparison.names), "optimum"]
    pinned_names = [*map(without_settings, pinned.names), "optimum"]
    columns = [column for column, name in enumerate(names) if name in pinned_names]
    pinned_rows = [pinned_names.index(names[column]) for column in columns]
    return columns, pinned_rows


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
