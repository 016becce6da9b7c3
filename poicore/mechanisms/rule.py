"""A mechanism made from a user's own functions, which are checked at every call."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from poicore.arrays import Floats, Ints, log
from poicore.errors import InputError, quoted
from poicore.games import Games
from poicore.mechanisms.base import Mechanism
from poicore.scenario import MAX_NAME_LENGTH

# An infinite marginal is given as this, so that 0 times it is 0, and its square is still a float.
LARGEST_MARGINAL = 1e150
ROUNDING = 1e-9  # access may stray this far outside 0 to 1

Term = Literal["access", "charge"]


@dataclass(frozen=True, eq=False, slots=True)
class Paths:
    """One game at one flow. Each field has a number for every path, in input order."""

    flow: Floats  # x_j
    cost: Floats  # c_j; the least is 0
    pois: Floats  # N_j
    weight: Floats  # a_j
    found: Floats  # U_j(x_j)
    marginal: Floats  # v_j = a_j U_j′(x_j)


@dataclass(frozen=True)
class Rule:
    """A mechanism of your own, which `solve` and `worst_game` accept in place of a name.

    `access` gives the part γ_j of the information that a driver on each path sees, and `charge`
    what that driver pays, t_j. Each takes the arrays `flow`, `cost`, `pois`, `weight`, `found` and
    `marginal` as fields of one argument, and returns a number for each path, or one for all.

    >>> crowding = Rule("Crowding", access=lambda path: 1 - path.flow)
    """

    name: str
    access: Callable[[Paths], object] | None = None
    charge: Callable[[Paths], object] | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not 0 < len(self.name.strip()) <= MAX_NAME_LENGTH:
            raise InputError(
                f"a rule's name must be text of 1 to {MAX_NAME_LENGTH} characters, "
                f"not {quoted(self.name)}"
            )
        for term, function in (("access", self.access), ("charge", self.charge)):
            if function is not None and not callable(function):
                raise InputError(
                    f"rule {quoted(self.name)}: {term} must be a function, not {quoted(function)}"
                )


class FittedRule(Mechanism):
    """A `Rule` on a batch of games. Its functions see one game at a time."""

    def __init__(self, games: Games, rule: Rule) -> None:
        super().__init__(games)
        self.rule = rule

    def take(self, rows: Ints) -> Self:
        return type(self)(self.games.take(rows), self.rule)

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        access = self._term("access", flow, default=1)
        charge = self._term("charge", flow, default=0)
        return np.clip(access, 0, 1), charge

    def _term(self, term: Term, flow: Floats, default: float) -> Floats:
        function = getattr(self.rule, term)
        if function is None:
            return np.full_like(flow, default)
        values = np.full_like(flow, np.nan)
        # A solver marks a game that it has given up with NaN, which is no fault of the function.
        real = np.isfinite(flow).all(axis=1)
        with np.errstate(all="ignore"):
            facts = self._facts(flow)
            for row in np.flatnonzero(real):
                values[row] = self._call(term, Paths(*facts[row]), flow[row])

        faults = {"gave NaN": np.isnan(values)}
        if term == "access":
            faults["must be from 0 to 1"] = (values < -ROUNDING) | (values > 1 + ROUNDING)
        for fault, cells in faults.items():
            for row in np.flatnonzero(real & cells.any(axis=1)):
                raise self._error(term, f"{fault}: it returned {_shown(values[row])}", flow[row])
        return values

    def _facts(self, flow: Floats) -> Floats:
        """The fields of `Paths` (B, 6, k). They are copies, so a function may write on them."""
        games = self.games
        flow = np.clip(flow, 0, 1)
        marginal = np.minimum(np.exp(games.log_marginal(log(flow))), LARGEST_MARGINAL)
        fields = [flow, games.costs, games.pois, games.weights, games.gathered(flow), marginal]
        return np.stack(fields, axis=1)

    def _call(self, term: Term, paths: Paths, flow: Floats) -> Floats:
        try:
            answer = getattr(self.rule, term)(paths)
        except Exception as error:
            fault = f"raised {type(error).__name__} {quoted(error, limit=120)}"
            raise self._error(term, fault, flow) from error
        try:
            values = np.asarray(answer)
        except ValueError:  # lists of unequal length
            values = np.array(None)
        if values.dtype.kind not in "biuf":
            raise self._error(term, f"must return numbers, not {quoted(answer)}", flow)
        if values.shape not in ((), flow.shape):
            given = f"length {len(values)}" if values.ndim == 1 else f"shape {values.shape}"
            fault = f"must return one number or {len(flow)}, not an array of {given}"
            raise self._error(term, fault, flow)
        return values

    def _error(self, term: Term, fault: str, flow: Floats) -> InputError:
        return InputError(f"rule {quoted(self.rule.name)}: {term} {fault}, at flow {_shown(flow)}")


def _shown(values: Floats) -> str:
    return f"[{', '.join(f'{value:.4g}' for value in values)}]"
