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
from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.sandbox.presets import los_angeles
from poicore.studies.comparison import compare
from poicore.studies.lesson import challenges, six_paths
from poicore.studies.lesson.class_game import (
    DINER,
    SUNSET,
    TOURIST,
    SplitOutcome,
    class_game,
    preferences,
)
from poicore.studies.lesson.every_split import (
    EverySplit,
    best_split,
    no_mech_equilibrium,
    outcomes_under,
)
from poicore.studies.lesson.totals import Totals
from poicore.studies.mechanisms import asp_payments

# The predictions that are about Los Angeles and not the class game, each with its mechanism.
SIX_PATHS_STEPS = {"six": "air", "lift": "air-lifted", "asp-six": "asp"}
_RECAP_MECHANISMS = ("none", "air", "air-lifted", "asp", "marginal-pay")
_NEARLY_FULL_REFUND = 0.95

# A question's three choices are in rising order, and two borders lie between them. So `bisect`
# turns a computed value into the index of the right choice.
_FLOW_BORDERS = (0.1, 0.6)  # nobody, about a third, most
_OPTIMAL_FLOW_BORDERS = (0.6, 0.99)  # half or fewer, most but not all, everyone
_DOUBLING_BORDERS = (1.99, 2.01)  # less than twice, exactly twice, more than twice as many
_TIMES_NO_MECH_BORDERS = (1, 2)  # less, a little more, about three times as much
_NEARLY_OPTIMAL = 0.99  # of the best possible

# How much of the scoreboard is shown: nothing, welfare as an amount, welfare as a share of the best
# possible, or that share and its parts.
Scoreboard = Literal["none", "amount", "welfare", "parts"]


@dataclass(frozen=True)
class PredictionStep:
    """The set-up of one prediction on the class game. A split is a per cent on Sunset."""

    mechanism: str
    start_split: int  # the split that is shown with the question
    curve: Literal["gathered", "welfare", "gain"]  # what the answer plots against the split
    shows_payoffs: bool = True  # and lets drivers switch by them
    diners_only: bool = False
    scoreboards: tuple[Scoreboard, Scoreboard] = ("parts", "parts")  # before and after the answer
    answer_split: int | None = None  # the answer's split, if it is not where drivers come to rest

    @property
    def outcomes(self) -> EverySplit:
        """The outcome at every split under this step's mechanism."""
        return outcomes_under(self.mechanism, self.diners_only)

    @property
    def end(self) -> int:
        """The split that is shown with the answer."""
        if self.answer_split is not None:
            return self.answer_split
        return self.outcomes.resting_split(self.start_split)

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
    air_step = PredictionStep(
        "air", start_split=10, curve="gain", scoreboards=("welfare", "welfare")
    )
    return {
        "overlap": PredictionStep(
            "none",
            start_split=50,
            curve="gathered",
            shows_payoffs=False,
            scoreboards=("none", "none"),
            answer_split=100,
        ),
        "selfish": PredictionStep(
            "none", start_split=50, curve="gain", scoreboards=("none", "none")
        ),
        "optimum": PredictionStep(
            "none",
            start_split=20,
            curve="welfare",
            shows_payoffs=False,
            scoreboards=("amount", "amount"),
            answer_split=best_split(),
        ),
        "air": air_step,
        "price": PredictionStep(
            "air",
            start_split=air_step.end,
            curve="welfare",
            shows_payoffs=False,
            scoreboards=("welfare", "parts"),
        ),
        "asp": PredictionStep("asp", start_split=35, curve="gain"),
        "basins": PredictionStep("air", start_split=4, curve="gain", diners_only=True),
    }


@cache
def lesson_text() -> dict[str, Any]:
    """The tables of data/lesson.toml, by step key, with their blanks unfilled."""
    return tomllib.loads((SHIPPED_DATA / "lesson.toml").read_text(encoding="utf-8"))


def has_question(key: str) -> bool:
    """Whether the step with this key asks for a prediction."""
    return "question" in lesson_text().get(key, {})


@cache
def fill_blanks(text: str) -> str:
    """Fill the blanks in a text that is shown before any answer, such as a question."""
    return text.format(**_given_facts())


@cache
def asp_charge() -> float:
    """The charge τ that the paper's ASP sets in the class game."""
    return asp_payments.solve_with_paper_thresholds(class_game()).tau


@cache
def recap_totals() -> dict[str, dict[str, Totals]]:
    """For each of the lesson's two games, by its title, each mechanism's totals by its label."""
    games = {"On two paths": class_game(), "On six paths": los_angeles()}
    tables = {}
    for title, scenario in games.items():
        (comparison,) = compare([scenario], _RECAP_MECHANISMS)
        tables[title] = {
            mechanism(name).label: Totals.of(comparison.outcomes[name], comparison.optimum.welfare)
            for name in _RECAP_MECHANISMS
        }
    return tables


@cache
def refund_explanation() -> str:
    """Why a refund alone does nothing until it is full, with what drivers get on either side."""
    rules = [RuleSettings(refund=_NEARLY_FULL_REFUND), RuleSettings(refund=1)]
    shares = []
    for outcome in challenges.LOS_ANGELES.solve_each(rules):
        assert outcome is not None
        shares.append(percent(six_paths.totals(outcome).drivers_share))
    text: str = lesson_text()["refund"]["explanation"]
    return text.format(refund=_NEARLY_FULL_REFUND, nearly_full=shares[0], full=shares[1])


@cache
def answer(key: str) -> Answer:
    """The right choice for the prediction with this key, and the facts that explain it."""
    if key in SIX_PATHS_STEPS:
        return _six_paths_answer(SIX_PATHS_STEPS[key])
    step = prediction_steps()[key]
    end = step.end_outcome
    facts = _given_facts() | _totals_facts(end.totals) | {"flow": percent(end.flow)}
    choice = bisect(_FLOW_BORDERS, end.flow)

    match key:
        case "overlap":
            found_by_half = step.outcomes[step.start_split].gathered[SUNSET]
            found_by_everyone = end.gathered[SUNSET]
            facts["half"] = number(found_by_half)
            facts["everyone"] = number(found_by_everyone)
            choice = bisect(_DOUBLING_BORDERS, found_by_everyone / found_by_half)
        case "selfish":
            facts["tourists_earn"] = number(_earnings_on_wilshire(end, TOURIST))
            facts["diners_earn"] = number(_earnings_on_wilshire(end, DINER))
        case "optimum":
            facts["best"] = number(end.totals.best)
            choice = bisect(_OPTIMAL_FLOW_BORDERS, end.flow)
        case "price":
            times_no_mech = end.totals.mean_payoff / no_mech_equilibrium().totals.mean_payoff
            choice = bisect(_TIMES_NO_MECH_BORDERS, times_no_mech)
        case "basins":
            _, tipping_point, highest = step.outcomes.equilibria
            facts["tipping"] = percent(step.outcomes[tipping_point].flow)
            facts["high"] = percent(step.outcomes[highest].flow)
    return Answer(choice, facts)


def _six_paths_answer(name: str) -> Answer:
    """In Los Angeles, how AIR compares with No-Mech, or lifted AIR or ASP with AIR."""
    comparison = six_paths.comparison()
    totals = six_paths.totals_under(name)
    facts = _given_facts() | _totals_facts(totals)
    facts["flow"] = percent(comparison.outcomes[name].flow[six_paths.favourite_path()])
    facts["seen"] = percent(comparison.mean_access(name))
    if name == "air":
        times_no_mech = totals.mean_payoff / six_paths.totals_under("none").mean_payoff
        return Answer(bisect(_TIMES_NO_MECH_BORDERS, times_no_mech), facts)
    if name == "air-lifted":
        flow_changes = comparison.outcomes[name].flow - comparison.outcomes["air"].flow
        share_who_switch = float(np.abs(flow_changes).sum() / 2)
        return Answer(bisect(_FLOW_BORDERS, share_who_switch), facts)
    facts["kept"] = percent(totals.kept / totals.best)
    facts["best_flow"] = percent(comparison.optimum.flow[six_paths.favourite_path()])
    borders = (six_paths.totals_under("air").welfare_share, _NEARLY_OPTIMAL)
    return Answer(bisect(borders, totals.welfare_share), facts)


@cache
def _given_facts() -> dict[str, str]:
    """The facts that any step may state before its answer."""
    scenario = class_game()
    air_on_six = six_paths.totals_under("air")
    facts = {
        "cost": number(scenario.paths[SUNSET].cost),
        "drivers": number(scenario.utility.parameter),
        "tau": number(asp_charge()),
        "no_mech": percent(no_mech_equilibrium().totals.welfare_share),
        "air_welfare": percent(prediction_steps()["air"].end_outcome.totals.welfare_share),
        "start": percent(prediction_steps()["basins"].start_split / 100),
        "favourite": los_angeles().path_names[six_paths.favourite_path()],
        "no_mech_on_six": percent(six_paths.totals_under("none").drivers_share),
        "air_welfare_on_six": percent(air_on_six.welfare_share),
        "air_on_six": percent(air_on_six.drivers_share),
        "part_refund": number(challenges.MAX_PART_REFUND),
    }
    for challenge in challenges.CHALLENGES:
        facts[f"{challenge}_target"] = percent(challenges.target(challenge))
    return facts


def _totals_facts(totals: Totals) -> dict[str, str]:
    """The facts that the scoreboard gives, as shares of the best possible."""
    return {"welfare": percent(totals.welfare_share), "drivers_get": percent(totals.drivers_share)}


def _earnings_on_wilshire(outcome: SplitOutcome, driver_type: int) -> float:
    """What a type earns on Wilshire, which is free, if nothing is hidden or charged."""
    return float(np.dot(preferences(driver_type), outcome.gathered))
