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
                "before": _delivered_percent(draft, "none"),
                "after": _delivered_percent(draft.with_max_cost(5), "none"),
            }
        case "more-paths":
            return {
                "two": _delivered_percent(draft.with_path_count(2), "air"),
                "twelve": _delivered_percent(draft.with_path_count(12), "air"),
            }
        case "find-the-charge":
            optimum = solve(scenario, []).optimum
            charge = asp_payments.solve_with_paper_thresholds(scenario).tau
            return {"flow": percent(optimum.flow[0]), "tau": number(charge)}
        case "two-starts":
            return _two_starts_facts(scenario)
        case "worst-case":
            return {
                "typical": _delivered_percent(draft, "asp"),
                "worst": _delivered_percent(draft, "asp", which="worst"),
                "tuned": _delivered_percent(draft, "asp-tuned", which="worst"),
            }
        case _:  # "promises"
            outcome = compare([scenario], ["asp"])[0].outcomes["asp"]
            return {"least": number(outcome.min_payoff), "balance": number(outcome.balance)}


def _delivered_percent(draft: Draft, name: str, which: Which = "typical") -> str:
    """What the mechanism with this name delivers at an equilibrium, in per cent of the optimum."""
    comparison = compare([draft.scenario], [name], which)[0]
    return percent(comparison.ratio_of(comparison.outcomes[name].delivered))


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
