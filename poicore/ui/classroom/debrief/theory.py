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
        "In an <b>equilibrium</b>, no driver would earn more by switching alone. Theory expects a "
        "class to end up near one.",
        *(_compare_with_equilibrium(record, average) for average in record.averages),
        _explain_detours(record),
        _explain_gap_to_sandbox(record),
    ]
    panel = trend.share_panel(record.room, record.rounds, record.charted_path, [trend.EQUILIBRIUM])
    chart = trend.trend_svg(record.room.plan, record.rounds, [panel])
    return Slide("The equilibrium: where switching stops", paragraphs, chart)


def optimum_slide(record: ClassRecord) -> Slide:
    """The class's rounds beside the flow that has the most welfare."""
    path = record.charted_path
    best_share = fmean(average.optimal_flow[path] for average in record.averages)
    best_welfare = fmean(average.optimal_welfare for average in record.averages)
    paragraphs = [
        "<b>Welfare</b> is the value of the PoIs found, minus the cost of the trips. It is counted "
        "for the average driver.",
        "The <b>optimum</b> is the way of choosing paths that gives the most welfare. Here it has "
        f"<b>{percent(best_share)}</b> of the class on {record.path_names[path]}, and a welfare "
        f"of <b>{number(best_welfare)}</b>. That is the best possible.",
    ]
    no_mechanism = record.average_under("none")
    # With no mechanism nothing is hidden or kept, so the mean payoff is the welfare.
    if no_mechanism and no_mechanism.theory_mean_payoff < 0.99 * best_welfare:
        paragraphs.append(
            "At the equilibrium of No-Mech, welfare is only "
            f"{number(no_mechanism.theory_mean_payoff)}. Drivers who choose for themselves do not "
            "count what their trips give to others."
        )
    panels = [
        trend.share_panel(record.room, record.rounds, path, [trend.OPTIMUM]),
        trend.welfare_panel(record.rounds),
    ]
    chart = trend.trend_svg(record.room.plan, record.rounds, panels)
    return Slide("The optimum: the best for the class as a whole", paragraphs, chart)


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
        f"Your average was <b>{percent(average.flow[path])}</b>."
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
        "Under No-Mech, you spent more on detours than theory expects, and everyone saw the "
        f"finds. So the average driver earned {number(average.mean_payoff)} instead of "
        f"{number(average.theory_mean_payoff)}."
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
