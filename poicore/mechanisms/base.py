"""The interface that every mechanism implements."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from poicore.arrays import Floats, Ints, Mask, Strings, log
from poicore.checker import Audit, audit
from poicore.equilibria import general_method, two_path_scan
from poicore.equilibria.complementarity import newton_equilibrium
from poicore.equilibria.polytope import extremes, face
from poicore.games import Games
from poicore.optimum import optimal_flow

_FORMULA = "closed form"
GENERAL_METHOD = "general method"
SCAN = "two-path scan"


@dataclass(frozen=True, eq=False)
class Proposal:
    """A solver's proposal, one row a game; NaN where it has none. Only the checker accepts it."""

    flow_by_type: Floats  # y_ij, (B, m, k), in input order
    split: Floats | None = None  # p_λ, (B, k − 1), for rules that the flow does not determine
    method: Strings | str = _FORMULA  # how it was found, for all games or for each


class Mechanism(ABC):
    """A rule fitted to a batch of games, with a way to find its Wardrop equilibria.

    Only `terms` must be written. A quicker or a proven search may override the general one.
    """

    label: ClassVar[str]
    summary: ClassVar[str]  # what it does, in words that follow its label
    origin: ClassVar[str] = ""  # a mark for those outside the default view
    guarantee: ClassVar[float | None] = None  # the paper's price of anarchy

    def __init__(self, games: Games) -> None:
        self.games = games

    @abstractmethod
    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """The rule as printed: access γ_j and net charge t_j at a flow, each (B, k)."""

    def typical(self) -> Proposal:
        """The equilibrium to show by default: the one that drivers reach from an even split."""
        return self.proposal(general_method.from_even_split(self), GENERAL_METHOD)

    def rivals(self) -> list[Proposal]:
        """Candidates for the worst and the best equilibrium.

        Two paths are scanned. On more, Newton's method misses the extremes where equilibria fill a
        region, so the single-path flows, the optimum and the cheapest paths' extremes are tried.
        """
        games = self.games
        if games.paths == 2:
            return self._without_newton()
        cheapest = extremes(games, face(games.costs == 0))
        return [
            *self._without_newton(),
            *(self.pooled(flow, "cheapest paths") for flow in cheapest),
            self.pooled(optimal_flow(games), "water-filling"),
            *(
                self.proposal(found, GENERAL_METHOD)
                for found in general_method.from_scattered_starts(self)
            ),
        ]

    def quick_rivals(self) -> list[Proposal]:
        """A few cheap candidates, for a search that needs a bad equilibrium of many games."""
        found = newton_equilibrium(self, np.ones_like(self.games.preferences))
        return [self.proposal(found, GENERAL_METHOD), *self._single_paths()]

    def _without_newton(self) -> list[Proposal]:
        """Candidates that are found even where a rule jumps."""
        if self.games.paths == 2:
            return [self.proposal(found, SCAN) for found in two_path_scan.worst_and_best(self)]
        return self._single_paths()

    def _single_paths(self) -> list[Proposal]:
        games = self.games
        flows = [np.tile(flow, (len(games), 1)) for flow in np.eye(games.paths)]
        return [self.proposal(self.pooled(flow).flow_by_type, "single path") for flow in flows]

    def last_resort(self, rows: Ints) -> Proposal:
        """Any equilibrium of these games, for when `typical` has failed on them."""
        found = np.full_like(self.games.preferences, np.nan)
        found[rows] = general_method.any_equilibrium(self.take(rows))
        method = np.full(len(found), GENERAL_METHOD, dtype=object)
        lost = rows[np.isnan(found[rows]).any(axis=(1, 2))]
        if len(lost):
            unsolved = self.take(lost)
            for candidate in unsolved._without_newton():
                certified = unsolved.check(candidate).certified
                found[lost[certified]] = candidate.flow_by_type[certified]
                method[lost[certified]] = candidate.method
        return self.proposal(found, method)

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
        return "no equilibrium was found, and this game may have none"

    def take(self, rows: Ints) -> Self:
        """The same rule on the chosen games, repeats allowed."""
        return type(self)(self.games.take(rows))

    def payoffs(self, flow: Floats) -> Floats:
        """What each type earns on each path (B, m, k), at flows (B, k)."""
        access, charge = self.terms(flow, self.split_at(log(flow)))
        return self.games.payoffs(flow, access, charge)

    def check(self, profile: Proposal) -> Audit:
        """Hand a proposal to the checker, under terms worked out afresh from the rule."""
        with np.errstate(invalid="ignore"):
            access, charge = self.terms(profile.flow_by_type.sum(axis=1), profile.split)
        return audit(self.games, profile.flow_by_type, access, charge, profile.method)

    def is_equilibrium(self, flow_by_type: Floats) -> Mask:
        """The games in which the checker accepts these masses y_ij."""
        return self.check(self.proposal(flow_by_type)).certified

    def delivered(self, flow_by_type: Floats) -> Floats:
        """What these masses y_ij deliver in each game; NaN where they are no equilibrium."""
        return self.check(self.proposal(flow_by_type)).delivered

    def proposal(self, flow_by_type: Floats, method: Strings | str = _FORMULA) -> Proposal:
        """These masses y_ij, with the splits of their own flow."""
        return Proposal(flow_by_type, self.split_at(log(flow_by_type.sum(axis=1))), method)

    def pooled(self, flow: Floats, method: str = _FORMULA) -> Proposal:
        """Every type spread over the paths in the same proportions."""
        return Proposal(self.games.shares[:, :, None] * flow[:, None, :], method=method)
