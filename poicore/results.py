"""Immutable results for one scenario. Arrays are read-only and in input order."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np

from poicore.arrays import Floats
from poicore.checker import Audit
from poicore.scenario import Scenario


def frozen(values: Floats) -> Floats:
    copy = values + 0.0  # also turns -0.0 into 0.0
    copy.flags.writeable = False
    return copy


def ratio(value: Floats | float, denominator: Floats | float) -> Floats:
    """A share of a benchmark; NaN, meaning undefined, where the benchmark is not positive."""
    return value / np.where(np.asarray(denominator) > 0, denominator, np.nan)


@dataclass(frozen=True, eq=False)
class Outcome:
    """A certified equilibrium."""

    flow: Floats  # x_j
    flow_by_type: Floats  # y_ij
    access: Floats  # γ_j
    charge: Floats  # t_j, net per driver; negative for a reward
    welfare: float  # SW
    delivered: float  # welfare less the information withheld
    balance: float  # what the operator keeps
    regret: float  # the most that anyone gains by switching
    min_payoff: float

    @classmethod
    def of(cls, audit: Audit, row: int = 0) -> "Outcome | None":
        if not audit.certified[row]:
            return None
        values = [getattr(audit, field.name)[row] for field in fields(cls)]
        arrays, numbers = values[:4], values[4:]
        return cls(*map(frozen, arrays), *(float(n) + 0.0 for n in numbers))  # type: ignore[arg-type]

    @property
    def withheld(self) -> float:
        return self.welfare - self.delivered

    def to_dict(self) -> dict[str, object]:
        return {
            field.name: np.asarray(getattr(self, field.name)).tolist() for field in fields(self)
        }


@dataclass(frozen=True, eq=False)
class Equilibria:
    """One mechanism's equilibria. If the solve failed they are None and `error` says why."""

    typical: Outcome | None
    worst: Outcome | None
    best: Outcome | None
    exact: bool  # whether worst and best are proven, or only the extremes found
    parameters: Mapping[str, object]
    error: str | None = None

    def to_dict(self) -> dict[str, object]:
        outcomes = {"typical": self.typical, "worst": self.worst, "best": self.best}
        return {
            "exact": self.exact,
            "parameters": dict(self.parameters),
            **{name: outcome and outcome.to_dict() for name, outcome in outcomes.items()},
            **({"error": self.error} if self.error else {}),
        }


@dataclass(frozen=True, eq=False)
class Optimum:
    flow: Floats
    welfare: float


@dataclass(frozen=True, eq=False)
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
            "mechanisms": {name: found.to_dict() for name, found in self.mechanisms.items()},
        }
