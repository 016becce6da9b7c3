"""The judge of every outcome. It knows the payoff formula and nothing of how flows are found."""

from dataclasses import dataclass, fields

import numpy as np

from poicore.arrays import Floats, Mask, Strings
from poicore.games import Games

TOLERANCE = 1e-7  # on regret, as a share of max_j U_j(1)
MASS_TOLERANCE = 1e-9  # on each type's drivers adding up to its share
UNDERFLOW = 1e-290  # a mass this small stands for one that a float cannot hold


@dataclass(frozen=True, eq=False)
class Audit:
    """What the checker found, one row a game. Every number of an uncertified row is NaN."""

    certified: Mask
    method: Strings  # how each proposal was found; passed through, and never judged
    flow: Floats
    flow_by_type: Floats
    access: Floats
    charge: Floats
    welfare: Floats
    delivered: Floats
    balance: Floats
    regret: Floats
    min_payoff: Floats

    def replaced(self, rows: Mask, other: "Audit") -> "Audit":
        """These findings, with the chosen rows taken from `other`."""
        names = [field.name for field in fields(self)]
        return Audit(*(np.where(rows, getattr(other, n).T, getattr(self, n).T).T for n in names))


def audit(
    games: Games, flow_by_type: Floats, access: Floats, charge: Floats, method: Strings | str = ""
) -> Audit:
    """Measure y_ij under access γ_j and net charge t_j, and certify it as a Wardrop equilibrium.

    Drivers are nonatomic: one who switches path moves no flow, so regret is read at this flow.
    """
    with np.errstate(invalid="ignore"):
        flow = flow_by_type.sum(axis=1)
        utility = games.utilities(flow)[:, :, None]
        enjoyed = access[:, None, :] * utility
        payoff = enjoyed - (games.costs + charge)[:, None, :]
        least = np.where(flow_by_type > UNDERFLOW, payoff, np.inf).min(axis=2)
        regret = np.maximum((payoff.max(axis=2) - least).max(axis=1), 0)
        travel = (flow * games.costs).sum(axis=1)
        certified = (
            (regret <= TOLERANCE * games.scale)
            & (flow_by_type >= 0).all(axis=(1, 2))
            & (np.abs(flow_by_type.sum(axis=2) - games.shares) <= MASS_TOLERANCE).all(axis=1)
        )
        numbers = [
            flow,
            flow_by_type,
            access,
            charge,
            (flow_by_type * utility).sum(axis=(1, 2)) - travel,
            (flow_by_type * enjoyed).sum(axis=(1, 2)) - travel,
            (flow * np.where(flow > 0, charge, 0)).sum(axis=1),
            regret,
            least.min(axis=1),
        ]
    if not certified.all():
        numbers = [np.where(certified, values.T, np.nan).T for values in numbers]
    return Audit(certified, np.full(len(games), method, dtype=object), *numbers)
