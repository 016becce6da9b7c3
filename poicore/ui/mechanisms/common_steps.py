"""The steps and sentences that more than one of the page's stories has."""

from poicore.formatting import percent
from poicore.mechanisms import mechanism
from poicore.results import Outcome
from poicore.studies.comparison import Comparison
from poicore.ui.mechanisms import scoreboard
from poicore.ui.mechanisms.step_through import Paths, Step
from poicore.ui.palette import mechanism_colour
from poicore.ui.pictures.roads import RoadColumn

_MIN_LIFT = 0.005  # any less would be written as 0


def problem_step(paths: Paths, comparison: Comparison) -> Step:
    """The opening step: the story, and what drivers do when there is no mechanism."""
    outcome = comparison.outcomes["none"]
    used = [j for j in paths.order if outcome.flow[j] > 0]
    if len(used) == len(paths):
        choice = "Here all paths cost the same, so drivers spread over them."
    elif len(used) == 1:
        choice = f"So every driver takes the cheapest path, {paths.name(used[0])}."
    else:
        choice = f"So drivers take only the {len(used)} cheapest paths."
    welfare = scoreboard.amount_in_words(outcome.welfare, comparison.optimum.welfare)
    paragraphs = [
        "A map app shows everyone the cafés, shops and sights that any driver finds. These are "
        "points of interest (PoIs). A path’s weight says how much drivers care about its PoIs.",
        "A mechanism is a rule that gives drivers a reason to explore. With no mechanism, drivers "
        f"see all the PoIs found, whichever path they take. {choice}",
        "Welfare is the value of the PoIs found, minus the cost of the trips. "
        f"Here it is <b>{welfare}</b>.",
    ]
    picture = paths.picture(RoadColumn(outcome.flow))
    return Step("The problem", "With no mechanism, only the cost matters", paragraphs, picture)


def lifted_air_step(paths: Paths, comparison: Comparison) -> Step:
    """The step that sets lifted AIR beside AIR. The comparison must have both."""
    air = comparison.outcomes["air"]
    lifted = comparison.outcomes["air-lifted"]
    best_possible = comparison.optimum.welfare
    best_placed = paths.name(int(air.access.argmax()))
    lift = 1 - air.access.max()

    paragraphs = [
        "Lifted AIR shows every driver more. It raises the share seen on every path by the same "
        "amount. The differences between the paths stay the same, so no driver switches."
    ]
    if lift < _MIN_LIFT:
        paragraphs.append(
            f"Here there is almost nothing to add, because a driver on {best_placed} already sees "
            f"{percent(air.access.max())} of the PoIs found."
        )
    else:
        paragraphs.append(
            f"Here it adds {100 * lift:.0f} percentage points, so that a driver on "
            f"{best_placed} sees all the PoIs found."
        )
    paragraphs.append(
        "Welfare stays the same, because the same PoIs are found. Under "
        "AIR, drivers get "
        f"{scoreboard.amount_in_words(air.mean_payoff, best_possible)}. Under lifted AIR, they "
        f"get <b>{scoreboard.amount(lifted.mean_payoff, best_possible)}</b>."
    )
    picture = paths.picture(
        RoadColumn(air.flow, air.access, title="AIR", colour=mechanism_colour("air")),
        RoadColumn(
            lifted.flow, lifted.access, title="Lifted AIR", colour=mechanism_colour("air-lifted")
        ),
    )
    table = scoreboard_of(comparison, "none", "air", "air-lifted")
    heading = "Lifted AIR goes beyond the paper"
    return Step("Lifted AIR", heading, paragraphs, picture, table)


def scoreboard_of(comparison: Comparison, *names: str) -> str:
    """The scoreboard's HTML for the named mechanisms."""
    outcomes = {mechanism(name).label: comparison.outcomes[name] for name in names}
    return scoreboard.table(outcomes, comparison.optimum.welfare)


def welfare_sentence(label: str, outcome: Outcome, comparison: Comparison) -> str:
    """Say how a mechanism's welfare differs from the welfare with no mechanism."""
    best_possible = comparison.optimum.welfare
    without = comparison.outcomes["none"].welfare
    before = scoreboard.amount(without, best_possible)
    after = scoreboard.amount_in_words(outcome.welfare, best_possible)
    if before == scoreboard.amount(outcome.welfare, best_possible):
        return f"{label} leaves welfare at <b>{after}</b>."
    verb = "raises" if outcome.welfare > without else "lowers"
    return f"{label} {verb} welfare from {before} to <b>{after}</b>."


def losers_sentence(outcome: Outcome, comparison: Comparison) -> str:
    """Say that some drivers lose by taking part. Empty if none does."""
    if outcome.min_payoff >= -comparison.tolerance:
        return ""
    return "Some drivers lose, because their trip costs them more than the PoIs are worth to them."
