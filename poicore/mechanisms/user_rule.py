"""A mechanism made from a user's own functions, which are checked at every call."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from poicore.arrays import Floats, Ints, Mask, log
from poicore.errors import InputError, quoted
from poicore.games import Games
from poicore.mechanisms.base import Mechanism
from poicore.scenario import MAX_NAME_LENGTH

# An infinite marginal is given as this, so that 0 times it is 0, and its square is still a float.
_MAX_MARGINAL = 1e150
_ACCESS_TOLERANCE = 1e-9  # access may stray this far outside 0 to 1
_NUMERIC_DTYPE_KINDS = "biuf"  # NumPy's codes for bool, int, unsigned int and float

Term = Literal["access", "charge"]


@dataclass(frozen=True, eq=False, slots=True)
class Paths:
    """What a `Rule`'s functions are given: one game at one flow.

    Each field is an array (k,) with a number for every path, in input order.
    """

    flow: Floats  # x_j, the share of drivers
    cost: Floats  # c_j; the least is 0
    pois: Floats  # N_j, the PoIs that there are
    weight: Floats  # a_j, how much the average driver values them
    found: Floats  # U_j(x_j), the PoIs that this flow gathers
    marginal: Floats  # v_j = a_j U_j′(x_j), what one more driver is worth to everyone


@dataclass(frozen=True)
class Rule:
    """A mechanism of your own, which `solve`, `sweep` and `worst_game` accept in place of a name.

    Args:
        name: What the results call the rule.
        access: A function that gives the share of all PoIs found that a driver on each path sees,
            from 0 to 1 (γ_j). Without it, every driver sees them all.
        charge: A function that gives what a driver on each path pays (t_j). A negative charge is
            a reward. Without it, nobody pays.

    Each function returns a number for each path, or one number for all. Its one argument has six
    arrays, each with a number for every path: `flow` (the share of drivers), `cost`, `pois`,
    `found` (the PoIs found), `weight` (how much the average driver values them) and `marginal`
    (what one more driver there would add for everyone).

    >>> import poicore
    >>> crowding = Rule("Crowding", access=lambda path: 1 - path.flow)
    >>> solution = poicore.solve(poicore.los_angeles(), crowding)
    >>> round(solution.mechanisms["Crowding"].typical.mean_payoff / solution.optimum.welfare, 2)
    0.7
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
        """The same user's rule on the games in these rows."""
        return type(self)(self.games.take(rows), self.rule)

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """What the user's functions return. Without one, access is 1 or the charge is 0."""
        access = self._evaluate("access", flow, default=1)
        charge = self._evaluate("charge", flow, default=0)
        return np.clip(access, 0, 1), charge

    def _evaluate(self, term: Term, flow: Floats, default: float) -> Floats:
        """The rule's access or charge (B, k) at these flows, or `default` if it does not set it.

        Raises InputError if the user's function fails, or gives what that term cannot be.
        """
        if getattr(self.rule, term) is None:
            return np.full_like(flow, default)
        values = np.full_like(flow, np.nan)
        # A solver marks a game that it has given up with NaN, which is no fault of the function.
        has_flow = np.isfinite(flow).all(axis=1)
        with np.errstate(all="ignore"):
            path_fields = self._path_fields(flow)
            for row in np.flatnonzero(has_flow):
                values[row] = self._call(term, Paths(*path_fields[row]), flow[row])

        def refuse_if_any(faulty: Mask, fault: str) -> None:
            """Raise for the first game that has a flow and a faulty value."""
            faulty_rows = np.flatnonzero(has_flow & faulty.any(axis=1))
            if len(faulty_rows) > 0:
                row = faulty_rows[0]
                returned = _format_numbers(values[row])
                raise self._error(term, f"{fault}: it returned {returned}", flow[row])

        refuse_if_any(np.isnan(values), "gave NaN")
        if term == "access":
            out_of_range = (values < -_ACCESS_TOLERANCE) | (values > 1 + _ACCESS_TOLERANCE)
            refuse_if_any(out_of_range, "must be from 0 to 1")
        return values

    def _path_fields(self, flow: Floats) -> Floats:
        """The six fields of `Paths`, in order, for each game: (B, 6, k).

        They are copies, so a function that writes on them does no harm.
        """
        games = self.games
        flow = np.clip(flow, 0, 1)
        marginal = np.minimum(np.exp(games.log_marginal(log(flow))), _MAX_MARGINAL)
        fields = [flow, games.costs, games.pois, games.weights, games.gathered(flow), marginal]
        return np.stack(fields, axis=1)

    def _call(self, term: Term, paths: Paths, flow: Floats) -> Floats:
        """Call the user's function on one game, and insist on one number, or one for each path.

        `flow` (k,) is for the error message, since the function may have changed `paths.flow`.
        """
        function = getattr(self.rule, term)
        try:
            answer = function(paths)
        except Exception as error:
            fault = f"raised {type(error).__name__} {quoted(error, limit=120)}"
            raise self._error(term, fault, flow) from error
        try:
            values = np.asarray(answer)
        except ValueError:  # lists of unequal length, which the next test refuses
            values = np.array(None)
        if values.dtype.kind not in _NUMERIC_DTYPE_KINDS:
            raise self._error(term, f"must return numbers, not {quoted(answer)}", flow)
        if values.shape not in ((), flow.shape):
            size = f"length {len(values)}" if values.ndim == 1 else f"shape {values.shape}"
            fault = f"must return one number or {len(flow)}, not an array of {size}"
            raise self._error(term, fault, flow)
        return values

    def _error(self, term: Term, fault: str, flow: Floats) -> InputError:
        """An error that names the rule, its faulty function, and the flow at which it failed."""
        name = quoted(self.rule.name)
        return InputError(f"rule {name}: {term} {fault}, at flow {_format_numbers(flow)}")


def _format_numbers(values: Floats) -> str:
    """A row of numbers for a message, such as "[0.25, 0.75]"."""
    numbers = ", ".join(f"{value:.4g}" for value in values)
    return f"[{numbers}]"
