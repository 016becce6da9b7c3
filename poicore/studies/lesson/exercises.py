"""The exercises' answers. Their words are in data/exercises.toml."""

import tomllib
from dataclasses import dataclass
from functools import cache

from poicore.files.locations import DATA
from poicore.formatting import number, percent
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import preset
from poicore.solver import Which, solve
from poicore.studies.comparison import compare
from poicore.studies.mechanisms import asp_payments, day_by_day


@dataclass(frozen=True)
class Exercise:
    preset: str
    question: str
    answer: str  # with blanks
    page: str = "home"
    tab: str = ""
    mechanism: str = ""


@cache
def exercises() -> dict[str, Exercise]:
    table = tomllib.loads((DATA / "exercises.toml").read_text(encoding="utf-8"))
    return {key: Exercise(**fields) for key, fields in table.items()}


def delivered(draft: Draft, name: str, which: Which = "typical") -> str:
    """As a share of the optimum."""
    comparison = compare([draft.scenario], [name], which)[0]
    return percent(comparison.ratio_of(comparison.outcomes[name].delivered))


def _facts(key: str, draft: Draft) -> dict[str, str]:
    game = draft.scenario
    match key:
        case "cheap-fuel":
            cheap = draft.with_max_cost(5)
            return {"before": delivered(draft, "none"), "after": delivered(cheap, "none")}
        case "more-paths":
            two, twelve = (delivered(draft.with_path_count(k), "air") for k in (2, 12))
            return {"two": two, "twelve": twelve}
        case "find-the-charge":
            flow = solve(game, []).optimum.flow[0]
            return {"flow": percent(flow), "tau": number(asp_payments.by_theorem(game).tau)}
        case "two-starts":
            starts = {"even": day_by_day.even_start, "crowded": day_by_day.crowded_start}
            runs = {
                name: day_by_day.adapt(game, "air", start(game)) for name, start in starts.items()
            }
            return {name: percent(run.flows[-1, 1]) for name, run in runs.items()}
        case "worst-case":
            return {
                "typical": delivered(draft, "asp"),
                "worst": delivered(draft, "asp", "worst"),
                "tuned": delivered(draft, "asp-tuned", "worst"),
            }
    outcome = compare([game], ["asp"])[0].outcomes["asp"]
    return {"least": number(outcome.min_payoff), "balance": number(outcome.balance)}


@cache
def answer(key: str) -> str:
    exercise = exercises()[key]
    return exercise.answer.format(**_facts(key, preset(exercise.preset)))
