"""The predictions that the lesson asks for: their set-up, their right answers, and their numbers.

The text is in data/lesson.toml, with blanks in braces. A "fact" is the text for one blank.
"""

import tomllib
from bisect import bisect
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np

from poicore.files.folders import SHIPPED_DATA
from poicore.formatting import number, percent
from poicore.mechanisms import DEFAULT_MECHANISMS, mechanism
from poicore.sandbox.presets import los_angeles
from poicore.studies.comparison import compare
from poicore.studies.lesson.challenges import TARGET_SHARE
from poicore.studies.lesson.class_game import (
    DINER,
    SUNSET,
    TOURIST,
    SplitOutcome,
    class_game,
    tastes,
)
from poicore.studies.lesson.every_split import (
    best_split,
    no_mech_equilibrium,
    outcomes_under,
    resting_split,
)
from poicore.studies.mechanisms import asp_payments
from poicore.studies.mechanisms.air_rounds import AirRounds, solve_air_rounds

SIX_PATHS_STEP = "six"  # the one prediction that is not on the class game

# A question's three choices are in rising order, and two borders lie between them. So `bisect`
# turns a computed value into the index of the right choice.
_FLOW_BORDERS = (0.1, 0.6)  # nobody, about a third, most
_OPTIMAL_FLOW_BORDERS = (0.6, 0.99)  # half or fewer, most but not all, everyone
_DOUBLING_BORDERS = (1.99, 2.01)  # less than twice, exactly twice, more than twice as many
_TIMES_NO_MECH_BORDERS = (1, 2)  # less, a little more, about three times as much


@dataclass(frozen=True)
class PredictionStep:
    """The set-up of one prediction on the class game. A split is a per cent on Sunset."""

    mechanism: str
    start_split: int  # the split that is shown with the question
    curve: Literal["gathered", "welfare", "gain"]  # what the answer plots against the split
    shows_payoffs: bool = True  # and lets drivers switch by them
    diners_only: bool = False
    shows_welfare: Literal["never", "revealed", "always"] = "always"
    answer_split: int | None = None  # the answer's split, if it is not where drivers come to rest

    @property
    def outcomes(self) -> tuple[SplitOutcome, ...]:
        """The outcome at every split under this step's mechanism."""
        return outcomes_under(self.mechanism, self.diners_only)

    @property
    def end(self) -> int:
        """The split that is shown with the answer."""
        if self.answer_split is not None:
            return self.answer_split
        return resting_split(self.outcomes, self.start_split)

    @property
    def end_outcome(self) -> SplitOutcome:
        """The outcome that is shown with the answer."""
        return self.outcomes[self.end]


@dataclass(frozen=True)
class Answer:
    """The computed answer to one prediction."""

    choice: int  # the index of the right one among the question's choices
    facts: dict[str, str]  # for the blanks in the explanation


@cache
def prediction_steps() -> dict[str, PredictionStep]:
    """The set-up of each prediction on the class game, by its key in data/lesson.toml."""
    air_step = PredictionStep("air", start_split=10, curve="gain", shows_welfare="never")
    return {
        "overlap": PredictionStep(
            "none",
            start_split=50,
            curve="gathered",
            shows_payoffs=False,
            shows_welfare="never",
            answer_split=100,
        ),
        "selfish": PredictionStep("none", start_split=50, curve="gain", shows_welfare="never"),
        "optimum": PredictionStep(
            "none", start_split=20, curve="welfare", shows_payoffs=False, answer_split=best_split()
        ),
        "air": air_step,
        "price": PredictionStep(
            "air",
            start_split=air_step.end,
            curve="welfare",
            shows_payoffs=False,
            shows_welfare="revealed",
        ),
        "asp": PredictionStep("asp", start_split=35, curve="gain"),
        "basins": PredictionStep("air", start_split=4, curve="gain", diners_only=True),
    }


@cache
def lesson_text() -> dict[str, Any]:
    """The tables of data/lesson.toml, by step key, with their blanks unfilled."""
    return tomllib.loads((SHIPPED_DATA / "lesson.toml").read_text(encoding="utf-8"))


def fill_blanks(text: str) -> str:
    """Fill the blanks in a text that is shown before any answer, such as a question."""
    return text.format(**_given_facts())


@cache
def asp_charge() -> float:
    """The charge τ that the paper's ASP sets in the class game."""
    return asp_payments.solve_with_paper_thresholds(class_game()).tau


@cache
def six_path_rounds() -> AirRounds:
    """AIR's rounds on the six paths of Los Angeles."""
    rounds = solve_air_rounds(los_angeles())
    assert rounds is not None
    return rounds


@cache
def recap_rows() -> list[list[str]]:
    """Each mechanism's label, with the shares it delivers in the class game and in Los Angeles."""
    names = [*DEFAULT_MECHANISMS, "marginal-pay"]
    comparisons = compare([class_game(), los_angeles()], names)
    rows = []
    for name in names:
        row = [mechanism(name).label]
        for comparison in comparisons:
            share = comparison.ratio_of(comparison.outcomes[name].delivered)
            row.append(percent(share))
        rows.append(row)
    return rows


@cache
def answer(key: str) -> Answer:
    """The right choice for the prediction with this key, and the facts that explain it."""
    if key == SIX_PATHS_STEP:
        return _six_paths_answer()
    step = prediction_steps()[key]
    end = step.end_outcome
    facts = _given_facts() | _outcome_facts(end)

    match key:
        case "overlap":
            found_by_half = step.outcomes[step.start_split].gathered[SUNSET]
            found_by_everyone = end.gathered[SUNSET]
            facts["half"] = number(found_by_half)
            facts["everyone"] = number(found_by_everyone)
            choice = bisect(_DOUBLING_BORDERS, found_by_everyone / found_by_half)
        case "optimum":
            choice = bisect(_OPTIMAL_FLOW_BORDERS, end.flow)
        case "price":
            choice = bisect(_TIMES_NO_MECH_BORDERS, end.delivered / no_mech_equilibrium().delivered)
        case "basins":
            equilibria = [outcome for outcome in step.outcomes if outcome.is_equilibrium]
            _, tipping_point, highest = equilibria
            facts["tipping"] = percent(tipping_point.flow)
            facts["high"] = percent(highest.flow)
            choice = bisect(_FLOW_BORDERS, end.flow)
        case _:
            choice = bisect(_FLOW_BORDERS, end.flow)
    return Answer(choice, facts)


def _six_paths_answer() -> Answer:
    """How AIR compares with No-Mech in Los Angeles."""
    comparison = compare([los_angeles()], ["none", "air"])[0]
    air = comparison.outcomes["air"]
    no_mech = comparison.outcomes["none"]
    first_round_path = six_path_rounds().rounds[0].path
    air_on_two_paths = prediction_steps()["price"].end_outcome
    facts = {
        "first": comparison.scenario.path_names[first_round_path],
        "flow": percent(air.flow[first_round_path]),
        "seen": percent(comparison.mean_access("air")),
        "seen_on_two": percent(1 - air_on_two_paths.withheld_share),
        "welfare": percent(comparison.ratio_of(air.welfare)),
        "kept": percent(comparison.ratio_of(air.delivered)),
        "alone": percent(comparison.ratio_of(no_mech.delivered)),
    }
    choice = bisect(_TIMES_NO_MECH_BORDERS, air.delivered / no_mech.delivered)
    return Answer(choice, facts)


@cache
def _given_facts() -> dict[str, str]:
    """The facts that any step may state before its answer."""
    scenario = class_game()
    return {
        "cost": number(scenario.paths[SUNSET].cost),
        "drivers": number(scenario.utility.parameter),
        "tau": number(asp_charge()),
        "mark": percent(TARGET_SHARE),
        "tourist": _describe_tastes(TOURIST),
        "diner": _describe_tastes(DINER),
        "selfish": number(no_mech_equilibrium().welfare),
        "start": percent(prediction_steps()["basins"].start_split / 100),
    }


def _outcome_facts(outcome: SplitOutcome) -> dict[str, str]:
    """The facts about the outcome that a step's answer shows."""
    optimum = outcomes_under("none")[best_split()]
    return {
        "flow": percent(outcome.flow),
        "welfare": number(outcome.welfare),
        "delivered": number(outcome.delivered),
        "tourists_earn": number(_mean_payoff(outcome, TOURIST)),
        "diners_earn": number(_mean_payoff(outcome, DINER)),
        "kept": percent(outcome.delivered / optimum.welfare),
    }


def _describe_tastes(driver_type: int) -> str:
    """What a PoI is worth to a type, as in "0.6 on Sunset and 0.4 on Wilshire"."""
    on_sunset, on_wilshire = tastes(driver_type)
    return f"{number(on_sunset)} on Sunset and {number(on_wilshire)} on Wilshire"


def _mean_payoff(outcome: SplitOutcome, driver_type: int) -> float:
    """What a type earns on average, if nothing is withheld and both types are split alike."""
    utility = np.dot(tastes(driver_type), outcome.gathered)
    mean_cost = outcome.flow * outcome.cost[SUNSET]  # Wilshire is free
    return utility - mean_cost
