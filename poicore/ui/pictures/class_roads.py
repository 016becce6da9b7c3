"""A room's paths as a picture in HTML, for the projector and the phones alike."""

import html
import math
from collections.abc import Sequence

import numpy as np

from poicore.classroom.instructions import instructions
from poicore.classroom.payoffs import Seating, score_seating
from poicore.formatting import count_with_noun, number, unique_labels
from poicore.mechanisms.base import Mechanism
from poicore.scenario import Scenario
from poicore.ui.palette import path_colours
from poicore.ui.pictures.road_svg import MAX_CARS, Lane, road_picture_html


def illustrated_instructions(scenario: Scenario, rule: Mechanism) -> str:
    """The picture of the empty roads, with the game's instructions listed below it."""
    items = "".join(f"<li>{html.escape(line)}</li>" for line in instructions(rule, scenario))
    return f"{_empty_roads(scenario, rule)}<ul>{items}</ul>"


def _empty_roads(scenario: Scenario, rule: Mechanism) -> str:
    """The roads before anyone has driven: what each has to find, and what its trip costs."""
    path_names = unique_labels(scenario.path_names)
    colours = path_colours(scenario)
    pois = rule.games.pois[0]
    lanes = []
    for j, path in enumerate(scenario.paths):
        note = f"{number(path.pois)} PoIs, costs {number(rule.games.costs[0, j])}"
        lanes.append(Lane(path_names[j], colours[j], note, pois=pois[j] / max(pois)))
    return road_picture_html(lanes)


def seats_per_car(seating: Seating) -> int:
    """How many seats one car stands for: 1, unless the busiest road has no room for that many."""
    loads = np.sum(seating, axis=0)
    return math.ceil(loads.max() / MAX_CARS)


def driven_roads(
    scenario: Scenario,
    rule: Mechanism,
    seating: Seating,
    bot_loads: Sequence[int] | None = None,
    own_path: int | None = None,
) -> str:
    """The roads after a round, with the class's cars and the PoIs that they found.

    `bot_loads` says how many cars on each path to mark as bots. The first on `own_path` is "you".
    """
    path_names = unique_labels(scenario.path_names)
    colours = path_colours(scenario)
    loads = np.sum(seating, axis=0).tolist()
    score = score_seating(rule, np.array(seating))
    found = rule.games.gathered(score.flow)[0]
    withheld_share = 1 - score.flow[0] @ score.access[0]  # from the average seat
    pois = rule.games.pois[0]
    lanes = []
    for j, load in enumerate(loads):
        cars = ["driver"] * math.ceil(load / seats_per_car(seating))
        if bot_loads:
            first_bot = len(cars) - bot_loads[j]
            cars[first_bot:] = ["bot"] * bot_loads[j]
        if j == own_path:
            cars[0] = "you"
        relative_found = found[j] / max(pois)
        lane = Lane(
            name=path_names[j],
            colour=colours[j],
            note=f"{count_with_noun(load, 'seat')} found {number(found[j])} PoIs",
            pois=pois[j] / max(pois),
            found=relative_found,
            withheld=relative_found * withheld_share,
            cars=cars,
        )
        lanes.append(lane)
    return road_picture_html(lanes)
