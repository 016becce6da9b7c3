"""One game's equilibria as the road picture, with the scoreboard under it."""

from collections.abc import Mapping

from poicore.formatting import BENCHMARK_NAMES, percent
from poicore.mechanisms import mechanism
from poicore.results import Optimum, Outcome
from poicore.scenario import Scenario
from poicore.studies.comparison import Benchmark, Comparison
from poicore.ui.palette import NEUTRAL, mechanism_colour, mechanism_label
from poicore.ui.pictures.roads import RoadColumn, roads_html
from poicore.ui.tables import table_html

_SCOREBOARD_HEADINGS = ("Welfare", "Hidden", "Kept by the app", "What drivers get")


def outcomes_html(scenario: Scenario, outcomes: Mapping[str, Outcome], optimum: Optimum) -> str:
    """The road picture, with a column for each named outcome and one for the optimum."""
    columns = [
        RoadColumn(
            outcome.flow,
            outcome.access,
            outcome.charge,
            title=mechanism(name).label,
            subtitle=_subtitle(name, outcome),
            colour=mechanism_colour(name),
        )
        for name, outcome in outcomes.items()
    ]
    columns.append(
        RoadColumn(optimum.flow, title="Optimum", subtitle="best possible", colour=NEUTRAL)
    )
    return roads_html(scenario, columns)


def _subtitle(name: str, outcome: Outcome) -> str:
    """Say so if lifted AIR hides nothing, since its column would then look just like AIR's."""
    shows_all = percent(outcome.access.min()) == percent(1)
    return "drivers see every PoI found" if name == "air-lifted" and shows_all else ""


def scoreboard_html(comparison: Comparison, benchmark: Benchmark) -> str:
    """A table of each mechanism's welfare and its parts, as shares of the benchmark."""
    labels = [*map(mechanism_label, comparison.names), "Optimum"]
    rows = [
        [label, *map(percent, line)]
        for label, line in zip(labels, comparison.scoreboard(benchmark), strict=True)
    ]
    return table_html([f"Share of {BENCHMARK_NAMES[benchmark]}", *_SCOREBOARD_HEADINGS], rows)
