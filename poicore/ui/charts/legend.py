"""A legend written as one annotation: tighter than Plotly's own, and quicker to draw."""

from collections.abc import Sequence

from poicore.ui.charts.base import MARGIN, Spec

_MAX_ENTRIES = 12
_MAX_LINE_LENGTH = 49  # characters, which fit a phone
_SYMBOL_LENGTH = 5  # characters that an entry's symbol and spaces take


def colour_legend_text(entries: Sequence[tuple[str, str]], symbol: str = "■") -> str:
    """Return lines of Plotly markup that put a coloured symbol before each label.

    Each entry is a label and its colour. Only the first twelve are listed.
    """
    lines = [""]
    line_length = 0
    for label, colour in entries[:_MAX_ENTRIES]:
        if line_length > 0 and line_length + len(label) > _MAX_LINE_LENGTH:
            lines.append("")
            line_length = 0
        lines[-1] += f'<span style="color:{colour};font-size:19px">{symbol}</span> {label}   '
        line_length += len(label) + _SYMBOL_LENGTH
    if len(entries) > _MAX_ENTRIES:
        lines.append("Point at a bar for the other names.")
    return "<br>".join(lines)


def legend_annotation(text: str, left_margin: int = MARGIN["l"]) -> Spec:
    """Return an annotation that writes the text above the plot, from the figure's left edge."""
    return {
        "text": text,
        "xref": "paper",
        "yref": "paper",
        "x": 0,
        "y": 1,
        "xanchor": "left",
        "yanchor": "bottom",
        "xshift": 10 - left_margin,
        "yshift": 8,
        "align": "left",
        "showarrow": False,
        "font": {"size": 13},
    }


def legend_height(text: str) -> int:
    """Return the top margin, in pixels, that a legend of this text needs."""
    extra_lines = text.count("<br>")
    return 32 + 17 * extra_lines
