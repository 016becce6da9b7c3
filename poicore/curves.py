"""PoI curves U_j(x): how many distinct PoIs a flow x gathers on a path that has N_j.

The methods take the curve's parameter as an array, so that one batch can hold several values of it.
Slopes are in logs, because a saturated path's slope underflows long before it stops mattering.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from poicore.arrays import TINY, Floats, bisect, log
from poicore.errors import InputError

# From log U′ to the flow with that slope, and the flow's derivative in log U′ (0 if unknown).
Inverse = Callable[[Floats], tuple[Floats, Floats]]


class Curve(ABC):
    """A concave, increasing PoI curve."""

    @property
    def parameter(self) -> float:
        return 0.0

    @abstractmethod
    def value(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """U(x)."""

    @abstractmethod
    def log_slope(self, log_flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """log U′(x), from log x."""

    @abstractmethod
    def slope_elasticity(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        """x U″(x) / U′(x), the elasticity of the slope."""

    def inverse_slope(self, pois: Floats, parameter: Floats) -> Inverse:
        """The greatest flow at which the slope is at least a given one."""

        def inverse(log_slope: Floats) -> tuple[Floats, Floats]:
            nobody = np.zeros_like(log_slope)
            flow = bisect(
                lambda x: self.log_slope(log(x), pois, parameter) >= log_slope, nobody, nobody + 1
            )
            return flow, nobody

        return inverse


@dataclass(frozen=True)
class Coverage(Curve):
    """The paper's curve, U(x) = N (1 − (1 − 1/N)^(M x)): each of M users reports one random PoI."""

    users: float = 2000

    @property
    def parameter(self) -> float:
        return self.users

    @staticmethod
    def _rate(pois: Floats, users: Floats) -> Floats:
        return -users * np.log1p(-1 / pois)

    def value(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        return -pois * np.expm1(-self._rate(pois, parameter) * flow)

    def log_slope(self, log_flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        rate = self._rate(pois, parameter)
        return np.log(pois * rate) - rate * np.exp(log_flow)

    def slope_elasticity(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        return -self._rate(pois, parameter) * flow

    def inverse_slope(self, pois: Floats, parameter: Floats) -> Inverse:
        rate = self._rate(pois, parameter)
        at_zero, change = np.log(pois * rate), -1 / rate

        def inverse(log_slope: Floats) -> tuple[Floats, Floats]:
            flow = np.maximum((log_slope - at_zero) * change, 0)
            return flow, change * (flow > 0)

        return inverse


@dataclass(frozen=True)
class Power(Curve):
    """U(x) = N x^e with 0 < e ≤ 1. With e = 1 no two drivers report the same PoI."""

    exponent: float = 0.5

    @property
    def parameter(self) -> float:
        return self.exponent

    def value(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        return pois * flow**parameter

    def log_slope(self, log_flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        return np.log(pois * parameter) + (parameter - 1) * np.where(parameter < 1, log_flow, 0)

    def slope_elasticity(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        return np.broadcast_to(parameter - 1, flow.shape)

    def inverse_slope(self, pois: Floats, parameter: Floats) -> Inverse:
        at_one, curved = np.log(pois * parameter), parameter < 1
        change = -1 / np.where(curved, 1 - parameter, 1)

        def inverse(log_slope: Floats) -> tuple[Floats, Floats]:
            excess = log_slope - at_one
            flow = np.maximum(np.exp(np.minimum(excess * change, 1)), TINY)
            # The slack lets straight lines that tie up to rounding share the flow.
            return np.where(curved, flow, excess <= 1e-13), change * flow * curved

        return inverse


@dataclass(frozen=True)
class Concave(Curve):
    """Any concave increasing curve, given as `function(x, pois)`. Slopes are taken numerically.

    >>> curve = Concave(lambda x, pois: pois * x / (1 + x))
    """

    function: Callable[..., object]

    def value(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        flow, pois = np.broadcast_arrays(np.clip(flow, 0, 1), pois)
        try:
            return np.broadcast_to(np.asarray(self.function(flow, pois), dtype=float), flow.shape)
        except (TypeError, ValueError):  # written for one number at a time
            return np.vectorize(self.function, otypes=[float])(flow, pois)

    def _slope(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        low, high = np.maximum(flow - 1e-6, 0), np.minimum(flow + 1e-6, 1)
        rise = self.value(high, pois, parameter) - self.value(low, pois, parameter)
        return np.maximum(rise / (high - low), TINY)

    def log_slope(self, log_flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        return np.log(self._slope(np.minimum(np.exp(log_flow), 1), pois, parameter))

    def slope_elasticity(self, flow: Floats, pois: Floats, parameter: Floats) -> Floats:
        low, high = flow * (1 - 1e-4), np.minimum(flow * (1 + 1e-4), 1)
        fall = np.log(self._slope(high, pois, parameter)) - np.log(
            self._slope(low, pois, parameter)
        )
        return np.minimum(fall * flow / np.maximum(high - low, TINY), 0)

    def check(self, pois: Floats) -> None:
        """Refuse a function that a grid of flows shows to be outside the model."""
        values = self.value(np.linspace(0, 1, 257)[:, None], pois, pois)
        if not np.isfinite(values).all() or values.min() < 0 or values[-1].min() <= 0:
            raise InputError(
                "utility: the curve must be finite, never negative and above 0 at x = 1"
            )
        slack = 1e-9 * values.max()
        if np.diff(values, axis=0).min() < -slack:
            raise InputError("utility: the curve must be increasing on [0, 1]")
        if np.diff(values, n=2, axis=0).max() > slack:
            raise InputError("utility: the curve must be concave on [0, 1]")
