"""Immutable results for one scenario. Arrays are read-only and in input order."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from poicore.arrays import Floats
from poicore.checker import Audit
from poicore.formatting import unique_labels
from poicore.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

_ARRAYS = ("flow", "flow_by_type", "access", "charge")
_MEASURES = ("welfare", "delivered", "balance", "regret", "min_payoff", "mean_payoff")


def read_only(values: Floats) -> Floats:
    """A copy of the array that cannot be written to."""
    copy = values + 0.0  # the sum makes the copy, and turns -0.0 into 0.0
    copy.flags.writeable = False
    return copy


def _plain_float(value: float) -> float:
    """A NumPy number as a Python float, with -0.0 turned into 0.0."""
    return float(value) + 0.0


def ratio(value: Floats | float, denominator: Floats | float) -> Floats:
    """`value / denominator`, or NaN, meaning undefined, where the denominator is not positive."""
    return value / np.where(np.asarray(denominator) > 0, denominator, np.nan)


class _Result:
    """Lets a result be pickled and copied, and keeps the copy as read-only as the original."""

    def __getstate__(self) -> dict[str, Any]:
        state = dict(vars(self))
        for name, value in state.items():
            if isinstance(value, MappingProxyType):  # which pickle refuses
                state[name] = dict(value)
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            if isinstance(value, dict):
                value = MappingProxyType(value)
            elif isinstance(value, np.ndarray):
                value = read_only(value)
            object.__setattr__(self, name, value)  # plain assignment to a frozen dataclass raises


@dataclass(frozen=True, eq=False)
class Outcome(_Result):
    """A certified Wardrop equilibrium."""

    flow: Floats  # x_j, (k,)
    flow_by_type: Floats  # y_ij, (m, k)
    access: Floats  # γ_j, (k,)
    charge: Floats  # t_j, (k,): net per driver, and negative for a reward
    welfare: float  # SW
    delivered: float  # welfare less the information withheld
    balance: float  # what the app keeps
    regret: float  # the most that anyone gains by switching
    min_payoff: float  # the least that anyone earns
    method: str  # how it was found; docs/algorithms.md describes each

    @classmethod
    def of(cls, audit: Audit, row: int = 0) -> "Outcome | None":
        """The equilibrium of one game of an audit, or None if the checker did not certify it."""
        if not audit.certified[row]:
            return None
        return cls(
            flow=read_only(audit.flow[row]),
            flow_by_type=read_only(audit.flow_by_type[row]),
            access=read_only(audit.access[row]),
            charge=read_only(audit.charge[row]),
            welfare=_plain_float(audit.welfare[row]),
            delivered=_plain_float(audit.delivered[row]),
            balance=_plain_float(audit.balance[row]),
            regret=_plain_float(audit.regret[row]),
            min_payoff=_plain_float(audit.min_payoff[row]),
            method=audit.method[row],
        )

    @property
    def withheld(self) -> float:
        """The worth of the information that is gathered but hidden from drivers."""
        return self.welfare - self.delivered

    @property
    def mean_payoff(self) -> float:
        """What the average driver gets: welfare, minus what is hidden and what the app keeps."""
        return self.delivered - self.balance

    def to_dict(self) -> dict[str, object]:
        """The arrays and the measures, as plain lists and floats that JSON can hold."""
        return {name: np.asarray(getattr(self, name)).tolist() for name in _ARRAYS + _MEASURES}


@dataclass(frozen=True, eq=False)
class Equilibria(_Result):
    """One mechanism's equilibria. If the solve failed they are None and `error` says why."""

    typical: Outcome | None
    worst: Outcome | None
    best: Outcome | None
    exact: bool  # whether worst and best are proven, or only the extremes found
    parameters: Mapping[str, object]  # what the mechanism chose for this game, such as ASP's τ
    error: str | None = None

    def _outcomes(self) -> dict[str, Outcome | None]:
        return {"typical": self.typical, "worst": self.worst, "best": self.best}

    def to_dict(self) -> dict[str, object]:
        """The equilibria as plain data that JSON can hold. It has an "error" only if one arose."""
        data: dict[str, object] = {"exact": self.exact, "parameters": dict(self.parameters)}
        methods = {}
        for which, outcome in self._outcomes().items():
            data[which] = None if outcome is None else outcome.to_dict()
            methods[which] = None if outcome is None else outcome.method
        data["methods"] = methods
        if self.error:
            data["error"] = self.error
        return data


@dataclass(frozen=True, eq=False)
class Optimum(_Result):
    """The flow that maximises welfare, whether or not drivers would choose it."""

    flow: Floats  # x_j, (k,)
    welfare: float  # SW*
    method: ClassVar[str] = "water-filling"


@dataclass(frozen=True, eq=False, repr=False)
class Solution(_Result):
    """The optimum, the paper's upper bound UB, and each mechanism's equilibria by name."""

    scenario: Scenario
    optimum: Optimum
    upper_bound: float
    mechanisms: Mapping[str, Equilibria]

    def to_dict(self) -> dict[str, object]:
        """The solution as plain data, which is what `poicore solve --json` prints."""
        return {
            "optimum": {"flow": self.optimum.flow.tolist(), "welfare": self.optimum.welfare},
            "upper_bound": self.upper_bound,
            "mechanisms": {
                name: equilibria.to_dict() for name, equilibria in self.mechanisms.items()
            },
        }

    def to_frame(self) -> "pd.DataFrame":
        """A row for each mechanism's three equilibria and one for the optimum; NaN if unsolved.

        The columns are the measures, each path's flow as "flow: NAME", and `mean_payoff`.
        """
        import pandas as pd  # slow to import, and only notebooks need it

        flow_columns = [f"flow: {name}" for name in unique_labels(self.scenario.path_names)]
        rows = {}
        for name, equilibria in self.mechanisms.items():
            for which, outcome in equilibria._outcomes().items():
                rows[name, which] = self._frame_row(outcome, flow_columns, exact=equilibria.exact)
        rows["optimum", ""] = self._frame_row(self.optimum, flow_columns, exact=True)
        index = pd.MultiIndex.from_tuples(rows, names=["mechanism", "equilibrium"])
        return pd.DataFrame(list(rows.values()), index)

    def _frame_row(
        self, result: Outcome | Optimum | None, flow_columns: list[str], exact: bool
    ) -> dict[str, object]:
        """One row of `to_frame`, with NaN for each number that the result does not have."""
        measures = {name: getattr(result, name, np.nan) for name in _MEASURES}
        if isinstance(result, Optimum):
            # Nothing is hidden, and nobody pays.
            measures["delivered"] = result.welfare
            measures["mean_payoff"] = result.welfare
        mean_payoff = measures.pop("mean_payoff")  # last, so that the other columns do not move
        if result is None:
            method = "not solved"
            flow = np.full(len(flow_columns), np.nan)
        else:
            method = result.method
            flow = result.flow
        return {
            **measures,
            "welfare_over_optimum": float(ratio(measures["welfare"], self.optimum.welfare)),
            "delivered_over_optimum": float(ratio(measures["delivered"], self.optimum.welfare)),
            "exact": exact,
            "method": method,
            **dict(zip(flow_columns, flow, strict=True)),
            "mean_payoff": mean_payoff,
        }

    def _summary(self) -> "pd.DataFrame":
        """The main columns of `to_frame`, rounded, for printing."""
        frame = self.to_frame()
        numbers = frame[["welfare", "welfare_over_optimum", "delivered", "balance", "mean_payoff"]]
        rounded = numbers.round(3) + 0.0  # the sum turns -0.0 into 0.0
        return rounded.assign(exact=frame["exact"])

    def _heading(self) -> str:
        """The line that is printed above the summary."""
        return (
            f"Solution of {len(self.scenario.paths)} paths and {len(self.scenario.types)} types; "
            "to_frame() adds flows and methods"
        )

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self._summary().to_string()}"

    def _repr_html_(self) -> str:
        """The summary as a table, which Jupyter shows in place of the `repr`."""
        return f"<p>{self._heading()}</p>{self._summary().to_html()}"
