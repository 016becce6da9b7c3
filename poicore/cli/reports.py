"""A solved scenario as plain-text tables, for the terminal."""

from collections.abc import Sequence

from poicore.formatting import number, percent, printable
from poicore.mechanisms import mechanism
from poicore.results import Outcome, Solution, ratio

_OUTCOME_HEADER = (
    "mechanism",
    "equilibrium",
    "welfare",
    "of optimum",
    "hidden",
    "delivered",
    "app keeps",
    "drivers get",
    "of optimum",
    "least payoff",
)
_KEY = (
    "Welfare is the value of the PoIs found, minus the cost of the trips. Take off what is hidden\n"
    "from drivers, and the rest is delivered. Take off what the app keeps, and drivers get the "
    "rest."
)


def aligned_table(
    header: Sequence[str], rows: Sequence[Sequence[str]], left_columns: int = 1
) -> str:
    """Return a table whose first `left_columns` columns are aligned left, and the others right."""
    all_rows = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*all_rows, strict=True)]
    lines = []
    for row in all_rows:
        cells = []
        for column, (cell, width) in enumerate(zip(row, widths, strict=True)):
            cells.append(cell.ljust(width) if column < left_columns else cell.rjust(width))
        lines.append("  ".join(cells).rstrip())
    return "\n".join(lines)


def solution_report(solution: Solution) -> str:
    """Return the optimum, a table of equilibria, a table of flows, and any failure's reason."""
    heading = (
        f"Optimum welfare {number(solution.optimum.welfare)}; the paper's upper bound (UB) "
        f"{number(solution.upper_bound)}."
    )
    paragraphs = [heading, _equilibria_table(solution), _KEY, _flows_table(solution)]
    for name, equilibria in solution.mechanisms.items():
        if equilibria.error:
            paragraphs.append(f"{mechanism(name).label} was not solved: {equilibria.error}.")
    return "\n\n".join(paragraphs).replace("−", "-")  # not every console can print a real minus


def _equilibria_table(solution: Solution) -> str:
    """Return a table with a row for each mechanism's typical, worst and best equilibrium."""
    rows = []
    for name, equilibria in solution.mechanisms.items():
        unproven_mark = "" if equilibria.exact else " found"
        outcome_by_label = {
            "typical": equilibria.typical,
            f"worst{unproven_mark}": equilibria.worst,
            f"best{unproven_mark}": equilibria.best,
        }
        for label, outcome in outcome_by_label.items():
            if outcome:
                rows.append([name, label, *_outcome_cells(outcome, solution.optimum.welfare)])
    return aligned_table(_OUTCOME_HEADER, rows, left_columns=2)


def _outcome_cells(outcome: Outcome, optimal_welfare: float) -> list[str]:
    """Return an equilibrium's numbers, in the order of `_OUTCOME_HEADER`."""
    welfare_ratio = float(ratio(outcome.welfare, optimal_welfare))
    payoff_ratio = float(ratio(outcome.mean_payoff, optimal_welfare))
    return [
        number(outcome.welfare),
        percent(welfare_ratio, decimals=1),
        number(outcome.withheld),
        number(outcome.delivered),
        number(outcome.balance),
        number(outcome.mean_payoff),
        percent(payoff_ratio, decimals=1),
        number(outcome.min_payoff),
    ]


def _flows_table(solution: Solution) -> str:
    """Return a table of each path's flow at the optimum and at each typical equilibrium."""
    flows = {"optimum": solution.optimum.flow}
    for name, equilibria in solution.mechanisms.items():
        if equilibria.typical:
            flows[name] = equilibria.typical.flow
    rows = []
    for j, path_name in enumerate(solution.scenario.path_names):
        shares = [percent(flow[j], decimals=1) for flow in flows.values()]
        rows.append([path_name, *shares])
    return aligned_table(["typical flow", *flows], rows)
