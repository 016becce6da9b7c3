"""What the lesson shows of one outcome: the road picture, and a bar for each of your payoffs."""

from collections.abc import Sequence
from functools import cache

from poicore.games import Games
from poicore.results import Outcome
from poicore.sandbox.presets import los_angeles
from poicore.scenario import Scenario
from poicore.studies.lesson.class_game import SUNSET, WILSHIRE, SplitOutcome, class_game
from poicore.ui.lesson.payoff_text import PATH_NAMES, format_amount, payoff_breakdown, type_name
from poicore.ui.palette import path_colours
from poicore.ui.pictures.roads import RoadColumn, picture_html, road_picture

_MIN_BAR_PAYOFF = -500  # payoffs beyond these two run off the ends of their bar
_MAX_BAR_PAYOFF = 2900


def two_roads_html(outcome: SplitOutcome, diners_only: bool = False) -> str:
    """The class game's roads at one split."""
    column = RoadColumn(outcome.flow_by_path, outcome.access, outcome.charge)
    return _roads_html(class_game(diners_only), [column])


def six_roads_html(columns: Sequence[RoadColumn]) -> str:
    """The roads of Los Angeles, with these columns side by side."""
    return f'<div class="six-roads">{_roads_html(los_angeles(), columns)}</div>'


def _roads_html(scenario: Scenario, columns: Sequence[RoadColumn]) -> str:
    picture = road_picture(scenario, columns, _game_of(scenario))
    return picture_html(picture | {"saveable": False, "caption": ""})


@cache  # every frame of a drag asks again, and the lesson has only three scenarios
def _game_of(scenario: Scenario) -> Games:
    return Games.of(scenario)


def column_at(outcome: Outcome, title: str, colour: str) -> RoadColumn:
    """The column of the road picture for an equilibrium."""
    return RoadColumn(outcome.flow, outcome.access, outcome.charge, title=title, colour=colour)


@cache
def _two_road_colours() -> list[str]:
    """Sunset's colour and Wilshire's."""
    return path_colours(class_game())


def payoff_bars_html(outcome: SplitOutcome) -> str:
    """What a driver would earn on each path. A bar's caption begins where the bar does, at 0."""
    colours = _two_road_colours()
    zero = _bar_position(0)
    rows = []
    for j in (SUNSET, WILSHIRE):
        payoff = outcome.payoff[j]
        hidden = (1 - outcome.access[j]) * outcome.utility[j]
        earned_bar = _bar_html("earned" if payoff >= 0 else "lost", 0, payoff)
        hidden_bar = _bar_html("unseen", max(payoff, 0), max(payoff + hidden, 0))
        rows.append(
            f'<b>{PATH_NAMES[j]}</b><b class="payoff">{format_amount(payoff)}</b>'
            f'<div style="--colour:{colours[j]}">{earned_bar}{hidden_bar}</div>'
            f"<small>{payoff_breakdown(outcome, j)}</small>"
        )
    heading = f"<p>What a {type_name(outcome)} would earn on each path:</p>"
    return f'<div class="payoffs" style="--zero:{zero:.1%}">{heading}{"".join(rows)}</div>'


def _bar_html(css_class: str, start: float, end: float) -> str:
    """A bar between two payoffs."""
    left, right = sorted([_bar_position(start), _bar_position(end)])
    return f'<i class="{css_class}" style="left:{left:.1%};width:{right - left:.1%}"></i>'


def _bar_position(payoff: float) -> float:
    """Where a payoff lies along its bar, from 0 to 1."""
    position = (payoff - _MIN_BAR_PAYOFF) / (_MAX_BAR_PAYOFF - _MIN_BAR_PAYOFF)
    return min(max(position, 0), 1)
