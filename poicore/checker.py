"""Checks that a proposed flow is an equilibrium, and measures it.

It knows nothing of how flows are found, and has its own copy of the payoff formula, so that a slip
in a solver cannot certify itself. Shapes: B games, m types, k paths.
"""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from poicore.arrays import Floats, Mask, Strings
from poicore.games import Games

TOLERANCE = 1e-7  # on regret, as a share of max_j U_j(1)
MASS_TOLERANCE = 1e-9  # on each type's drivers adding up to its share
NEGLIGIBLE_MASS = 1e-290  # stands for a mass too small for a float, and does not count as a use


@dataclass(frozen=True, eq=False)
class Audit:
    """What the checker found, one row a game. Every number of an uncertified row is NaN."""

    certified: Mask  # whether the proposal is an equilibrium, (B,)
    method: Strings  # how it was found, (B,); passed through, and never judged
    flow: Floats  # x_j, (B, k)
    flow_by_type: Floats  # y_ij, (B, m, k)
    access: Floats  # γ_j, (B, k)
    charge: Floats  # t_j, (B, k)
    welfare: Floats  # SW, (B,)
    delivered: Floats  # welfare less the information withheld, (B,)
    balance: Floats  # what the app keeps, (B,)
    regret: Floats  # the most that any driver gains by switching path, (B,)
    min_payoff: Floats  # the least that any driver earns, (B,)

    @property
    def mean_payoff(self) -> Floats:
        """What the average driver gets, (B,)."""
        return self.delivered - self.balance

    def with_rows_from(self, other: "Audit", rows: Mask) -> "Audit":
        """A copy of this audit in which the chosen games' findings are those of `other`."""
        merged = {
            field.name: _choose_rows(rows, getattr(other, field.name), getattr(self, field.name))
            for field in fields(self)
        }
        return Audit(**merged)


def audit(
    games: Games, flow_by_type: Floats, access: Floats, charge: Floats, method: Strings | str = ""
) -> Audit:
    """Measure masses y_ij (B, m, k), and certify those that are a Wardrop equilibrium.

    `access` is γ_j and `charge` the net charge t_j, each (B, k). Drivers are nonatomic: one who
    switches path moves no flow, so regret is read at this flow.
    """
    with np.errstate(invalid="ignore"):
        flow = flow_by_type.sum(axis=1)
        utility = games.utilities(flow)[:, :, None]  # u_i, (B, m, 1)
        utility_received = access[:, None, :] * utility  # γ_j u_i, (B, m, k)
        payoff = utility_received - (games.costs + charge)[:, None, :]

        # A type's regret is its best payoff on any path, less its worst on a path that it uses.
        used = flow_by_type > NEGLIGIBLE_MASS
        worst_payoff = np.where(used, payoff, np.inf).min(axis=2)
        regret_by_type = payoff.max(axis=2) - worst_payoff
        regret = np.maximum(regret_by_type.max(axis=1), 0)
        certified = (regret <= TOLERANCE * games.scale) & _is_feasible(games, flow_by_type)

        travel_cost = (flow * games.costs).sum(axis=1)
        charge_paid = np.where(flow > 0, charge, 0)  # an empty path's may be infinite
        measures = {
            "flow": flow,
            "flow_by_type": flow_by_type,
            "access": access,
            "charge": charge,
            "welfare": (flow_by_type * utility).sum(axis=(1, 2)) - travel_cost,
            "delivered": (flow_by_type * utility_received).sum(axis=(1, 2)) - travel_cost,
            "balance": (flow * charge_paid).sum(axis=1),
            "regret": regret,
            "min_payoff": worst_payoff.min(axis=1),
        }
    if not certified.all():
        for name, values in measures.items():
            measures[name] = _choose_rows(certified, values, np.nan)
    return Audit(certified=certified, method=np.full(len(games), method, dtype=object), **measures)


def _is_feasible(games: Games, flow_by_type: Floats) -> Mask:
    """The games (B,) in which no mass is negative, and each type's masses add up to its share."""
    none_negative = (flow_by_type >= 0).all(axis=(1, 2))
    share_error = np.abs(flow_by_type.sum(axis=2) - games.shares)
    return none_negative & (share_error <= MASS_TOLERANCE).all(axis=1)


def _choose_rows(rows: Mask, chosen: NDArray[Any], otherwise: ArrayLike) -> NDArray[Any]:
    """Like `np.where`, but the mask (B,) runs along the first axis, however many follow it."""
    return np.where(rows, chosen.T, np.asarray(otherwise).T).T
