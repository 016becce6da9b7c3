"""Immutable results for one scenario. Arrays are read-only and in input order."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from poicore.arrays import Floats
from poicore.checker import Audit
from poicore.formatting import unique_labels
from poicore.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

_MEASURES = ("welfare", "delivered", "balance", "regret", "min_payoff")


def read_only(values: Floats) -> Floats:
    copy = values + 0.0  # also turns -0.0 into 0.0
    copy.flags.writeable = False
    return copy


def ratio(value: Floats | float, denominator: Floats | float) -> Floats:
    """A share of a benchmark; NaN, meaning undefined, where the benchmark is not positive."""
    return value / np.where(np.asarray(denominator) > 0, denominator, np.nan)


@dataclass(frozen=True, eq=False)
class Outcome:
    """A certified Wardrop equilibrium."""

    flow: Floats  # x_j
    flow_by_type: Floats  # y_ij
    access: Floats  # γ_j
    charge: Floats  # t_j, net per driver; negative for a reward
    welfare: float  # SW
    delivered: float  # welfare less the information withheld
    balance: float  # what the operator keeps
    regret: float  # the most that anyone gains by switching
    min_payoff: float
    method: str  # how it was found; docs/algorithms.md describes each

    @classmethod
    def of(cls, audit: Audit, row: int = 0) -> "Outcome | None":
        if not audit.certified[row]:
            return None
        *values, method = (getattr(audit, field.name)[row] for field in fields(cls))
        arrays, numbers = map(read_only, values[:4]), (float(n) + 0.0 for n in values[4:])
        return cls(*arrays, *numbers, method)  # type: ignore[arg-type, call-arg]

    @property
    def withheld(self) -> float:
        return self.welfare - self.delivered

    def to_dict(self) -> dict[str, object]:
        numbers = (field.name for field in fields(self) if field.name != "method")
        return {name: np.asarray(getattr(self, name)).tolist() for name in numbers}


@dataclass(frozen=True, eq=False)
class Equilibria:
    """One mechanism's equilibria. If the solve failed they are None and `error` says why."""

    typical: Outcome | None
    worst: Outcome | None
    best: Outcome | None
    exact: bool  # whether worst and best are proven, or only the extremes found
    parameters: Mapping[str, object]
    error: str | None = None

    def _outcomes(self) -> dict[str, Outcome | None]:
        return {"typical": self.typical, "worst": self.worst, "best": self.best}

    def to_dict(self) -> dict[str, object]:
        outcomes = self._outcomes()
        return {
            "exact": self.exact,
            "parameters": dict(self.parameters),
            **{name: outcome and outcome.to_dict() for name, outcome in outcomes.items()},
            "methods": {name: outcome and outcome.method for name, outcome in outcomes.items()},
            **({"error": self.error} if self.error else {}),
        }


@dataclass(frozen=True, eq=False)
class Optimum:
    flow: Floats
    welfare: float
    method: ClassVar[str] = "water-filling"


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The optimum, the paper's upper bound UB, and each mechanism's equilibria by name."""

    scenario: Scenario
    optimum: Optimum
    upper_bound: float
    mechanisms: Mapping[str, Equilibria]

    def to_dict(self) -> dict[str, object]:
        """What `poicore solve --json` prints."""
        return {
            "optimum": {"flow": self.optimum.flow.tolist(), "welfare": self.optimum.welfare},
            "upper_bound": self.upper_bound,
            "mechanisms": {
                name: equilibria.to_dict() for name, equilibria in self.mechanisms.items()
            },
        }

    def to_frame(self) -> "pd.DataFrame":
        """A row for each mechanism's three equilibria and one for the optimum; NaN if unsolved.

        The columns are the measures, then each path's flow as "flow: NAME".
        """
        import pandas as pd  # slow to import, and only notebooks need it

        best = self.optimum
        paths = [f"flow: {name}" for name in unique_labels(self.scenario.path_names)]

        def row(result: Outcome | Optimum | None, exact: bool) -> dict[str, object]:
            numbers = {name: getattr(result, name, np.nan) for name in _MEASURES}
            if result is best:
                numbers["delivered"] = best.welfare
            return {
                **numbers,
                "welfare_over_optimum": float(ratio(numbers["welfare"], best.welfare)),
                "delivered_over_optimum": float(ratio(numbers["delivered"], best.welfare)),
                "exact": exact,
                "method": result.method if result else "not solved",
                **dict(zip(paths, result.flow if result else best.flow * np.nan, strict=True)),
            }

        rows = {
            (name, which): row(outcome, equilibria.exact)
            for name, equilibria in self.mechanisms.items()
            for which, outcome in equilibria._outcomes().items()
        } | {("optimum", ""): row(best, True)}
        index = pd.MultiIndex.from_tuples(rows, names=["mechanism", "equilibrium"])
        return pd.DataFrame(list(rows.values()), index)

    def _summary(self) -> "pd.DataFrame":
        frame = self.to_frame()
        numbers = frame[["welfare", "delivered", "delivered_over_optimum", "balance"]]
        return (numbers.round(3) + 0.0).assign(exact=frame["exact"])  # the sum turns -0.0 into 0.0

    def _heading(self) -> str:
        return (
            f"Solution of {len(self.scenario.paths)} paths and {len(self.scenario.types)} types; "
            "to_frame() adds flows and methods"
        )

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self._summary().to_string()}"

    def _repr_html_(self) -> str:
        return f"<p>{self._heading()}</p>{self._summary().to_html()}"
