"""The class's rounds as a chart in SVG, which the projector and the report both show."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from poicore.classroom.results import PlayedRound
from poicore.classroom.room import Room
from poicore.formatting import number, percent, printable, unique_labels
from poicore.mechanisms import mechanism
from poicore.ui import escape
from poicore.ui.palette import NEUTRAL, mechanism_colour

# The lines of theory that a panel can have, by their names in the chart's key.
EQUILIBRIUM = "Equilibrium"
OPTIMUM = "Optimum"
_LINE_STYLES = {
    EQUILIBRIUM: 'stroke="#B8860B" stroke-width="5"',
    OPTIMUM: 'stroke="currentColor" stroke-width="2.5" stroke-dasharray="4 4"',
}

# In the SVG's own units, which are about pixels on a small projector.
_WIDTH = 600
_LEFT = 62  # room for the labels of the vertical axis
_RIGHT = 596
_ROW = 26  # the height of a line of text
_LETTER_WIDTH = 9
_PLOT_PADDING = 10  # above the highest value and below the lowest, so that a dot fits


@dataclass(frozen=True)
class Panel:
    """One quantity, with a value for each played round: the class's, and any of the theory's."""

    title: str  # as HTML
    values: list[float]
    lines: dict[str, list[float]]  # by name; NaN where no equilibrium was found
    is_share: bool = False


def share_panel(
    room: Room, rounds: Sequence[PlayedRound], path: int, lines: Collection[str] = ()
) -> Panel:
    """The share of the class on this path, with the named lines of theory."""
    theory = {
        EQUILIBRIUM: [r.theory.flow[0, path] if r.theory else math.nan for r in rounds],
        OPTIMUM: [r.optimum.flow[path] for r in rounds],
    }
    path_name = printable(unique_labels(room.scenario.path_names)[path])
    return Panel(
        title=f"Share of the class on {escape.plotly(path_name)}",
        values=[r.score.flow[0, path] for r in rounds],
        lines={name: theory[name] for name in lines},
        is_share=True,
    )


def earnings_panel(rounds: Sequence[PlayedRound], with_theory: bool = False) -> Panel:
    """The mean payoff, and perhaps that of the equilibrium."""
    values = [r.score.mean_payoff[0] for r in rounds]
    theory = [r.theory.mean_payoff[0] if r.theory else math.nan for r in rounds]
    lines = {EQUILIBRIUM: theory} if with_theory else {}
    return Panel("What the average driver earned", values, lines)


def welfare_panel(rounds: Sequence[PlayedRound]) -> Panel:
    """The welfare, and the best possible."""
    values = [r.score.welfare[0] for r in rounds]
    return Panel(
        "Welfare, with any hidden PoIs included",
        values,
        {OPTIMUM: [r.optimum.welfare for r in rounds]},
    )


def trend_svg(
    plan: Sequence[str], rounds: Sequence[PlayedRound], panels: Sequence[Panel], height: int = 420
) -> str:
    """Draw the panels one above the other, against all of the plan's rounds."""
    key = _key(rounds, panels, y=height - 8)
    bottom = height - _ROW * (2 if key else 1)
    panel_height = (bottom - _ROW) / len(panels)

    parts = [key, _round_axis(plan, y=bottom + 20), _rule_names(plan, y=bottom - 7)]
    for index, panel in enumerate(panels):
        top = index * panel_height
        parts.append(_text(0, top + 19, panel.title, 'font-weight="600" font-size="19"'))
        parts.append(_plot(plan, rounds, panel, top + _ROW, top + panel_height))
    description = ". ".join(_describe(rounds, panel) for panel in panels)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="trend" viewBox="0 0 {_WIDTH} {height}" '
        'role="img" fill="currentColor" font-size="17" font-family="sans-serif">'
        f"<title>{description}</title>{''.join(parts)}</svg>"
    )


def _plot(
    plan: Sequence[str], rounds: Sequence[PlayedRound], panel: Panel, top: float, bottom: float
) -> str:
    """One panel's bands, grid, lines of theory and dots, from back to front."""
    ticks = _ticks(panel)

    def y_of(value: float) -> float:
        fraction = (value - ticks[0]) / (ticks[-1] - ticks[0])
        return bottom - _PLOT_PADDING - fraction * (bottom - top - 2 * _PLOT_PADDING)

    parts = []
    for name, left, right in _bands(plan):
        parts.append(
            f'<rect x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" '
            f'height="{bottom - top:.1f}" fill="{mechanism_colour(name)}" opacity="0.12"/>'
        )
    for tick in ticks:
        y = y_of(tick)
        parts.append(_line(_LEFT, y, _RIGHT, y, f'stroke="{NEUTRAL}" opacity="0.35"'))
        parts.append(_text(_LEFT - 6, y + 6, _format(panel, tick), 'text-anchor="end"'))
    for name, values in panel.lines.items():
        for played, value in zip(rounds, values, strict=True):
            if not math.isnan(value) and not played.turnout.most_missed:
                left = _x_of(plan, played.round - 0.5)
                right = _x_of(plan, played.round + 0.5)
                parts.append(_line(left, y_of(value), right, y_of(value), _LINE_STYLES[name]))
    points = [
        (played, _x_of(plan, played.round), y_of(value))
        for played, value in zip(rounds, panel.values, strict=True)
    ]
    counted = [point for point in points if not point[0].turnout.most_missed]
    for (earlier, x1, y1), (later, x2, y2) in pairwise(counted):
        if earlier.mechanism == later.mechanism:
            style = f'stroke="{mechanism_colour(later.mechanism)}" stroke-width="2"'
            parts.append(_line(x1, y1, x2, y2, style))
    for played, x, y in points:
        parts.append(_dot(x, y, mechanism_colour(played.mechanism), played.turnout.most_missed))
    return "".join(parts)


def _ticks(panel: Panel) -> list[float]:
    """A few round values, evenly spaced, that span 0 and everything that the panel draws."""
    if panel.is_share:
        return [0, 0.5, 1]
    values = [0.0, *panel.values]
    for line in panel.lines.values():
        values += [value for value in line if not math.isnan(value)]
    span = max(values) - min(values)
    if number(span) == "0":
        return [0, 1]
    power = 10 ** math.floor(math.log10(span))
    step = next(factor * power for factor in (0.5, 1, 2, 5) if span <= 3 * factor * power)
    first = math.floor(min(values) / step)
    last = math.ceil(max(values) / step)
    return [step * multiple for multiple in range(first, last + 1)]


def _bands(plan: Sequence[str]) -> list[tuple[str, float, float]]:
    """Each run of rounds under one mechanism: its name, and its left and right edges."""
    bands = []
    start = 0.5
    for name, run in groupby(plan):
        end = start + len(list(run))
        bands.append((name, _x_of(plan, start), _x_of(plan, end)))
        start = end
    return bands


def _rule_names(plan: Sequence[str], y: float) -> str:
    """Each mechanism's name under its band, in smaller letters if the band is narrow."""
    labels = []
    for name, left, right in _bands(plan):
        label = mechanism(name).label
        size = min((right - left) / (len(label) * _LETTER_WIDTH), 1)
        style = f'text-anchor="middle" font-weight="600" font-size="{size:.2f}em"'
        labels.append(_text((left + right) / 2, y, label, style))
    return "".join(labels)


def _round_axis(plan: Sequence[str], y: float) -> str:
    """The rounds' numbers, thinned out if there are many."""
    step = 1 + len(plan) // 16
    labels = [_text(0, y, "Round")]
    for round_number in range(1, len(plan) + 1, step):
        x = _x_of(plan, round_number)
        labels.append(_text(x, y, str(round_number), 'text-anchor="middle"'))
    return "".join(labels)


def _key(rounds: Sequence[PlayedRound], panels: Sequence[Panel], y: float) -> str:
    """A row that names each kind of mark. Empty if there are only the class's own dots."""
    middle = y - 6
    marks = {"Your class": _dot(14, middle, NEUTRAL, is_hollow=False)}
    for name, style in _LINE_STYLES.items():
        if any(name in panel.lines for panel in panels):
            marks[name] = _line(0, middle, 24, middle, style)
    if any(played.turnout.most_missed for played in rounds):
        marks["Not counted"] = _dot(14, middle, NEUTRAL, is_hollow=True)
    if len(marks) == 1:
        return ""
    entries = []
    x = 0
    for name, mark in marks.items():
        entries.append(f'<g transform="translate({x})">{mark}{_text(29, y, name)}</g>')
        x += 48 + _LETTER_WIDTH * len(name)
    return "".join(entries)


def _describe(rounds: Sequence[PlayedRound], panel: Panel) -> str:
    """The panel in words, for a reader who cannot see it."""
    values = [
        f"{_format(panel, value)} in round {played.round}"
        for played, value in zip(rounds, panel.values, strict=True)
    ]
    return f"{panel.title}: {', '.join(values)}"


def _format(panel: Panel, value: float) -> str:
    return percent(value) if panel.is_share else number(value)


def _x_of(plan: Sequence[str], round_number: float) -> float:
    return _LEFT + (round_number - 0.5) / len(plan) * (_RIGHT - _LEFT)


def _text(x: float, y: float, markup: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{markup}</text>'


def _line(x1: float, y1: float, x2: float, y2: float, style: str) -> str:
    return f'<line x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}" {style}/>'


def _dot(x: float, y: float, colour: str, is_hollow: bool) -> str:
    fill = "none" if is_hollow else colour
    style = f'fill="{fill}" stroke="{colour}" stroke-width="2"'
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="6" {style}/>'
