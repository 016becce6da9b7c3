"""The interface that every mechanism implements."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from poicore.arrays import Floats, Mask, Words
from poicore.checker import Audit, audit
from poicore.games import Games

_FORMULA = "closed form"


@dataclass(frozen=True, eq=False)
class Profile:
    """A solver's proposal, one row a game; NaN where it has none. Only the checker accepts it."""

    flow_by_type: Floats  # y_ij, (B, m, k), in input order
    split: Floats | None = None  # p_λ, (B, k − 1), for rules that the flow does not determine
    method: Words | str = _FORMULA  # how it was found, for all games or for each


class Mechanism(ABC):
    """A rule fitted to a batch of games, with a way to find its Wardrop equilibria."""

    label: ClassVar[str]
    summary: ClassVar[str]  # what it does, in words that follow its label
    origin: ClassVar[str] = ""  # a mark for those outside the default view
    guarantee: ClassVar[float | None] = None  # the paper's price of anarchy

    def __init__(self, games: Games) -> None:
        self.games = games

    @abstractmethod
    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """The rule as printed: access γ_j and net charge t_j at a flow, each (B, k)."""

    @abstractmethod
    def typical(self) -> Profile:
        """The equilibrium to show by default."""

    @abstractmethod
    def rivals(self) -> list[Profile]:
        """Candidates for the worst and the best equilibrium."""

    def exact(self) -> Mask:
        """Whether the rivals are proven to include the worst and the best. Not by default."""
        return np.zeros(len(self.games), dtype=bool)

    def parameters(self, row: int) -> dict[str, object]:
        """What the designer chose for one game."""
        return {}

    def split_at(self, log_flow: Floats) -> Floats | None:
        """The splits of a flow, if the rule needs them."""
        return None

    def why_unsolved(self, row: int) -> str:
        return "no flow that the solver found passed the equilibrium check"

    def check(self, profile: Profile) -> Audit:
        """Hand a proposal to the checker, under terms worked out afresh from the rule."""
        with np.errstate(invalid="ignore"):
            access, charge = self.terms(profile.flow_by_type.sum(axis=1), profile.split)
        return audit(self.games, profile.flow_by_type, access, charge, profile.method)

    def pooled(self, flow: Floats, method: str = _FORMULA) -> Profile:
        """Every type spread over the paths in the same proportions."""
        return Profile(self.games.shares[:, :, None] * flow[:, None, :], method=method)
