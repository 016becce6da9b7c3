"""The interface that every mechanism implements, with a search that works for any of them.

Shapes: B games, m types, k paths. "Masses" are y_ij (B, m, k), the drivers of type i on path j.
"""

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

# Values of a result's `method`. docs/algorithms.md describes each.
CLOSED_FORM = "closed form"
GENERAL_METHOD = "general method"
SINGLE_PATH = "single path"
TWO_PATH_SCAN = "two-path scan"
WATER_FILLING = "water-filling"


@dataclass(frozen=True, eq=False)
class Proposal:
    """An unchecked candidate for an equilibrium of each game; NaN where there is no candidate."""

    flow_by_type: Floats  # y_ij, (B, m, k), in input order
    split: Floats | None = None  # p_λ, (B, k − 1), for rules that the flow does not determine
    method: Strings | str = CLOSED_FORM  # how it was found, for all games or for each


def single_path_flows(games: Games) -> list[Floats]:
    """For each path, the flow (B, k) in which everyone takes it."""
    return [np.tile(flow, (len(games), 1)) for flow in np.eye(games.paths)]


class Mechanism(ABC):
    """A rule fitted to a batch of games, with a way to find its Wardrop equilibria.

    Only `terms` must be written. A quicker or a proven search may override the general one.
    """

    label: ClassVar[str]  # its name on the page
    summary: ClassVar[str]  # what it does, in words that follow its label or "The app"
    origin: ClassVar[str] = ""  # a note beside its label; only those without one show by default
    guarantee: ClassVar[float | None] = None  # the price of anarchy that the paper claims for it

    def __init__(self, games: Games) -> None:
        self.games = games

    @abstractmethod
    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """The rule itself: the access γ_j and the net charge t_j at a flow, each (B, k).

        Most rules ignore `split`: see `split_at`.
        """

    def typical(self) -> Proposal:
        """The equilibrium to show by default: the one that drivers reach from an even split."""
        return self.proposal(general_method.from_even_split(self), GENERAL_METHOD)

    def rivals(self) -> list[Proposal]:
        """Candidates for the worst and the best equilibrium.

        Two paths are scanned. On more, Newton's method misses the extremes where equilibria fill a
        region, so the single-path flows, the optimum and the cheapest paths' extremes are tried.
        """
        games = self.games
        proposals = self._proposals_without_newton()
        if games.paths == 2:
            return proposals
        for flow in extremes(games, face(games.costs == 0)):
            proposals.append(self.pooled(flow, "cheapest paths"))
        proposals.append(self.pooled(optimal_flow(games), WATER_FILLING))
        for masses in general_method.from_scattered_starts(self):
            proposals.append(self.proposal(masses, GENERAL_METHOD))
        return proposals

    def quick_rivals(self) -> list[Proposal]:
        """A few cheap candidates, for a search that needs a bad equilibrium of many games."""
        even_start = np.ones_like(self.games.preferences)
        masses = newton_equilibrium(self, even_start)
        return [self.proposal(masses, GENERAL_METHOD), *self._single_path_proposals()]

    def _proposals_without_newton(self) -> list[Proposal]:
        """Candidates that need no derivatives, and so are found even where a rule jumps."""
        if self.games.paths > 2:
            return self._single_path_proposals()
        worst_and_best = two_path_scan.worst_and_best(self)
        return [self.proposal(masses, TWO_PATH_SCAN) for masses in worst_and_best]

    def _single_path_proposals(self) -> list[Proposal]:
        """For each path, the proposal that everyone takes it."""
        flows = single_path_flows(self.games)
        return [self.proposal(self._pooled_masses(flow), SINGLE_PATH) for flow in flows]

    def last_resort(self, rows: Ints) -> Proposal:
        """Any equilibrium of the games in these rows, on which `typical` has failed.

        The proposal covers the whole batch, with NaN for the other games.
        """
        masses = np.full_like(self.games.preferences, np.nan)
        masses[rows] = general_method.any_equilibrium(self.take(rows))
        method = np.full(len(masses), GENERAL_METHOD, dtype=object)

        unsolved_rows = rows[np.isnan(masses[rows]).any(axis=(1, 2))]
        if len(unsolved_rows) > 0:
            unsolved = self.take(unsolved_rows)
            for candidate in unsolved._proposals_without_newton():
                certified = unsolved.check(candidate).certified
                solved_rows = unsolved_rows[certified]
                masses[solved_rows] = candidate.flow_by_type[certified]
                method[solved_rows] = candidate.method
        return self.proposal(masses, method)

    def exact(self) -> Mask:
        """The games (B,) whose worst and best equilibria are proven. By default, none."""
        return np.zeros(len(self.games), dtype=bool)

    def parameters(self, row: int) -> dict[str, object]:
        """What the mechanism chose for the game in this row, by name, such as ASP's τ."""
        return {}

    def split_at(self, log_flow: Floats) -> Floats | None:
        """The splits (B, k − 1) to pass to `terms` with this flow, or None if it needs none.

        The split p_λ is the share who take path λ, of those on it and on all later paths. AIR needs
        them because its access depends on splits even among paths that are all empty.
        """
        return None

    def why_unsolved(self, row: int) -> str:
        """The message to show when no equilibrium was found for the game in this row."""
        return "no equilibrium was found, and this game may have none"

    def take(self, rows: Ints) -> Self:
        """The same rule on the games in these rows. A row may be repeated."""
        return type(self)(self.games.take(rows))

    def payoffs(self, flow: Floats) -> Floats:
        """What each type earns on each path (B, m, k), at flows (B, k)."""
        access, charge = self.terms(flow, self.split_at(log(flow)))
        return self.games.payoffs(flow, access, charge)

    def check(self, proposal: Proposal) -> Audit:
        """The checker's audit of a proposal, under terms that are worked out afresh."""
        with np.errstate(invalid="ignore"):
            flow = proposal.flow_by_type.sum(axis=1)
            access, charge = self.terms(flow, proposal.split)
        return audit(self.games, proposal.flow_by_type, access, charge, proposal.method)

    def is_equilibrium(self, flow_by_type: Floats) -> Mask:
        """The games (B,) in which the checker accepts these masses y_ij."""
        return self.check(self.proposal(flow_by_type)).certified

    def delivered(self, flow_by_type: Floats) -> Floats:
        """What these masses y_ij deliver in each game (B,); NaN where they are no equilibrium."""
        return self.check(self.proposal(flow_by_type)).delivered

    def proposal(self, flow_by_type: Floats, method: Strings | str = CLOSED_FORM) -> Proposal:
        """A proposal of these masses y_ij, with the splits of their own flow."""
        flow = flow_by_type.sum(axis=1)
        return Proposal(flow_by_type, self.split_at(log(flow)), method)

    def pooled(self, flow: Floats, method: str = CLOSED_FORM) -> Proposal:
        """A proposal in which every type spreads over the paths as this flow (B, k) does."""
        return Proposal(self._pooled_masses(flow), method=method)

    def _pooled_masses(self, flow: Floats) -> Floats:
        """The masses y_ij = η_i x_j, in which every type spreads as the flow (B, k) does."""
        return self.games.shares[:, :, None] * flow[:, None, :]
