"""A room's paths in the road picture, for the projector and the phones alike."""

import html
import math
from collections.abc import Sequence

import numpy as np

from poicore.classroom.instructions import instructions
from poicore.classroom.payoffs import Seating, score_seating
from poicore.formatting import join_with_and, number, percent
from poicore.mechanisms.base import Mechanism
from poicore.scenario import Scenario
from poicore.scoring import Score
from poicore.ui.pictures.roads import RoadColumn, roads_html

MAX_CARS = 32  # on one road
MAX_CARS_ON_PHONE = 12


def illustrated_instructions(scenario: Scenario, rule: Mechanism) -> str:
    """The picture of the empty roads, with the game's instructions listed below it."""
    items = "".join(f"<li>{html.escape(line)}</li>" for line in instructions(rule, scenario))
    return f"{empty_roads(scenario)}<ul>{items}</ul>"


def empty_roads(scenario: Scenario) -> str:
    """The roads before anyone has driven: what each has to find, and what its trip costs."""
    nobody = [0] * len(scenario.paths)
    notes = None  # two curved roads say this by themselves
    if len(scenario.paths) > 2:
        notes = [f"It has {number(path.pois)} PoIs to find." for path in scenario.paths]
    column = RoadColumn(flow=nobody, drivers=nobody, notes=notes)
    return roads_html(scenario, [column], saveable=False)


def driven_roads(
    scenario: Scenario,
    rule: Mechanism,
    seating: Seating,
    bot_loads: Sequence[int] | None = None,
    own_path: int | None = None,
) -> str:
    """The roads after a round, with what each path's drivers found, saw, paid and earned.

    `bot_loads` says how many cars on each path are bots. With `own_path` the picture is a phone's:
    the first car there is "you", and the average earnings are left out, since it shows its own.
    """
    loads = np.sum(seating, axis=0).tolist()
    score = score_seating(rule, np.array(seating))
    is_projected = own_path is None
    drivers_per_car = math.ceil(max(loads) / (MAX_CARS if is_projected else MAX_CARS_ON_PHONE))
    notes = [_describe_path(score, j, with_earnings=is_projected) for j in range(len(loads))]
    if len(notes) == 2:  # both are written between the two roads
        notes = [f"↑ {notes[0]}", f"↓ {notes[1]}"]
    column = RoadColumn(
        flow=score.flow[0],
        access=score.access[0],
        charge=score.charge[0],
        drivers=loads,
        cars=[math.ceil(load / drivers_per_car) for load in loads],
        bots=bot_loads,
        you=own_path,
        notes=notes,
    )
    captions = []
    if is_projected:
        captions.append("Earnings are for the average driver on a path, after all costs.")
    if drivers_per_car > 1:
        captions.append(f"A car stands for up to {drivers_per_car} drivers.")
    return roads_html(scenario, [column], saveable=is_projected, caption=" ".join(captions))


def _describe_path(score: Score, path: int, with_earnings: bool) -> str:
    """Say what this path's drivers saw, paid and earned. Types differ, so earnings are averaged."""
    flow_by_type = score.flow_by_type[0, :, path]
    if not flow_by_type.any():
        return "Nobody drove here."
    access = percent(score.access[0, path])
    charge = score.charge[0, path]
    moves_money = number(charge) != "0"
    phrases = []
    if access != "100%":
        phrases.append(f"saw {access} of all PoIs found")
    elif not moves_money:
        phrases.append("saw all PoIs found")
    if moves_money:
        action = "paid a charge" if charge > 0 else "got a reward"
        phrases.append(f"{action} of {number(abs(charge))}")
    if with_earnings:
        earned = np.average(score.payoff[0, :, path], weights=flow_by_type)
        phrases.append(f"earned {number(earned)}{' in all' if moves_money else ''}")
    return f"Drivers here {join_with_and(phrases)}."
