"""The two roads as frames for browser/scene.js, which does no mathematics of its own."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from poicore.formatting import number, percent
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson import predictions
from poicore.studies.lesson.class_game import (
    SplitOutcome,
    best_welfare,
    class_game,
    moments,
    resting_place,
    tastes,
)
from poicore.ui import browser
from poicore.ui.palette import mechanism_colour, path_colours

POIS_AN_ICON = 100
CARS = 20
WIDEST_GAP = 700  # between the two payoffs; beyond it the curve leaves its plot
LONGEST_BAR, SHORTEST_BAR = 2900, -500  # payoffs beyond these run off the end


def _amount(value: float) -> str:
    return number(round(value)) if math.isfinite(value) else "a fortune"


def _sum(moment: SplitOutcome, j: int) -> str:
    """A payoff, taken apart in whole numbers that add up, or are marked as rounded."""
    worth = round(moment.utility[j])
    terms = {
        "withheld": (moment.access[j] - 1) * moment.utility[j],
        "fuel": -moment.cost[j],
        "charge" if moment.charge[j] > 0 else "reward": -moment.charge[j],
    }
    terms = {label: float(np.round(value)) for label, value in terms.items() if abs(value) >= 0.5}
    rounding = 0.0
    if math.isfinite(moment.payoff[j]):
        rounding = round(moment.payoff[j]) - worth - sum(terms.values())
    if "withheld" in terms:  # it is printed nowhere else, so it can take up the rounding
        terms["withheld"] += rounding
    about = "≈ " if rounding and "withheld" not in terms else ""
    rest = (
        f" {'+' if v > 0 else '−'} {_amount(abs(v))} {label}" for label, v in terms.items() if v
    )
    return f"{about}{_amount(worth)} from PoIs{''.join(rest)}"


def _place(payoff: float) -> float:
    return round(min(max((payoff - SHORTEST_BAR) / (LONGEST_BAR - SHORTEST_BAR), 0), 1), 4)


def _your_worth(moment: SplitOutcome, tense: str) -> str:
    """How the PoIs found become your payoff, as the heading of the two bars."""
    you = class_game().type_names[moment.you].removesuffix("s")
    counts = [round(found) for found in moment.gathered]
    worths = tastes(moment.you)
    products = [f"{number(w)} × {number(n)}" for w, n in zip(worths, counts, strict=True)]
    total = round(float(np.dot(worths, moment.gathered)))
    equals = "=" if round(float(np.dot(worths, counts))) == total else "≈"
    return (
        f"To you, a {you}, these PoIs are worth {' + '.join(products)} {equals} {number(total)}. "
        f"You {tense}:"
    )


def _frame(moment: SplitOutcome, cars: int, with_totals: bool = True) -> dict[str, Any]:
    flows, best = (moment.flow, 1 - moment.flow), best_welfare()
    on_sunset = round(cars * moment.flow)
    paying = [j for j in (0, 1) if moment.charge[j] >= 0.5 and 0 < moment.flow < 1]
    totals = f"Welfare, for the average driver: <b>{_amount(moment.welfare)}</b>"
    if moment.hidden > 1e-9:
        totals += (
            f" = <b>{_amount(moment.delivered)}</b> delivered + "
            f"{_amount(round(moment.welfare) - round(moment.delivered))} withheld"
        )
    return {
        "share": percent(moment.flow),
        "roads": [
            {
                "cars": (on_sunset, cars - on_sunset)[j],
                "lit": (lit := round(moment.gathered[j] / POIS_AN_ICON)),
                "hidden": round(lit * moment.hidden),
                "note": f"{percent(flows[j])} of drivers find {_amount(moment.gathered[j])} PoIs",
                "payoff": _amount(moment.payoff[j]),
                "sum": _sum(moment, j),
                "bar": _place(moment.payoff[j]),
                "unseen": _place(moment.payoff[j] + (1 - moment.access[j]) * moment.utility[j]),
            }
            for j in (0, 1)
        ],
        "money": {
            "from": paying[0],
            "coins": 1 + round(5 * min(flows[paying[0]] * moment.charge[paying[0]] / 300, 1)),
            "words": [
                f"{name} {'pays' if charge > 0 else 'gets'} {_amount(abs(charge))} each"
                for name, charge in zip(("Sunset", "Wilshire"), moment.charge, strict=True)
            ],
        }
        if paying
        else None,
        "you": _your_worth(moment, "would earn"),
        "totals": totals if with_totals else "",
        "drift": moment.drift,
        "meter": [round(max(value, 0) / best, 4) for value in (moment.delivered, moment.welfare)],
    }


def _stage(frames: list[dict[str, Any]], with_payoffs: bool, **more: Any) -> dict[str, Any]:
    game = class_game()
    roads = [
        {"name": path.name, "colour": colour, "icons": round(path.pois / POIS_AN_ICON)}
        for path, colour in zip(game.paths, path_colours(game), strict=True)
    ]
    return {"roads": roads, "frames": frames, "you": with_payoffs, "zero": _place(0), **more}


def step_curve(step: predictions.Step, path: Sequence[SplitOutcome]) -> dict[str, Any]:
    """Heights from 0 to 1 over the slider's track, and the points that the answer is about."""
    colours = path_colours(class_game())
    own = mechanism_colour(step.mechanism)
    title, series = {
        "gathered": (
            "PoIs found on each path",
            [(colours[j], [m.gathered[j] for m in path]) for j in (0, 1)],
        ),
        "welfare": (
            "Welfare, and below it what is delivered" if step.mechanism == "air" else "Welfare",
            [("#808080", [m.welfare for m in path]), (own, [m.delivered for m in path])][
                : 1 + (step.mechanism == "air")
            ],
        ),
        "gain": (
            "How much more you earn on Sunset",
            [(own, [float(np.clip(m.gain, -9 * WIDEST_GAP, 9 * WIDEST_GAP)) for m in path])],
        ),
    }[step.curve]
    values = [value for _, heights in series for value in heights]
    low, high = min(0, *values), max(200, *values)
    if step.curve == "gain":
        low, high = max(low, -WIDEST_GAP), min(high, WIDEST_GAP)
        marks = [(at, "equilibrium") for at, moment in enumerate(path) if moment.settled]
        marks = [
            (at, percent(path[at].flow) + f" {label}" * (len(marks) == 1)) for at, label in marks
        ]
    elif step.curve == "gathered":
        marks = [(at, number(series[0][1][at])) for at in (step.start, step.end)]
    else:
        label = "equilibrium" if step.goal is None else "optimum"
        marks = [(step.end, f"{percent(path[step.end].flow)} {label}")]

    def scaled(heights: Sequence[float]) -> list[float]:
        return [round((height - low) / (high - low), 4) for height in heights]

    return {
        "title": title,
        "zero": scaled([0])[0],
        "lines": [{"colour": colour, "heights": scaled(heights)} for colour, heights in series],
        "marks": marks,
    }


@cache
def step_data(key: str, revealed: bool) -> dict[str, Any]:
    step = predictions.steps()[key]
    with_totals = step.totals == "always" or (step.totals == "revealed" and revealed)
    return _stage(
        [_frame(moment, CARS, with_totals) for moment in step.moments],
        step.payoffs,
        step=key,
        start=step.start,
        end=step.end if revealed else None,
        curve=step_curve(step, step.moments) if revealed else None,
    )


def delivered_curve(path: Sequence[SplitOutcome], mark: float, mark_name: str) -> dict[str, Any]:
    """The share delivered at each split, with every equilibrium, and a mark to beat."""
    shares = [moment.delivered / best_welfare() for moment in path]
    settled = [at for at, moment in enumerate(path) if moment.settled]
    worst = min(settled, key=shares.__getitem__)
    marks = [(worst, "worst" if len(settled) > 1 else "equilibrium")]
    marks += [(at, "") for at in settled if at != worst]
    dots = "Every split is an equilibrium." if len(settled) == len(path) else "Dots are equilibria."
    line = {
        "colour": mechanism_colour(RuleSettings().name),
        "heights": [round(max(share, 0), 3) for share in shares],
    }
    return {
        "title": f"Delivered at each split, against {mark_name}. {dots}",
        "zero": round(mark, 3),
        "lines": [line],
        "marks": marks,
    }


def preview(
    path: Sequence[SplitOutcome], at: int, curve: dict[str, Any] | None = None
) -> dict[str, Any]:
    """One split and its curve, which stand in for a whole scene while a rule's slider is held."""
    return {"frame": _frame(path[at], CARS), "at": at, "curve": curve}


def tuned(path: Sequence[SplitOutcome], shown: dict[str, Any], setting: str) -> dict[str, Any]:
    """The parts of a scene that depend on a rule's setting. It opens on the preview `shown`."""
    return {
        "frames": [_frame(moment, CARS) for moment in path],
        "setting": setting,
        "start": shown["at"],
        "end": shown["at"] if shown["curve"] else None,
        "curve": shown["curve"],
    }


def challenge_data(
    key: str, path: Sequence[SplitOutcome], shown: dict[str, Any], setting: str
) -> dict[str, Any]:
    """The scene of a challenge, under the student's rule."""
    return _stage([], True, step=key, tuner=key) | tuned(path, shown, setting)


def at_rest(name: str) -> dict[str, Any]:
    """A still scene of the class game, where drivers settle under a mechanism."""
    path = moments(name)
    frame = _frame(path[resting_place(path, len(path) // 2)], CARS)
    return _stage([frame], False, step=f"{name} at rest", start=0)


def draw(data: dict[str, Any]) -> None:
    """Put a scene on the page."""
    browser.mount("scene", data, "scene")


def draw_day(moment: SplitOutcome, choice: int | None, seats: int) -> None:
    tense = "would earn" if choice is None else "earned, or would have earned"
    frame = _frame(moment, seats, with_totals=False)
    frame["you"] = _your_worth(moment, tense)
    # One driver in twelve changes what is found, so the other path's worth is not the heading's.
    other = frame["roads"][0 if choice is None else 1 - choice]
    other["sum"] = other["sum"].replace("from PoIs", "from PoIs, with you there")
    draw(_stage([frame], True, step="play", start=0, mine=choice))
