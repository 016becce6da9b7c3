"""The slides that bring in the equilibrium and the optimum."""

from statistics import fmean

import numpy as np

from poicore.classroom.results import MechanismAverage, is_far_from_continuum
from poicore.formatting import as_printed, join_with_and, number, percent
from poicore.ui.classroom import trend
from poicore.ui.classroom.debrief.slide import Slide, label_of
from poicore.ui.classroom.record import ClassRecord


def equilibrium_slide(record: ClassRecord) -> Slide:
    """The class's rounds beside the equilibrium for its very seats."""
    paragraphs = [
        "In an <b>equilibrium</b>, no driver can earn more by switching while the others stay. "
        "Theory expects a class to come close to an equilibrium.",
        *(_compare_with_equilibrium(record, average) for average in record.averages),
        _explain_detours(record),
        _explain_gap_to_sandbox(record),
    ]
    panel = trend.share_panel(record.room, record.rounds, record.charted_path, [trend.EQUILIBRIUM])
    picture = _chart_html(record, [panel])
    return Slide("The equilibrium: where switching stops", paragraphs, picture)


def optimum_slide(record: ClassRecord) -> Slide:
    """The class's rounds beside the flow that has the most welfare."""
    path = record.charted_path
    best_share = fmean(average.optimal_flow[path] for average in record.averages)
    best_welfare = fmean(average.optimal_welfare for average in record.averages)
    paragraphs = [
        "<b>Welfare</b> is the value of the PoIs found, minus the cost of the trips, for the "
        "average driver.",
        _contrast_welfare_with_earnings(record),
        "The <b>optimum</b> is the way of choosing paths that gives the most welfare. Here it has "
        f"<b>{percent(best_share)}</b> of the class on {record.path_names[path]}, and a welfare "
        f"of <b>{number(best_welfare)}</b>. That is the best possible.",
    ]
    no_mechanism = record.average_under("none")
    # With no mechanism nothing is hidden or kept, so the mean payoff is the welfare.
    if no_mechanism and no_mechanism.theory_mean_payoff < 0.99 * best_welfare:
        paragraphs.append(
            "At the equilibrium of No-Mech, welfare is only "
            f"{number(no_mechanism.theory_mean_payoff)}. Each driver ignores what their trip "
            "gives to the others."
        )
    panels = [
        trend.share_panel(record.room, record.rounds, path, [trend.OPTIMUM]),
        trend.welfare_panel(record.rounds),
    ]
    picture = _chart_html(record, panels)
    return Slide("The optimum: the best for the class as a whole", paragraphs, picture)


def _chart_html(record: ClassRecord, panels: list[trend.Panel]) -> str:
    """The chart, with a note if the theory differs between rounds of the same rule."""
    chart = trend.trend_svg(record.room.plan, record.rounds, panels)
    counted_rounds = [played for average in record.averages for played in average.rounds]
    if len({played.seat_count for played in counted_rounds}) == 1:
        return chart
    return f'{chart}<p class="note">The line moves when the number of drivers changes.</p>'


def _contrast_welfare_with_earnings(record: ClassRecord) -> str:
    """Name the rules under which hiding made welfare more than the earnings. Empty if none did."""
    labels = [label_of(average) for average in record.averages if number(average.hidden) != "0"]
    if not labels:
        return ""
    return (
        "Welfare includes the PoIs that the app hides, but your earnings do not. That is why the "
        f"two differ under {join_with_and(labels)}."
    )


def _compare_with_equilibrium(record: ClassRecord, average: MechanismAverage) -> str:
    path = record.charted_path
    if np.isnan(average.theory_mean_payoff):
        return (
            f"Under {label_of(average)}, some rounds have no equilibrium that we could find. "
            "A class of this size may have none."
        )
    return (
        f"Under {label_of(average)}, there is an equilibrium with "
        f"<b>{percent(average.theory_flow[path])}</b> on {record.path_names[path]}. "
        f"Your average over the rounds was <b>{percent(average.flow[path])}</b>."
    )


def _explain_detours(record: ClassRecord) -> str:
    """Say why the class beat the equilibrium of No-Mech, if costly trips were the cause."""
    average = record.average_under("none")
    if average is None or np.isnan(average.theory_mean_payoff):
        return ""
    costs = record.room.rule(1).games.costs[0]
    paid_more = average.flow @ costs > average.theory_flow @ costs
    earned_more = as_printed(average.mean_payoff) > as_printed(average.theory_mean_payoff)
    if not (paid_more and earned_more):
        return ""
    return (
        "Under No-Mech, you took costly paths more than theory expects, and the PoIs found there "
        f"helped everyone. So you earned {number(average.mean_payoff)} on average. The "
        f"equilibrium gives only {number(average.theory_mean_payoff)}."
    )


def _explain_gap_to_sandbox(record: ClassRecord) -> str:
    """Say why some of this class's equilibria are far from the Sandbox's. Empty if none is."""
    labels = [
        label_of(average)
        for average in record.averages
        if is_far_from_continuum(average.rounds[-1])
    ]
    if not labels:
        return ""
    return (
        f"The Sandbox shows another equilibrium for {join_with_and(labels)}. There, one driver is "
        "too small to change anything. In a class, each driver's choice changes what is found."
    )
