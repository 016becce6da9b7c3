"""The AIR tab: AIR's story on the sidebar's scenario, with the details folded beneath it."""

from dataclasses import replace
from functools import lru_cache

import streamlit as st

from poicore.files.csv_export import Rows
from poicore.formatting import percent, unique_labels
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.comparison import Comparison
from poicore.studies.mechanisms.air_rounds import AirRounds, solve_air_rounds
from poicore.ui import result_cache
from poicore.ui.charts import display
from poicore.ui.mechanisms import scoreboard, step_through
from poicore.ui.mechanisms.air_charts import type_choices_chart
from poicore.ui.mechanisms.air_steps import air_steps
from poicore.ui.pictures.roads import RoadColumn, roads_html
from poicore.ui.tables import csv_button, show_table

_NOT_SOLVED = "No equilibrium was found for this scenario, so there is nothing to show."


def draw(draft: Draft) -> None:
    """Draw the tab. The folds that have more to solve or to chart do so only once opened."""
    scenario = draft.scenario
    st.markdown(
        "**AIR** stands for adaptive information restriction. A map app hides part of what it "
        "knows, so that drivers want to explore."
    )
    air = _solve(scenario, own_round=False)
    if air is None:
        st.error(_NOT_SOLVED)
        return
    comparison = _comparison_with(scenario, air)
    step_through.draw(air_steps(air, comparison), "air")

    with st.expander("Which drivers take which path?", key="air_types", on_change="rerun") as fold:
        if fold.open:
            _draw_types(draft, air)
    with st.expander("The formulas, and the paper’s two cases"):
        _draw_formulas(scenario, air)
    with st.expander("Another way to read the paper", key="own_round", on_change="rerun") as fold:
        if fold.open:
            _draw_own_round_reading(air, comparison)


@lru_cache(maxsize=16)
def _solve(scenario: Scenario, own_round: bool) -> AirRounds | None:
    """Solve AIR, with a cache: a whole class opens the same scenario, and each fold reruns."""
    return solve_air_rounds(scenario, own_round)


def _comparison_with(scenario: Scenario, air: AirRounds) -> Comparison:
    """No-Mech compared with this solution of AIR, and with its lifted form."""
    comparison = result_cache.solve_scenario(scenario, ("none",), "typical")
    outcomes = {**comparison.outcomes, "air": air.outcome}
    if air.lifted:
        outcomes["air-lifted"] = air.lifted
    return replace(comparison, outcomes=outcomes, names=tuple(outcomes))


def _draw_types(draft: Draft, air: AirRounds) -> None:
    st.markdown(
        "The number beside each type of driver is what all the PoIs found are worth to that type. "
        "The more they are worth, the more cost a driver will accept in order to see them."
    )
    caption = display.scenario_caption(draft, "typical")
    display.show_chart(type_choices_chart(draft.scenario, air), "air-riders", caption)


def _draw_formulas(scenario: Scenario, air: AirRounds) -> None:
    """Give the formulas of the paper's Algorithm 2, and their values in this scenario."""
    st.markdown(
        r"""
Number the paths from the highest weight to the lowest. With only two paths, the costlier one comes
first. Write $x_j$ for the share of all drivers who take path $j$, and $\gamma_j$ for the share of
all PoIs found that they see. Round $\lambda$ looks only at the drivers on path $\lambda$ and the
later paths. Of those drivers, a share $p_\lambda$ takes path $\lambda$:

$$
p_\lambda = \frac{x_\lambda}{\sum_{t \ge \lambda} x_t}
$$

**Case 2 is the usual one.** Path $\lambda$ gets a part $1 - p_\lambda$ of what the earlier rounds
left, and the later paths get the rest. The last path gets all that remains. So:

$$
\gamma_j = (1 - p_j) \prod_{\lambda < j} p_\lambda
$$

**Case 1 fixes the shares.** It can arise only if at least three quarters of the drivers are of one
type. Let $\psi$ be the cheapest later path, $c$ a path's cost, and $U(1)$ the number of PoIs found
on path $\lambda$ when everyone takes it. Path $\lambda$ and the later paths that cost more than it
get $\tfrac12 + \delta$ of what the earlier rounds left. The others get $\tfrac12 - \delta$, where:

$$
\delta = \frac{c_\lambda - c_\psi}{2U(1)}
$$

A game can have several equilibria. The steps above and this table show the typical one.
"""
    )
    header = [
        "Path",
        "Its round",
        "Share of all drivers, <i>x</i>",
        "Share of its round’s drivers, <i>p</i>",
        "Share of the PoIs that they see, <i>γ</i>",
    ]
    show_table(header, _table_rows(scenario, air))
    csv_button(lambda: _csv_rows(scenario, air), "air-rounds")


def _table_rows(scenario: Scenario, air: AirRounds) -> list[list[str]]:
    """A row for each path, in the order of the rounds. The paths at the end have no round."""
    labels = unique_labels(scenario.path_names)
    rows = []
    for index, j in enumerate(air.path_order):
        round_text = "none"
        split = "none"
        if index < len(air.rounds):
            round_text = f"{index + 1} (Case {air.rounds[index].case})"
            split = percent(air.rounds[index].split, decimals=1)
        flow = percent(air.outcome.flow[j], decimals=1)
        access = percent(air.outcome.access[j], decimals=1)
        rows.append([labels[j], round_text, flow, split, access])
    return rows


def _csv_rows(scenario: Scenario, air: AirRounds) -> Rows:
    """A row for each round."""
    rows = []
    for round_number, air_round in enumerate(air.rounds, 1):
        rows.append(
            {
                "round": round_number,
                "path": scenario.paths[air_round.path].name,
                "case": air_round.case,
                "share_that_stops": air_round.split,
                "own_fraction": air_round.own_fraction,
                "rest_fraction": air_round.rest_fraction,
            }
        )
    return rows


def _draw_own_round_reading(air: AirRounds, comparison: Comparison) -> None:
    """Explain the reading in which only a path's own round counts, and show it beside AIR."""
    st.markdown(
        "In the paper's Algorithm 2, each round divides only what the earlier rounds left. The "
        "steps above follow that algorithm. But the paper's text also fits a rule in which "
        r"**every round starts again from 100%**, so that $\gamma_j = 1 - p_j$. We call that the "
        "own-round reading. With two paths there is only one round, so the readings agree."
    )
    scenario = comparison.scenario
    own_round = _solve(scenario, own_round=True)
    if own_round is None:
        st.error(_NOT_SOLVED)
        return
    outcomes = {"AIR as printed": air.outcome, "The own-round reading": own_round.outcome}
    columns = [
        RoadColumn(outcome.flow, outcome.access, title=title) for title, outcome in outcomes.items()
    ]
    st.html(roads_html(scenario, columns))
    st.html(scoreboard.table(outcomes, comparison.optimum.welfare))
