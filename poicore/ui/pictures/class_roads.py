"""A room's paths as a picture, for the projector and the phones alike."""

import math
from collections.abc import Sequence

import numpy as np

from poicore.classroom.payoffs import Seating, score_seating
from poicore.formatting import count_with_noun, number, unique_labels
from poicore.mechanisms.base import Mechanism
from poicore.scenario import Scenario
from poicore.ui.palette import path_colours
from poicore.ui.pictures.road_svg import MOST_CARS, Lane, road_picture


def empty_roads(scenario: Scenario, rule: Mechanism) -> str:
    """Before anyone has driven: what each path has to find, and what its trip costs."""
    names = unique_labels(scenario.path_names)
    colours = path_colours(scenario)
    pois = rule.games.pois[0]
    lanes = []
    for j, path in enumerate(scenario.paths):
        note = f"{number(path.pois)} PoIs, costs {number(rule.games.costs[0, j])}"
        lanes.append(Lane(names[j], colours[j], note, pois[j] / max(pois)))
    return road_picture(lanes)


def seats_per_car(seating: Seating) -> int:
    """More than 1 if a path has more seats than its road has room for cars."""
    return math.ceil(np.sum(seating, axis=0).max() / MOST_CARS)


def driven_roads(
    scenario: Scenario,
    rule: Mechanism,
    seating: Seating,
    bots: Sequence[int] | None = None,
    own_path: int | None = None,
) -> str:
    """After a round: the class's cars, and the PoIs that they found. `bots` counts them by path."""
    names = unique_labels(scenario.path_names)
    colours = path_colours(scenario)
    loads = np.sum(seating, axis=0).tolist()
    score = score_seating(rule, np.array(seating))
    found = rule.games.gathered(score.flow)[0]
    withheld = 1 - score.flow[0] @ score.access[0]  # from the average seat
    pois = rule.games.pois[0]
    lanes = []
    for j, load in enumerate(loads):
        cars = ["driver"] * math.ceil(load / seats_per_car(seating))
        if bots:
            cars[len(cars) - bots[j] :] = ["bot"] * bots[j]
        if j == own_path:
            cars[0] = "you"
        note = f"{count_with_noun(load, 'seat')} found {number(found[j])} PoIs"
        lit = found[j] / max(pois)
        lanes.append(
            Lane(names[j], colours[j], note, pois[j] / max(pois), lit, lit * withheld, cars)
        )
    return road_picture(lanes)
