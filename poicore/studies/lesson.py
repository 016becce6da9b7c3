"""The lesson's steps and answers, all on the class game. Its words are in data/lesson.toml."""

import tomllib
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from poicore.files.locations import DATA
from poicore.studies import asp
from poicore.studies.challenges import HIGH_MARK
from poicore.studies.two_roads import Moment, best_split, class_game, moments, resting_place
from poicore.wording import number, percent

_HOW_MANY = (0.1, 0.6)  # the borders between nobody, about a third, and most


@dataclass(frozen=True)
class Step:
    """Splits are positions in `moments`: per cent on Sunset."""

    mechanism: str
    start: int
    curve: Literal["gathered", "welfare", "gain"]  # what the answer plots against the split
    payoffs: bool = True  # whether the roads' payoffs are shown, and drivers switch by them
    diners_only: bool = False
    goal: int | None = None  # the answer's split, if it is not where drivers come to rest

    @property
    def moments(self) -> tuple[Moment, ...]:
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
        "overlap": Step("none", 50, "gathered", payoffs=False, goal=100),
        "selfish": Step("none", 50, "gain"),
        "optimum": Step("none", 20, "welfare", payoffs=False, goal=round(100 * best_split())),
        "air": Step("air", 10, "gain"),
        "price": Step("air", resting_place(moments("air"), 10), "welfare", payoffs=False),
        "asp": Step("asp", 35, "gain"),
        "basins": Step("air", 4, "gain", diners_only=True),
    }


@cache
def words() -> dict[str, Any]:
    return tomllib.loads((DATA / "lesson.toml").read_text(encoding="utf-8"))


@cache
def asp_charge() -> float:
    """The charge τ that the paper's ASP sets in the class game."""
    return asp.by_theorem(class_game()).tau


@cache
def givens() -> dict[str, str]:
    """The numbers that a step may state before its answer."""
    game = class_game()
    return {
        "cost": number(game.paths[0].cost),
        "drivers": number(game.utility.parameter),
        "tau": number(asp_charge()),
        "mark": percent(HIGH_MARK),
        "start": percent(steps()["basins"].start / 100),
    }


@cache
def answer(key: str) -> Answer:
    step, free = steps()[key], moments("none")
    end, best = step.moments[step.end], free[round(100 * best_split())]
    facts = givens() | {
        "flow": percent(end.flow),
        "welfare": number(end.welfare),
        "delivered": number(end.delivered),
        "kept": percent(end.delivered / best.welfare),
        "selfish": number(free[0].welfare),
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
            return chosen(end.delivered / free[0].delivered, (1, 2))
        case "basins":
            _, tipping, high = (percent(m.flow) for m in step.moments if m.settled)
            return chosen(end.flow, _HOW_MANY, tipping=tipping, high=high)
    return chosen(end.flow, _HOW_MANY)
