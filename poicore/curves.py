"""PoI curves U_j(x): how many distinct PoIs a flow x gathers on a path that has N_j.

The methods take the curve's parameter as an array, so that one batch can hold several values of it.
For B games with k paths, `flow` and `pois` are (B, k) and `parameter` is (B, 1), or any shapes that
broadcast. Slopes are in logs, because a saturated path's slope underflows long before it stops
mattering.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from poicore.arrays import TINY, Floats, Mask, bisect, log
from poicore.errors import InputError, quoted

# From log U′ to the flow with that slope, and the flow's derivative in log U′ (0 if unknown).
InverseSlope = Callable[[Floats], tuple[Floats, Floats]]

_TIED_LOG_SLOPES = 1e-13  # straight lines that differ by only this rounding share the flow

# For a curve that is given as a function.
_SLOPE_STEP = 1e-6  # the finite difference in the flow
_ELASTICITY_STEP = 1e-4  # the finite difference, as a share of the flow
_CHECKED_FLOWS = 257  # how many evenly spaced flows its shape is checked on
_SHAPE_TOLERANCE = 1e-9  # on rising and being concave, as a share of its greatest value


class Curve(ABC):
    """A concave, increasing PoI curve."""

    @property
    def parameter(self) -> float:
        """The number that sets the curve's shape, which the methods take as an array; 0 if none."""
        return 0.0

    @abstractmethod
    def value(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """U(x): the distinct PoIs that a flow gathers on a path that has `pois` of them."""

    @abstractmethod
    def log_slope(self, log_flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """log U′(x): the log of the curve's slope, from the log of the flow."""

    @abstractmethod
    def slope_elasticity(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """x U″(x) / U′(x): the derivative of log U′ in log x, which is never positive."""

    def on_paths(self, pois: Floats, parameter: Floats) -> Callable[[Floats], Floats]:
        """`value` as a function of the flow alone, for a solver that calls it again and again."""
        return lambda flow: self.value(flow, pois, parameter)

    def inverse_slope(self, pois: Floats, parameter: Floats) -> InverseSlope:
        """A function that finds the greatest flow at which the slope is at least a given one.

        This default bisects, and so does not know the flow's derivative.
        """

        def inverse(log_slope: Floats) -> tuple[Floats, Floats]:
            def steep_enough(flow: Floats) -> Mask:
                return self.log_slope(log(flow), pois, parameter) >= log_slope

            flow = bisect(steep_enough, good=np.zeros_like(log_slope), bad=np.ones_like(log_slope))
            return flow, np.zeros_like(log_slope)

        return inverse


@dataclass(frozen=True)
class Coverage(Curve):
    """The paper's PoI curve: each driver reports one PoI at random, so a crowd repeats itself.

    On a path with N PoIs, a share x of the drivers finds U(x) = N (1 − (1 − 1/N)^(M x)) of them.

    Args:
        users: The number of drivers, M.

    >>> import dataclasses, poicore
    >>> rush_hour = dataclasses.replace(poicore.los_angeles(), utility=Coverage(users=20_000))
    """

    users: float = 2000

    @property
    def parameter(self) -> float:
        """The number of drivers, M."""
        return self.users

    @staticmethod
    def _rate(pois: Floats, users: Floats) -> Floats:
        """The rate r at which a path saturates: the curve is U(x) = N (1 − exp(−r x))."""
        return -users * np.log1p(-1 / pois)

    def value(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """U(x) = N (1 − e^(−r x)), for the rate r of `_rate`."""
        return self.on_paths(pois, parameter)(flow)

    def on_paths(self, pois: Floats, parameter: Floats) -> Callable[[Floats], Floats]:
        """`value` as a function of the flow alone, with the rate worked out once."""
        negative_pois = -pois
        negative_rate = -self._rate(pois, parameter)
        return lambda flow: negative_pois * np.expm1(negative_rate * flow)

    def log_slope(self, log_flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """log U′(x) = log(N r) − r x."""
        rate = self._rate(pois, parameter)
        return np.log(pois * rate) - rate * np.exp(log_flow)

    def slope_elasticity(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """x U″/U′ = −r x."""
        return -self._rate(pois, parameter) * flow

    def inverse_slope(self, pois: Floats, parameter: Floats) -> InverseSlope:
        """The inverse in closed form, since log U′ is a straight line in the flow."""
        rate = self._rate(pois, parameter)
        log_slope_when_empty = np.log(pois * rate)
        flow_per_log_slope = -1 / rate

        def inverse(log_slope: Floats) -> tuple[Floats, Floats]:
            flow = np.maximum((log_slope - log_slope_when_empty) * flow_per_log_slope, 0)
            return flow, flow_per_log_slope * (flow > 0)

        return inverse


@dataclass(frozen=True)
class Power(Curve):
    """A simple PoI curve: on a path with N PoIs, a share x of the drivers finds U(x) = N x^e.

    Args:
        exponent: The power e, above 0 and at most 1. At 1, no two drivers find the same PoI.

    >>> import dataclasses, poicore
    >>> game = dataclasses.replace(poicore.los_angeles(), utility=Power(exponent=0.5))
    """

    exponent: float = 0.5

    @property
    def parameter(self) -> float:
        """The exponent, e."""
        return self.exponent

    def value(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """U(x) = N x^e."""
        return pois * flow**parameter

    def log_slope(self, log_flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """log U′(x) = log(N e) + (e − 1) log x."""
        # A straight line's slope ignores the flow, which on an empty path would give 0 × -inf.
        log_flow_if_curved = np.where(parameter < 1, log_flow, 0)
        return np.log(pois * parameter) + (parameter - 1) * log_flow_if_curved

    def slope_elasticity(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """x U″/U′ = e − 1, at any flow."""
        return np.broadcast_to(parameter - 1, flow.shape)

    def inverse_slope(self, pois: Floats, parameter: Floats) -> InverseSlope:
        """The inverse in closed form. On a straight line (e = 1) the flow is either 0 or 1."""
        log_slope_when_full = np.log(pois * parameter)
        curved = parameter < 1
        log_flow_per_log_slope = -1 / np.where(curved, 1 - parameter, 1)

        def inverse(log_slope: Floats) -> tuple[Floats, Floats]:
            excess = log_slope - log_slope_when_full
            # A flow above 1 is too much in any case, so a cap can keep `exp` from overflowing.
            log_flow = np.minimum(excess * log_flow_per_log_slope, 1)
            curved_flow = np.maximum(np.exp(log_flow), TINY)
            straight_flow = excess <= _TIED_LOG_SLOPES
            flow = np.where(curved, curved_flow, straight_flow)
            return flow, log_flow_per_log_slope * curved_flow * curved

        return inverse


@dataclass(frozen=True)
class Concave(Curve):
    """A PoI curve of your own. A scenario that uses one cannot be saved to a file.

    Args:
        function: Called as `function(x, pois)`, it gives the PoIs that a share x of the drivers
            finds on a path that has `pois` of them. It must be concave and increasing from x = 0
            to 1. It runs faster if it accepts NumPy arrays.

    >>> import dataclasses, poicore
    >>> curve = Concave(lambda x, pois: pois * x / (1 + x))
    >>> game = dataclasses.replace(poicore.los_angeles(), utility=curve)
    """

    function: Callable[..., object]

    def value(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """The user's function, at flows clipped to between 0 and 1."""
        flow, pois = np.broadcast_arrays(np.clip(flow, 0, 1), pois)
        try:
            values = np.asarray(self.function(flow, pois), dtype=float)
            return np.broadcast_to(values, flow.shape)
        except (TypeError, ValueError):  # the function is written for one number at a time
            return np.vectorize(self.function, otypes=[float])(flow, pois)

    def _slope(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """U′(x) by a finite difference within [0, 1]. It is kept positive, so that it has a log."""
        low = np.maximum(flow - _SLOPE_STEP, 0)
        high = np.minimum(flow + _SLOPE_STEP, 1)
        rise = self.value(high, pois, parameter) - self.value(low, pois, parameter)
        return np.maximum(rise / (high - low), TINY)

    def log_slope(self, log_flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """log U′(x), by a finite difference."""
        flow = np.minimum(np.exp(log_flow), 1)
        return np.log(self._slope(flow, pois, parameter))

    def slope_elasticity(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """x U″/U′, by a finite difference of the log slope."""
        low = flow * (1 - _ELASTICITY_STEP)
        high = np.minimum(flow * (1 + _ELASTICITY_STEP), 1)
        log_slope_at_high = np.log(self._slope(high, pois, parameter))
        log_slope_at_low = np.log(self._slope(low, pois, parameter))
        change = log_slope_at_high - log_slope_at_low
        return np.minimum(change * flow / np.maximum(high - low, TINY), 0)

    def check(self, pois: Floats) -> None:
        """Raise InputError unless the function fits the model on paths with these PoIs (k,).

        It must be finite, never negative, increasing and concave. Only a grid of flows is tried.
        """
        flows = np.linspace(0, 1, _CHECKED_FLOWS)[:, None]
        try:
            values = self.value(flows, pois, parameter=np.zeros(1))
        except Exception as error:
            fault = f"{type(error).__name__} {quoted(error, limit=120)}"
            raise InputError(f"utility: calling function(x, pois) raised {fault}") from error
        if not np.isfinite(values).all() or values.min() < 0 or values[-1].min() <= 0:
            raise InputError(
                "utility: the curve must be finite, never negative and above 0 at x = 1"
            )
        tolerance = _SHAPE_TOLERANCE * values.max()
        if np.diff(values, axis=0).min() < -tolerance:
            raise InputError("utility: the curve must be increasing on [0, 1]")
        if np.diff(values, n=2, axis=0).max() > tolerance:
            raise InputError("utility: the curve must be concave on [0, 1]")
