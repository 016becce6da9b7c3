"""Results as plain text, for the terminal."""

from collections.abc import Sequence

from poicore.formatting import int_if_whole, number, percent, printable
from poicore.geo.city import City
from poicore.geo.geometry import bounds_of
from poicore.geo.readers import PoiFile
from poicore.mechanisms import mechanism
from poicore.results import Solution, ratio


def table(rows: Sequence[Sequence[str]], left: int = 1) -> str:
    """Aligned columns: the first `left` to the left, the others to the right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(widths[at]) if at < left else cell.rjust(widths[at])
            for at, cell in enumerate(row)
        ).rstrip()
        for row in cells
    )


def solution_report(solution: Solution) -> str:
    best = solution.optimum.welfare
    outcomes = [
        [
            "mechanism",
            "equilibrium",
            "welfare",
            "of optimum",
            "delivered",
            "of optimum",
            "balance",
            "least payoff",
        ]
    ]
    flows, notes = {"optimum": solution.optimum.flow}, []
    for name, equilibria in solution.mechanisms.items():
        if equilibria.error:
            notes.append(f"{mechanism(name).label} was not solved: {equilibria.error}.")
        if equilibria.typical:
            flows[name] = equilibria.typical.flow
        for which, outcome in (
            ("typical", equilibria.typical),
            ("worst", equilibria.worst),
            ("best", equilibria.best),
        ):
            if outcome:
                ratios = [
                    percent(float(ratio(value, best)), 1)
                    for value in (outcome.welfare, outcome.delivered)
                ]
                outcomes.append(
                    [
                        name,
                        which if equilibria.exact or which == "typical" else f"{which} found",
                        number(outcome.welfare),
                        ratios[0],
                        number(outcome.delivered),
                        ratios[1],
                        number(outcome.balance),
                        number(outcome.min_payoff),
                    ]
                )
    by_path = [
        [name, *(percent(flow[j], 1) for flow in flows.values())]
        for j, name in enumerate(solution.scenario.path_names)
    ]
    heading = (
        f"Optimum welfare {number(best)}; the paper's upper bound (UB) "
        f"{number(solution.upper_bound)}."
    )
    text = "\n\n".join(
        [heading, table(outcomes, left=2), table([["typical flow", *flows], *by_path]), *notes]
    )
    return text.replace("−", "-")  # not every console can print a real minus


def _count(value: float) -> float:
    """Without the rounding of counts that were divided among several points."""
    return int_if_whole(round(value, 6))


def poi_summary(poi_file: PoiFile, per_route: dict[str, float], city: City) -> dict[str, object]:
    """What `poicore pois --json` prints."""
    return {
        "count": _count(poi_file.places.total),
        "skipped": poi_file.skipped,
        "bounds": list(bounds_of(poi_file.places.points)),
        "per_route": {name: _count(count) for name, count in per_route.items()},
        "length_m": {route.name: round(route.length) for route in city.routes},
        "ends": [end.round(7).tolist() for end in city.ends],
    }


def poi_report(poi_file: PoiFile, per_route: dict[str, float]) -> str:
    south, west, north, east = bounds_of(poi_file.places.points)
    lines = [
        f"{_count(poi_file.places.total):,} PoIs in {len(poi_file.places.weights):,} rows; "
        f"{poi_file.skipped:,} rows skipped.",
        f"Latitude {south:.5f} to {north:.5f}, longitude {west:.5f} to {east:.5f}.",
    ]
    if per_route:
        lines += [
            "",
            table(
                [["route", "PoIs"], *([name, f"{_count(n):,}"] for name, n in per_route.items())]
            ),
        ]
    return "\n".join(lines)
