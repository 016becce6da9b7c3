"""Load the exercises from data/exercises.toml, and compute the numbers in their answers."""

import tomllib
from dataclasses import dataclass
from functools import cache

from poicore.files.folders import SHIPPED_DATA
from poicore.formatting import number, percent
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import preset
from poicore.scenario import Scenario
from poicore.solver import Which, solve
from poicore.studies.comparison import compare
from poicore.studies.lesson.totals import Totals
from poicore.studies.mechanisms import asp_payments, day_by_day


@dataclass(frozen=True)
class Exercise:
    """A question about a preset, and the page, tab and mechanism on which to try it."""

    preset: str
    question: str
    answer: str  # with blanks in braces, which `answer_text` fills
    page: str = "home"
    tab: str = ""
    mechanism: str = ""


@cache
def load_exercises() -> dict[str, Exercise]:
    """Every exercise by its key, in the order of the file."""
    tables = tomllib.loads((SHIPPED_DATA / "exercises.toml").read_text(encoding="utf-8"))
    return {key: Exercise(**fields) for key, fields in tables.items()}


@cache
def answer_text(key: str) -> str:
    """The answer to the exercise with this key, with its numbers filled in."""
    exercise = load_exercises()[key]
    facts = _compute_facts(key, preset(exercise.preset))
    return exercise.answer.format(**facts)


def _compute_facts(key: str, draft: Draft) -> dict[str, str]:
    """The text for each blank in an exercise's answer. `draft` is the exercise's preset."""
    scenario = draft.scenario
    match key:
        case "cheap-fuel":
            return {
                "before": percent(_totals(draft, "none").welfare_share),
                "after": percent(_totals(draft.with_max_cost(5), "none").welfare_share),
            }
        case "more-paths":
            two = _totals(draft.with_path_count(2), "air")
            twelve = _totals(draft.with_path_count(12), "air")
            return {
                "welfare_on_two": percent(two.welfare_share),
                "welfare_on_twelve": percent(twelve.welfare_share),
                "two": percent(two.drivers_share),
                "twelve": percent(twelve.drivers_share),
            }
        case "find-the-charge":
            optimum = solve(scenario, []).optimum
            charge = asp_payments.solve_with_paper_thresholds(scenario).tau
            return {"flow": percent(optimum.flow[0]), "tau": number(charge)}
        case "two-starts":
            return _two_starts_facts(scenario)
        case "worst-case":
            return {
                "typical": percent(_totals(draft, "asp").welfare_share),
                "worst": percent(_totals(draft, "asp", which="worst").welfare_share),
                "tuned": percent(_totals(draft, "asp-tuned", which="worst").welfare_share),
            }
        case _:  # "promises"
            outcome = compare([scenario], ["asp"])[0].outcomes["asp"]
            return {
                "mean": number(outcome.mean_payoff),
                "least": number(outcome.min_payoff),
                "balance": number(outcome.balance),
            }


def _totals(draft: Draft, name: str, which: Which = "typical") -> Totals:
    """The scoreboard at an equilibrium of the mechanism with this name."""
    comparison = compare([draft.scenario], [name], which)[0]
    return Totals.of(comparison.outcomes[name], comparison.optimum.welfare)


def _two_starts_facts(scenario: Scenario) -> dict[str, str]:
    """The per cent on the second path, the cheap one, where each of two starts ends under AIR."""
    starts = {
        "even": day_by_day.even_start(scenario),
        "crowded": day_by_day.crowded_start(scenario),
    }
    facts = {}
    for blank, start in starts.items():
        last_flow = day_by_day.simulate(scenario, "air", start).flows[-1]
        facts[blank] = percent(last_flow[1])
    return facts
