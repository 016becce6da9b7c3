"""The lesson's steps and answers. Its words are in data/lesson.toml."""

import tomllib
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np

from poicore.files.locations import DATA
from poicore.formatting import number, percent
from poicore.mechanisms import DEFAULT_MECHANISMS, mechanism
from poicore.sandbox.presets import los_angeles
from poicore.studies.comparison import compare
from poicore.studies.lesson.challenges import HIGH_MARK
from poicore.studies.lesson.class_game import (
    DINER,
    TOURIST,
    SplitOutcome,
    best_split,
    class_game,
    moments,
    resting_place,
    tastes,
)
from poicore.studies.mechanisms import asp_payments
from poicore.studies.mechanisms.air_rounds import AirRounds, solve_air_rounds

_HOW_MANY = (0.1, 0.6)  # the borders between nobody, about a third, and most
_AGAINST_NO_MECH = (1, 2)  # between less, a little more, and about three times as much
SIX_PATHS = "six"  # the one prediction that is not on the class game


@dataclass(frozen=True)
class Step:
    """Splits are positions in `moments`: per cent on Sunset."""

    mechanism: str
    start: int
    curve: Literal["gathered", "welfare", "gain"]  # what the answer plots against the split
    payoffs: bool = True  # whether the roads' payoffs are shown, and drivers switch by them
    diners_only: bool = False
    totals: Literal["never", "revealed", "always"] = "always"  # when welfare is shown
    goal: int | None = None  # the answer's split, if it is not where drivers come to rest

    @property
    def moments(self) -> tuple[SplitOutcome, ...]:
        return moments(self.mechanism, self.diners_only)

    @property
    def end(self) -> int:
        return resting_place(self.moments, self.start) if self.goal is None else self.goal


@dataclass(frozen=True)
class Answer:
    choice: int  # the position of the right prediction
    facts: dict[str, str]  # for the blanks in the explanation


@cache
def steps() -> dict[str, Step]:
    return {
        "overlap": Step("none", 50, "gathered", payoffs=False, totals="never", goal=100),
        "selfish": Step("none", 50, "gain", totals="never"),
        "optimum": Step("none", 20, "welfare", payoffs=False, goal=round(100 * best_split())),
        "air": Step("air", 10, "gain", totals="never"),
        "price": Step(
            "air", resting_place(moments("air"), 10), "welfare", payoffs=False, totals="revealed"
        ),
        "asp": Step("asp", 35, "gain"),
        "basins": Step("air", 4, "gain", diners_only=True),
    }


@cache
def words() -> dict[str, Any]:
    return tomllib.loads((DATA / "lesson.toml").read_text(encoding="utf-8"))


@cache
def asp_charge() -> float:
    """The charge τ that the paper's ASP sets in the class game."""
    return asp_payments.by_theorem(class_game()).tau


@cache
def givens() -> dict[str, str]:
    """The numbers that a step may state before its answer."""
    game = class_game()
    return {
        "cost": number(game.paths[0].cost),
        "drivers": number(game.utility.parameter),
        "tau": number(asp_charge()),
        "mark": percent(HIGH_MARK),
        "tourist": _worth(TOURIST),
        "diner": _worth(DINER),
        "selfish": number(moments("none")[0].welfare),
        "start": percent(steps()["basins"].start / 100),
    }


def _worth(kind: int) -> str:
    on_sunset, on_wilshire = tastes(kind)
    return f"{number(on_sunset)} on Sunset and {number(on_wilshire)} on Wilshire"


def _earned(moment: SplitOutcome, kind: int) -> str:
    """By the average driver of a type, with nothing withheld and the types spread alike."""
    utility = np.dot(tastes(kind), moment.gathered)
    return number(utility - moment.flow * moment.cost[0])


@cache
def six_paths() -> AirRounds:
    """AIR's rounds on the six paths of Los Angeles."""
    rounds = solve_air_rounds(los_angeles())
    assert rounds is not None
    return rounds


def _six_paths_answer() -> Answer:
    city = compare([los_angeles()], ["none", "air"])[0]
    air = city.outcomes["air"]
    alone = city.outcomes["none"]
    first = six_paths().rounds[0].path
    facts = {
        "first": city.scenario.path_names[first],
        "flow": percent(air.flow[first]),
        "seen": percent(city.mean_access("air")),
        "seen_on_two": percent(1 - steps()["price"].moments[steps()["price"].end].hidden),
        "welfare": percent(city.ratio_of(air.welfare)),
        "kept": percent(city.ratio_of(air.delivered)),
        "alone": percent(city.ratio_of(alone.delivered)),
    }
    return Answer(bisect(_AGAINST_NO_MECH, air.delivered / alone.delivered), facts)


@cache
def recap() -> list[list[str]]:
    """Each mechanism's label, and what it delivers in the class game and in Los Angeles."""
    names = [*DEFAULT_MECHANISMS, "marginal-pay"]
    games = compare([class_game(), los_angeles()], names)
    return [
        [mechanism(name).label, *(percent(g.ratio_of(g.outcomes[name].delivered)) for g in games)]
        for name in names
    ]


@cache
def answer(key: str) -> Answer:
    if key == SIX_PATHS:
        return _six_paths_answer()
    step, free = steps()[key], moments("none")
    end, best = step.moments[step.end], free[round(100 * best_split())]
    facts = givens() | {
        "flow": percent(end.flow),
        "welfare": number(end.welfare),
        "delivered": number(end.delivered),
        "tourists_earn": _earned(end, TOURIST),
        "diners_earn": _earned(end, DINER),
        "kept": percent(end.delivered / best.welfare),
    }

    def chosen(value: float, borders: Sequence[float], **more: str) -> Answer:
        """The predictions are in rising order, and `borders` lie between them."""
        return Answer(bisect(borders, value), facts | more)

    match key:
        case "overlap":
            half, whole = step.moments[step.start].gathered[0], end.gathered[0]
            return chosen(whole / half, (1.99, 2.01), half=number(half), everyone=number(whole))
        case "optimum":
            return chosen(end.flow, (0.6, 0.99))
        case "price":
            return chosen(end.delivered / free[0].delivered, _AGAINST_NO_MECH)
        case "basins":
            _, tipping, high = (percent(m.flow) for m in step.moments if m.settled)
            return chosen(end.flow, _HOW_MANY, tipping=tipping, high=high)
    return chosen(end.flow, _HOW_MANY)
