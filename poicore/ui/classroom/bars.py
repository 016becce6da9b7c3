"""Horizontal bars in plain HTML, which grow with the projector's text and print well."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Segment:
    """A stretch of a bar between two values, in either order."""

    start: float
    end: float
    look: str = "solid"  # a class in classroom.css: solid, hidden, kept, paid or best


@dataclass(frozen=True)
class Bar:
    """A line of words, with a bar below it."""

    caption: str  # as HTML
    colour: str
    segments: Sequence[Segment]


def bars_html(bars: Sequence[Bar]) -> str:
    """Draw the bars on one scale, with a line at 0."""
    values = [0.0]
    for bar in bars:
        for segment in bar.segments:
            values += [segment.start, segment.end]
    low = min(values)
    span = max(values) - low or 1

    rows = []
    for bar in bars:
        parts = []
        for segment in bar.segments:
            left = (min(segment.start, segment.end) - low) / span
            width = abs(segment.end - segment.start) / span
            place = f"left:{left:.2%};width:{width:.2%}"
            parts.append(f'<i class="{segment.look}" style="{place}"></i>')
        parts.append(f'<i class="zero" style="left:{-low / span:.2%}"></i>')
        track = f'<div class="track" style="--colour:{bar.colour}">{"".join(parts)}</div>'
        rows.append(f"<p>{bar.caption}</p>{track}")
    return f'<div class="bars">{"".join(rows)}</div>'
