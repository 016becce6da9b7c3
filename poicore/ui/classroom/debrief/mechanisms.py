"""The slides that compare the mechanisms on one scoreboard, and that offer lifted AIR."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from poicore.classroom.results import MechanismAverage, rescored
from poicore.formatting import as_printed, join_with_and, number, percent
from poicore.results import ratio
from poicore.ui.classroom.bars import Bar, Segment, bars_html
from poicore.ui.classroom.debrief.slide import Slide, label_of
from poicore.ui.classroom.record import ClassRecord
from poicore.ui.palette import NEUTRAL, mechanism_colour, mechanism_label

LIFTED_AIR = "air-lifted"
MUCH_HIDDEN = 0.2  # of the best possible welfare
MIN_GAIN_FROM_LIFTING = 0.05  # likewise


def mechanisms_slide(record: ClassRecord) -> Slide | None:
    """Each mechanism's welfare, split into what drivers got, what was hidden and what was kept.

    None if the best possible welfare is 0, since the parts are shown as shares of it.
    """
    averages = record.averages
    if any(number(average.optimal_welfare) == "0" for average in averages):
        return None
    paragraphs = [
        "A <b>mechanism</b> is a rule that gives drivers a reason to take a costly path. We judge "
        "it first by its welfare, and then by what drivers get.",
        _describe_most_welfare(averages),
        *(_describe_hiding(average) for average in averages if _hid_much(average)),
        _describe_upset(averages),
    ]
    return Slide("The mechanisms compared", paragraphs, _scoreboard_html(averages))


def lifted_air_slide(record: ClassRecord) -> Slide | None:
    """What lifted AIR would have given at AIR's own flows. None unless that is much more."""
    air = record.average_under("air")
    if air is None or not _hid_much(air) or LIFTED_AIR in record.room.plan:
        return None
    lifted = rescored(air, record.room.scenario, LIFTED_AIR)
    if _share(air, lifted.mean_payoff - air.mean_payoff) < MIN_GAIN_FROM_LIFTING:
        return None
    paragraphs = [
        "AIR draws drivers to a path by showing more PoIs there than on the other paths. The app "
        "can keep that difference, and still show everyone more.",
        "<b>Lifted AIR</b> shows every driver the same extra share of the PoIs, until the drivers "
        "on one path see everything.",
        "AIR comes from a research paper by Li and Duan. Lifted AIR goes beyond the paper.",
        f"With the same choices that you made under AIR, the average driver would have got "
        f"<b>{number(lifted.mean_payoff)}</b> instead of {number(air.mean_payoff)}.",
    ]
    picture = _scoreboard_html([air, lifted])
    return Slide("A version of AIR that hides less", paragraphs, picture, offers=LIFTED_AIR)


def _share(average: MechanismAverage, amount: float) -> float:
    """An amount as a share of the best possible welfare in these rounds."""
    return float(ratio(amount, average.optimal_welfare))


def _hid_much(average: MechanismAverage) -> bool:
    return _share(average, average.hidden) >= MUCH_HIDDEN


def _describe_most_welfare(averages: Sequence[MechanismAverage]) -> str:
    """Say which mechanisms had the most welfare, as printed."""
    shares = {label_of(average): _share(average, average.welfare) for average in averages}
    most = percent(max(shares.values()))
    winners = join_with_and([label for label, share in shares.items() if percent(share) == most])
    if len(averages) == 1:
        return f"Under {winners}, your welfare was <b>{most}</b> of the best possible."
    return f"Your welfare was highest under <b>{winners}</b>, at {most} of the best possible."


def _describe_hiding(average: MechanismAverage) -> str:
    return (
        f"{label_of(average)} reached a welfare of {percent(_share(average, average.welfare))} of "
        "the best possible. It hid many of the PoIs, so drivers got only "
        f"{percent(_share(average, average.mean_payoff))}."
    )


def _describe_upset(averages: Sequence[MechanismAverage]) -> str:
    """Name the first two mechanisms that theory ranks the other way round. Empty if none."""
    comparable = [average for average in averages if not np.isnan(average.theory_mean_payoff)]
    for winner, loser in permutations(comparable, 2):
        won_in_class = as_printed(winner.mean_payoff) > as_printed(loser.mean_payoff)
        loses_in_theory = as_printed(winner.theory_mean_payoff) < as_printed(
            loser.theory_mean_payoff
        )
        if won_in_class and loses_in_theory:
            return (
                f"Drivers got more under {label_of(winner)} than under {label_of(loser)}, but only "
                "because your class did not play the equilibria. In theory, a driver gets "
                f"{number(winner.theory_mean_payoff)} under {label_of(winner)}, and "
                f"{number(loser.theory_mean_payoff)} under {label_of(loser)}."
            )
    return ""


def _scoreboard_html(averages: Sequence[MechanismAverage]) -> str:
    """A bar for each mechanism, under one for the best possible, and a key."""
    bars = [Bar("The best possible welfare: 100%", NEUTRAL, [Segment(0, 1, "best")])]
    bars += [_scoreboard_bar(average) for average in averages]
    key = {"solid": "what drivers got"}
    if any(number(average.hidden) != "0" for average in averages):
        key["hidden"] = "hidden"
    if any(as_printed(average.balance) > 0 for average in averages):
        key["kept"] = "kept by the app"
    if any(as_printed(average.balance) < 0 for average in averages):
        key["paid"] = "paid in by the app"
    entries = "".join(f'<span><i class="{look}"></i>{words}</span>' for look, words in key.items())
    return f'{bars_html(bars)}<p class="key">{entries}</p>'


def _scoreboard_bar(average: MechanismAverage) -> Bar:
    welfare, got, hidden, balance = (
        round(_share(average, amount), 2)
        for amount in (average.welfare, average.mean_payoff, average.hidden, average.balance)
    )
    # One part takes up the rounding, so that the printed parts add up to the welfare.
    if hidden:
        hidden = welfare - got - balance
    else:
        balance = welfare - got if number(average.balance) != "0" else 0

    parts = [f"<b>{mechanism_label(average.mechanism)}: welfare {percent(welfare)}</b>"]
    if percent(hidden) != "0%":
        parts.append(f"hidden {percent(hidden)}")
    if percent(balance) != "0%":
        verb = "kept" if balance > 0 else "paid in"
        parts.append(f"{verb} by the app {percent(abs(balance))}")
    parts.append(f"drivers got {percent(got)} ({number(average.mean_payoff)} each)")
    segments = [
        Segment(0, got),
        Segment(got, got + balance, "kept" if balance > 0 else "paid"),
        Segment(got + balance, welfare, "hidden"),
    ]
    caption = " · ".join(f"<span>{part}</span>" for part in parts)
    return Bar(caption, mechanism_colour(average.mechanism), segments)
