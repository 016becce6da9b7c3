"""What the home page's two bar charts show, as plain numbers and words.

The page turns these marks into a Plotly figure. During a drag they are sent as they are, and
browser/sketch.js draws them over that figure, which is far cheaper at both ends.
"""

from typing import Literal, NamedTuple

from poicore.ui.charts.base import Spec, figure, text_labels
from poicore.ui.charts.legend import legend_annotation, legend_height
from poicore.ui.home.chart_columns import CHART_HEIGHT, column_axis, column_font

BoxStyle = Literal["solid", "hatched", "outline"]

_MARGIN = {"l": 62, "r": 4, "b": 54}  # pixels
_LINE_COLOUR = "#777777"
_HATCHING = {"shape": "/", "solidity": 0.12, "fillmode": "overlay", "fgcolor": _LINE_COLOUR}


class Box(NamedTuple):
    """One part of a bar. Columns are 1 wide, and centred on 0, 1, 2 and so on."""

    centre: float
    width: float
    bottom: float
    height: float  # negative for a part that hangs down
    colour: str
    style: BoxStyle
    text: str  # written inside it; empty if there is no room
    name: str  # for its tooltip


class Label(NamedTuple):
    """A text in Plotly's markup, and the place of the middle of its lower edge."""

    x: float
    bottom: float
    text: str


class Promise(NamedTuple):
    """A dashed line behind one column."""

    column: int
    height: float


class Marks(NamedTuple):
    """All that can change in a bar chart while a slider is dragged."""

    boxes: list[Box]  # later ones cover earlier ones
    labels: list[Label]
    promises: list[Promise]
    y_range: tuple[float, float]
    legend: str

    def to_frame(self, column_count: int) -> Spec:
        """Return the marks as browser/sketch.js takes them."""
        sizes = {"margin": legend_height(self.legend), "font": column_font(column_count)["size"]}
        return self._asdict() | sizes


def bar_figure(marks: Marks, columns: list[str], y_axis: Spec, backdrop: list[Spec]) -> Spec:
    """Return the Plotly figure of the marks, in columns with these labels.

    `backdrop` has any shapes to draw behind them.
    """
    traces = [_box_trace(marks.boxes)]
    if marks.labels:
        x, y, texts = zip(*marks.labels, strict=True)
        font = column_font(len(columns))
        traces.append(text_labels(list(x), list(y), texts, "top center", textfont=font))
    return figure(
        traces,
        x=column_axis(columns),
        y=y_axis | {"range": list(marks.y_range)},
        height=CHART_HEIGHT,
        uniformtext={},
        margin=_MARGIN | {"t": legend_height(marks.legend)},
        shapes=backdrop + [_promise_shape(promise) for promise in marks.promises],
        annotations=[legend_annotation(marks.legend, left_margin=_MARGIN["l"] + 10)],
    )


def _box_trace(boxes: list[Box]) -> Spec:
    """Return the boxes as one trace, because the browser's time goes by the number of traces."""
    fills = ["rgba(0,0,0,0)" if box.style == "outline" else box.colour for box in boxes]
    patterns = [_HATCHING["shape"] if box.style == "hatched" else "" for box in boxes]
    outline_widths = [0 if box.style == "solid" else 1 for box in boxes]
    return {
        "type": "bar",
        "x": [box.centre for box in boxes],
        "width": [box.width for box in boxes],
        "base": [box.bottom for box in boxes],
        "y": [box.height for box in boxes],
        "marker": {
            "color": fills,
            "pattern": _HATCHING | {"shape": patterns},
            "line": {"color": _LINE_COLOUR, "width": outline_widths},
        },
        "text": [box.text for box in boxes],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"size": 13, "color": [_ink_on(box.colour) for box in boxes]},
        "constraintext": "none",
        "hovertext": [f"{box.name}: {box.height:.1%}" for box in boxes],
        "hoverinfo": "text",
        "showlegend": False,
    }


def _ink_on(colour: str) -> str:
    """Return white for text on a dark "#RRGGBB" colour, and black for text on a light one."""
    red, green, blue = bytes.fromhex(colour[1:])
    brightness = 0.299 * red + 0.587 * green + 0.114 * blue
    return "#FFFFFF" if brightness < 128 else "#111111"


def _promise_shape(promise: Promise) -> Spec:
    return {
        "type": "line",
        "layer": "below",
        "line": {"color": _LINE_COLOUR, "dash": "5px,2px", "width": 3},
        "x0": promise.column - 0.5,
        "x1": promise.column + 0.5,
        "y0": promise.height,
        "y1": promise.height,
    }
