"""The road picture: who drives on each path, what they find, what they see and what they pay.

This module works out the numbers and the words. browser/road_picture.js draws them.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from poicore.arrays import Floats
from poicore.formatting import count_with_noun, number, percent, printable, unique_labels
from poicore.games import Games
from poicore.scenario import Scenario
from poicore.ui.browser import to_json
from poicore.ui.palette import path_colours

Numbers = Sequence[float] | Floats  # one for each path
Picture = dict[str, Any]  # all that the script is given

_CARS_IN_TOWN = 20  # on two curved roads, they stand for all the drivers
_MIN_FLOW = 5e-4  # a path with a smaller share of the drivers counts as empty
_MIN_HIDDEN = 5e-3  # a smaller share of the PoIs would be written as 0%
_MIN_CHARGE = 5e-3  # less than this is no payment

_WORDS = {
    "cost": "Cost",
    "weight": "Weight",
    "drivers": "Drivers",
    "found": "PoIs found",
    "seen": "Share seen",
    "money": "Each driver",
    "save": "Save the picture",
}
_KEY = {
    "found": "PoIs found",
    "missed": "PoIs nobody found",
    "seen": "shown to the path’s drivers",
    "hidden": "hidden from them",
    "coin": "payments",
    "you": "you",
    "bot": "a bot",
    "mark": "the best possible share of drivers",
}
# These would end the attribute that holds the picture, or be read as markup.
_JSON_ESCAPES = {"&": "\\u0026", "'": "\\u0027", "<": "\\u003c", ">": "\\u003e"}


@dataclass(frozen=True, eq=False)
class RoadColumn:
    """The paths at one flow, such as a mechanism's equilibrium or a class's round."""

    flow: Numbers  # x_j; all 0 before anyone has driven, and NaN if nothing was solved
    access: Numbers | None = None  # γ_j: the share of all PoIs found that a path's drivers see
    charge: Numbers | None = None  # t_j: what each driver pays, and negative for a reward
    title: str = ""
    subtitle: str = ""
    colour: str = ""  # of the line under the title
    cars: Sequence[int] | None = None  # to draw on each path, if not by the flow
    bots: Sequence[int] | None = None  # how many of those cars are bots
    you: int | None = None  # the path on which the first car is the visitor's own
    costs: Numbers | None = None  # to show in place of the scenario's
    notes: Sequence[str] | None = None  # in place of the words on what is seen and paid
    faded: Collection[int] = ()  # the paths to draw pale
    marks: Numbers | None = None  # the optimum's flow, to mark with a tick on each lane
    drivers: Sequence[int] | None = None  # on each path, to write in place of its share


def roads_html(
    scenario: Scenario, columns: Sequence[RoadColumn], saveable: bool = True, caption: str = ""
) -> str:
    """An element in which the browser draws these columns. `caption` is written under them."""
    return picture_html(
        road_picture(scenario, columns) | {"saveable": saveable, "caption": caption}
    )


def picture_html(picture: Picture) -> str:
    """An element in which the browser draws a `road_picture`, given `saveable` and a `caption`."""
    data = to_json(picture).decode()
    for character, code in _JSON_ESCAPES.items():
        data = data.replace(character, code)
    return f"<div class=\"road-picture\" data-roads='{data}'></div>"


def road_picture(
    scenario: Scenario, columns: Sequence[RoadColumn], game: Games | None = None
) -> Picture:
    """The picture's numbers and words. One column of two paths is curved, and the rest lanes.

    A caller that has the scenario as a `game` can spare the work of making that again.
    """
    games = game or Games.of(scenario)
    flows = np.array([column.flow for column in columns], dtype=float)
    found = games.gathered(np.fmax(flows, 0)).tolist()  # fmax turns NaN into 0
    shown_costs = games.costs[0] if columns[0].costs is None else columns[0].costs
    picture: Picture = {
        "words": _WORDS,
        "names": _path_labels(scenario.path_names),
        "colours": path_colours(scenario),
        "pois": [path.pois for path in scenario.paths],
        "costs": [number(cost) for cost in _as_list(shown_costs)],
        "weights": [percent(weight) for weight in games.weights[0].tolist()],
        "columns": [_column_data(*pair) for pair in zip(columns, found, strict=True)],
    }
    picture["curved"] = len(columns) == 1 and games.paths == 2
    if picture["curved"]:
        _add_curved_words(picture, columns[0])
    picture["key"] = _key(picture)
    return picture


@lru_cache(maxsize=32)  # every frame of a drag asks again
def _path_labels(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(printable(label) for label in unique_labels(names))


def _as_list(values: Numbers) -> list[float]:
    """Plain floats, which are far quicker to format than NumPy's."""
    return values.tolist() if isinstance(values, np.ndarray) else list(values)


def _rounded(shares: list[float]) -> list[float]:
    """Shares to three decimals, which is finer than a pixel. `round(share, 3)` is far slower."""
    return [round(1000 * share) / 1000 for share in shares]


def _column_data(column: RoadColumn, found: list[float]) -> Picture:
    """One column's lengths, and its texts under the names of their headings in `_WORDS`."""
    flow = _as_list(column.flow)
    data: Picture = {"title": column.title, "subtitle": column.subtitle, "colour": column.colour}
    if math.isnan(flow[0]):
        return data | {"subtitle": "not solved", "flow": [0] * len(flow), "texts": {}}

    texts = {
        "drivers": [_share_text(share) for share in flow],
        "found": _found_texts(found),
    }
    if column.drivers is not None:
        texts["drivers"] = [f"{count:,}" for count in column.drivers]
    data["flow"] = [share if share >= _MIN_FLOW else 0 for share in _rounded(flow)]
    data["found"] = [round(10 * count) / 10 for count in found]

    access = [1.0] if column.access is None else _as_list(column.access)
    if min(access) < 1 - _MIN_HIDDEN:
        data["seen"] = _rounded(access)
        texts["seen"] = [percent(share) for share in access]
    charges = [0.0] if column.charge is None else _as_list(column.charge)
    if max(map(abs, charges)) >= _MIN_CHARGE:
        data["pays"] = [_direction(charge) for charge in charges]
        texts["money"] = [_money_text(charge) for charge in charges]
    return data | {"texts": texts} | _optional_fields(column)


def _optional_fields(column: RoadColumn) -> Picture:
    """The fields that only some pages set."""
    fields: Picture = {}
    if column.cars is not None:
        fields["cars"] = [int(count) for count in column.cars]
    if column.bots is not None:
        fields["bots"] = [int(count) for count in column.bots]
    if column.you is not None:
        fields["you"] = int(column.you)
    if column.notes is not None:
        fields["notes"] = list(column.notes)
    if column.faded:
        fields["faded"] = [int(j) for j in column.faded]
    if column.marks is not None:
        fields["marks"] = _rounded(_as_list(column.marks))
    return fields


def _found_texts(found: list[float]) -> list[str]:
    """The PoIs found on each path. These are averages, but only tiny games show their decimals."""
    if max(found) < 10:
        return [f"{round(count, 1):g}" for count in found]
    return [f"{round(count):,}" for count in found]


def _share_text(share: float) -> str:
    """A share of the drivers. A path that a few take is not said to have 0%."""
    return "<1%" if _MIN_FLOW <= share <= 0.005 else percent(share)


def _direction(charge: float) -> int:
    """1 if drivers pay, −1 if they are paid, and 0 if no money moves."""
    if abs(charge) < _MIN_CHARGE:
        return 0
    return 1 if charge > 0 else -1


def _money_text(charge: float) -> str:
    """What a driver pays or receives. An empty path may offer its first driver all the takings."""
    if _direction(charge) == 0:
        return "pays 0"
    if math.isinf(charge):
        return "receives all"
    verb = "pays" if charge > 0 else "receives"
    return f"{verb} {number(round(abs(charge), 2))}"


def _add_curved_words(picture: Picture, column: RoadColumn) -> None:
    """Two roads have room for whole sentences. Add those, and the cars to draw."""
    data = picture["columns"][0]
    if "cars" not in data:
        data["cars"] = [_car_count(share) for share in data["flow"]]
        data["moving"] = True
    picture["facts"] = [
        f"cost {cost}, weight {weight}"
        for cost, weight in zip(picture["costs"], picture["weights"], strict=True)
    ]
    data["finds"] = [_finds_sentence(picture, column, j) for j in range(2)]
    if "notes" not in data:
        data["notes"] = [_terms_sentence(data["texts"], j) for j in range(2)]


def _car_count(share: float) -> int:
    """How many of the town's cars stand for a share. A path in use has at least one."""
    return max(round(_CARS_IN_TOWN * share), 1) if share > 0 else 0


def _finds_sentence(picture: Picture, column: RoadColumn, j: int) -> str:
    """Say who drives on path j, and how many of its PoIs they find."""
    data = picture["columns"][0]
    pois = number(picture["pois"][j])
    if not any(data["flow"]):
        return f"It has {pois} PoIs to find."
    if data["flow"][j] == 0:
        return f"Nobody drives here to find its {pois} PoIs."
    who = f"{data['texts']['drivers'][j]} of drivers find"
    if column.drivers is not None:
        verb = "finds" if column.drivers[j] == 1 else "find"
        who = f"{count_with_noun(column.drivers[j], 'driver')} {verb}"
    return f"{who} {data['texts']['found'][j]} of its {pois} PoIs."


def _terms_sentence(texts: dict[str, list[str]], j: int) -> str:
    """Say what a driver on path j sees and pays. Empty if nothing is hidden and nobody pays."""
    terms = []
    if "seen" in texts:
        terms.append(f"sees {texts['seen'][j]} of all PoIs found")
    if "money" in texts:
        terms.append(texts["money"][j])
    return f"A driver here {' and '.join(terms)}." if terms else ""


def _coins_cross(data: Picture) -> bool:
    """Whether the drivers on one of two roads pay, and those on the other are paid."""
    return all(data["flow"]) and sorted(data.get("pays", [])) == [-1, 1]


def _key(picture: Picture) -> dict[str, str]:
    """The entries of the key that this picture needs. Lanes have headings for most of them."""
    columns = picture["columns"]
    needed = {
        "found": picture["curved"] and any(columns[0]["flow"]),
        "missed": picture["curved"] and any(columns[0]["flow"]),
        "seen": picture["curved"] and "seen" in columns[0],
        "hidden": picture["curved"] and "seen" in columns[0],
        "coin": picture["curved"] and _coins_cross(columns[0]),
        "you": any("you" in column for column in columns),
        "bot": any(sum(column.get("bots", [])) > 0 for column in columns),
        "mark": any("marks" in column for column in columns),
    }
    return {name: text for name, text in _KEY.items() if needed[name]}
