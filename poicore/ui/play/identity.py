"""Who a student is in the game, as HTML: their nickname, their type, and what they value."""

import html
from functools import lru_cache

from poicore.classroom.turn import Turn
from poicore.formatting import join_with_and, number, unique_labels
from poicore.games import Games
from poicore.scenario import Scenario


def name_html(turn: Turn) -> str:
    """A paragraph with the seat's nickname and its type."""
    return f"<p>You are <b>{turn.seat.nickname}</b>, one of {own_group(turn)}.</p>"


def values_html(turn: Turn) -> str:
    """A paragraph that says what a PoI of each path earns this seat."""
    return _values_html(turn.room.scenario, turn.seat.type_index)


def own_group(turn: Turn) -> str:
    """The drivers of the seat's type, as "the Diners", or as "the “Type 1” drivers"."""
    return _group_name(turn.room.scenario, turn.seat.type_index)


@lru_cache(maxsize=256)
def _group_name(scenario: Scenario, type_index: int) -> str:
    name = html.escape(unique_labels(scenario.type_names)[type_index])
    looks_plural = name.endswith("s")
    return f"the {name}" if looks_plural else f"the “{name}” drivers"


@lru_cache(maxsize=256)
def _values_html(scenario: Scenario, type_index: int) -> str:
    weights = Games.of(scenario).preferences[0, type_index].tolist()
    gains = [
        f"{number(weight)} for each PoI found on {html.escape(name)}"
        for weight, name in zip(weights, unique_labels(scenario.path_names), strict=True)
    ]
    return (
        f"<p>You earn {join_with_and(gains)}. It does not matter who found the PoI, or which path "
        "you took, as long as the app shows it to you.</p>"
    )
