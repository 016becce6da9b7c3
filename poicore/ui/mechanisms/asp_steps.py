"""ASP's story: tier one swaps the costs, and then tier two collects money and pays it out."""

from poicore.arrays import Floats
from poicore.formatting import number, percent
from poicore.results import Outcome
from poicore.studies.comparison import Comparison
from poicore.studies.mechanisms.asp_payments import Payments
from poicore.ui.mechanisms import common_steps, scoreboard
from poicore.ui.mechanisms.step_through import Paths, Step
from poicore.ui.pictures.roads import Picture, RoadColumn

_NOT_MOVED = "In the picture, the drivers have not moved yet."


def asp_steps(payments: Payments, outcome: Outcome, comparison: Comparison) -> list[Step]:
    """Every step, up to `outcome`, the typical equilibrium. The comparison has No-Mech."""
    paths = Paths(comparison.scenario, payments.path_order)
    flow_before = comparison.outcomes["none"].flow
    steps = [common_steps.problem_step(paths, comparison)]
    if payments.costs.any():
        if len(paths) > 2:
            steps.append(_swap_step(paths, payments, flow_before))
        steps.append(_charge_step(paths, payments, flow_before))
        steps.append(_reward_step(paths, payments, outcome))
    steps.append(_result_step(paths, payments, outcome, comparison))
    return steps


def _swap_step(paths: Paths, payments: Payments, flow: Floats) -> Step:
    paragraphs = [
        "ASP has two sets of payments, called tiers. In tier one, the paths swap their costs. The "
        "higher a path’s weight, the higher the cost that it gets."
    ]
    top_path = paths.order[0]
    if payments.first_tier.any():
        paragraphs.append(
            "To raise a path’s cost, the app charges its drivers. To lower a cost, it pays them. "
            f"{paths.name(top_path)} has the highest weight, and it now costs "
            f"<b>{number(payments.swapped_costs[top_path])}</b>."
        )
    else:
        paragraphs.append("Here the costs are in that order already, so tier one moves no money.")
    paragraphs.append(
        "Why make the best path the costliest? Because tier two will pay drivers to take the "
        f"costliest path. {_NOT_MOVED}"
    )
    picture = _costs_picture(paths, flow, payments.costs, payments.swapped_costs)
    return Step("Tier one: swap", "Tier one swaps the costs", paragraphs, picture)


def _charge_step(paths: Paths, payments: Payments, flow: Floats) -> Step:
    rewarded = _rewarded_names(paths, payments)
    first_tolled = paths.order[payments.omega]
    level = number(payments.tolled_costs[first_tolled])
    if len(paths) == 2:
        heading = "The app charges the cheaper path"
        paragraphs = [
            f"Each driver on {paths.name(first_tolled)} pays a charge of "
            f"<b>{number(payments.tau)}</b>. Drivers on {rewarded} pay nothing."
        ]
    else:
        heading = "Tier two charges the cheaper paths"
        paragraphs = [
            f"Drivers on {rewarded} pay nothing in tier two. On every other path, the app charges "
            f"whatever brings the cost up to <b>{level}</b>. So no path is cheaper than that."
        ]
    if payments.tolls.any():
        paragraphs.append(f"The next step pays this money out again. {_NOT_MOVED}")
    else:
        paragraphs.append("In this scenario the charge comes to 0, so the app collects nothing.")
    picture = _costs_picture(paths, flow, payments.swapped_costs, payments.tolled_costs)
    return Step(_label(paths, "collect"), heading, paragraphs, picture)


def _reward_step(paths: Paths, payments: Payments, outcome: Outcome) -> Step:
    rewarded = _rewarded_names(paths, payments)
    share = percent(outcome.flow[paths.order[: payments.omega]].sum())
    level = number(payments.tolled_costs[paths.order[payments.omega]])
    paragraphs = [
        f"The app gives all the money that it has just collected to the drivers on {rewarded}. "
        "If only a few drivers are there, each receives a lot."
    ]
    if payments.takings > 0:
        paragraphs.append(
            f"So drivers move there until every path costs the same, which is {level}. That "
            f"happens when <b>{share}</b> of all drivers take {rewarded}."
        )
        if len(paths) - payments.omega > 1:
            paragraphs.append(
                "The other drivers may take any other path. We assume that they spread evenly."
            )
    elif payments.tolls.any():
        used = [j for j in paths.order if outcome.flow[j] > 0]
        paragraphs.append(
            f"Here no path is cheaper than {paths.names(used, 'paths in use')}, even without a "
            "reward. All drivers go there, so nobody pays the charge and there is nothing to share."
        )
    else:
        paragraphs.append(
            f"Here there is no money to share, so no driver has a reason to take {rewarded}."
        )
    picture = _costs_picture(
        paths, outcome.flow, payments.swapped_costs, payments.final_costs, payments.second_tier
    )
    return Step(_label(paths, "pay out"), "The app pays the money out", paragraphs, picture)


def _label(paths: Paths, action: str) -> str:
    """The label of one of tier two's steps. With two paths there are no tiers to tell apart."""
    return action.capitalize() if len(paths) == 2 else f"Tier two: {action}"


def _rewarded_names(paths: Paths, payments: Payments) -> str:
    return paths.names(paths.order[: payments.omega], "paths with the highest weights")


def _costs_picture(
    paths: Paths, flow: Floats, before: Floats, after: Floats, charge: Floats | None = None
) -> Picture:
    """The picture with the costs `after` a payment, and a note of that payment on each path.

    `charge` is for the coins that cross between two roads.
    """
    notes = [_payment_note(old, new) for old, new in zip(before, after, strict=True)]
    return paths.picture(RoadColumn(flow, charge=charge, costs=after, notes=notes))


def _payment_note(before: float, after: float) -> str:
    """Say what a path's drivers pay or receive, and what that does to its cost."""
    payment = number(abs(after - before))
    if payment == "0":
        return f"The cost stays at {number(before)}."
    change = f"from {number(before)} to {number(after)}"
    if after > before:
        return f"A driver pays {payment}. The cost rises {change}."
    return f"A driver receives {payment}. The cost falls {change}."


def _result_step(
    paths: Paths, payments: Payments, outcome: Outcome, comparison: Comparison
) -> Step:
    if not payments.costs.any():
        opening = "All paths cost the same, so ASP has nothing to even out and moves no money."
    else:
        trip_cost = number(payments.final_costs[outcome.flow.argmax()])
        opening = (
            "The picture shows each path’s own cost again. With the payments added, every "
            f"driver’s trip costs {trip_cost}."
        )
    paragraphs = [
        opening,
        common_steps.welfare_sentence("ASP", outcome, comparison),
        f"{_balance_sentences(outcome, comparison)} "
        f"{common_steps.losers_sentence(outcome, comparison)}",
        _worst_case_sentences(payments, outcome, comparison),
    ]
    notes = None
    if payments.first_tier.any():
        tiers = zip(payments.first_tier, payments.second_tier, strict=True)
        notes = [_both_tiers_note(first, second) for first, second in tiers]
    picture = paths.picture(RoadColumn(outcome.flow, charge=outcome.charge, notes=notes))
    results = {"No-Mech": comparison.outcomes["none"], "ASP": outcome}
    table = scoreboard.table(results, comparison.optimum.welfare)
    return Step("The result", "What ASP achieves", paragraphs, picture, table)


def _both_tiers_note(first: float, second: float) -> str:
    """Add up what a path's drivers pay in the two tiers."""
    return f"A driver {_pays(first)}, then {_pays(second)}. In all: {_pays(first + second)}."


def _pays(charge: float) -> str:
    amount = number(abs(charge))
    return f"receives {amount}" if charge < 0 and amount != "0" else f"pays {amount}"


def _balance_sentences(outcome: Outcome, comparison: Comparison) -> str:
    """Say whether the app keeps money or pays some in, and what that leaves for drivers."""
    balance = comparison.zero_if_negligible(outcome.balance)
    if balance == 0:
        return "The app keeps no money, so drivers get all of that welfare."
    if balance > 0:
        cause = "Tier one collects more than it pays, and the app keeps the difference."
    else:
        cause = "Tier one pays more than it collects, and the app pays in the difference."
    drivers_get = scoreboard.amount_in_words(outcome.mean_payoff, comparison.optimum.welfare)
    return f"{cause} Drivers get <b>{drivers_get}</b>."


def _worst_case_sentences(payments: Payments, outcome: Outcome, comparison: Comparison) -> str:
    """Say that drivers could settle elsewhere. Empty if the worst welfare looks no lower."""
    worst = payments.equilibria.worst
    best_possible = comparison.optimum.welfare
    if worst is None:
        return ""
    worst_welfare = scoreboard.amount(worst.welfare, best_possible)
    if worst_welfare == scoreboard.amount(outcome.welfare, best_possible):
        return ""
    return (
        "Drivers are equally happy on several paths, so they could also settle in other ways. In "
        f"the worst of those, welfare is {worst_welfare}."
    )
