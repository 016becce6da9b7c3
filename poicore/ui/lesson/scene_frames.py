"""Make the frames of the lesson's scene: all that browser/scene.js shows at each split."""

from typing import Any

from poicore.formatting import percent
from poicore.studies.lesson.class_game import SUNSET, WILSHIRE, SplitOutcome, best_welfare
from poicore.ui.lesson.payoff_text import (
    MIN_PRINTED_AMOUNT,
    format_amount,
    payoff_breakdown,
    payoff_heading,
)

POIS_PER_ICON = 100
_TOWN_CARS = 20  # stand for all the town's drivers
_MIN_BAR_PAYOFF = -500  # payoffs beyond these two run off the ends of their bar
_MAX_BAR_PAYOFF = 2900
_MAX_EXTRA_COINS = 5  # beyond the one that any payment gets
_TAKINGS_FOR_ALL_COINS = 300  # per driver in town
_NEGLIGIBLE_SHARE = 1e-9


def split_frame(
    outcome: SplitOutcome, car_count: int = _TOWN_CARS, shows_welfare: bool = True
) -> dict[str, Any]:
    """The frame for one outcome, with `car_count` cars on the two roads together."""
    sunset_cars = round(car_count * outcome.flow)
    return {
        "share": percent(outcome.flow),
        "roads": [
            _road(outcome, SUNSET, car_count=sunset_cars),
            _road(outcome, WILSHIRE, car_count=car_count - sunset_cars),
        ],
        "money": _money(outcome),
        "you": payoff_heading(outcome, verb="would earn"),
        "totals": _welfare_html(outcome) if shows_welfare else "",
        "drift": outcome.drift,
        "meter": [_meter_position(outcome.delivered), _meter_position(outcome.welfare)],
    }


def day_frame(outcome: SplitOutcome, your_path: int | None, seat_count: int) -> dict[str, Any]:
    """The frame for a day among the bots, with a car for each seat.

    `your_path` is None until you have played a day.
    """
    frame = split_frame(outcome, car_count=seat_count, shows_welfare=False)
    if your_path is None:
        other_path = SUNSET  # day 0 has you on Wilshire
    else:
        other_path = 1 - your_path
        frame["you"] = payoff_heading(outcome, verb="earned, or would have earned")
    # One driver in twelve changes what is found, so the other path's worth is not the heading's.
    other_road = frame["roads"][other_path]
    other_road["sum"] = other_road["sum"].replace("from PoIs", "from PoIs, with you there")
    return frame


def bar_position(payoff: float) -> float:
    """Where a payoff lies along its bar, from 0 to 1."""
    position = (payoff - _MIN_BAR_PAYOFF) / (_MAX_BAR_PAYOFF - _MIN_BAR_PAYOFF)
    return round(min(max(position, 0), 1), 4)


def _meter_position(welfare: float) -> float:
    """Where an amount of welfare lies along the meter, on which the optimum is 1."""
    return round(max(welfare, 0) / best_welfare(), 4)


def _road(outcome: SplitOutcome, j: int, car_count: int) -> dict[str, Any]:
    """Path j's part of a frame: its cars, its icons of PoIs, and the bar of your payoff on it."""
    found_icons = round(outcome.gathered[j] / POIS_PER_ICON)
    drivers = percent(outcome.flow_by_path[j])
    payoff = outcome.payoff[j]
    withheld_from_you = (1 - outcome.access[j]) * outcome.utility[j]
    return {
        "cars": car_count,
        "lit": found_icons,
        "hidden": round(found_icons * outcome.withheld_share),
        "note": f"{drivers} of drivers find {format_amount(outcome.gathered[j])} PoIs",
        "payoff": format_amount(payoff),
        "sum": payoff_breakdown(outcome, j),
        "bar": bar_position(payoff),
        "unseen": bar_position(payoff + withheld_from_you),
    }


def _money(outcome: SplitOutcome) -> dict[str, Any] | None:
    """The coins that pass from one road to the other, and their captions; None if none do."""
    charged_paths = [j for j in (SUNSET, WILSHIRE) if outcome.charge[j] >= MIN_PRINTED_AMOUNT]
    both_in_use = 0 < outcome.flow < 1
    if not charged_paths or not both_in_use:
        return None
    paying_path = charged_paths[0]
    takings = outcome.flow_by_path[paying_path] * outcome.charge[paying_path]
    extra_coins = round(_MAX_EXTRA_COINS * min(takings / _TAKINGS_FOR_ALL_COINS, 1))

    captions = []
    for name, charge in zip(("Sunset", "Wilshire"), outcome.charge, strict=True):
        verb = "pays" if charge > 0 else "gets"
        captions.append(f"{name} {verb} {format_amount(abs(charge))} each")
    return {"from": paying_path, "coins": 1 + extra_coins, "words": captions}


def _welfare_html(outcome: SplitOutcome) -> str:
    """The line that states welfare and, if any is withheld, how much of it is delivered."""
    text = f"Welfare, for the average driver: <b>{format_amount(outcome.welfare)}</b>"
    if outcome.withheld_share > _NEGLIGIBLE_SHARE:
        # Rounded first, so that the printed numbers add up.
        withheld = round(outcome.welfare) - round(outcome.delivered)
        text += (
            f" = <b>{format_amount(outcome.delivered)}</b> delivered + "
            f"{format_amount(withheld)} withheld"
        )
    return text
