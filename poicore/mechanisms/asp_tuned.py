"""ASP with the thresholds that maximise the worst equilibrium's welfare: the paper's Problem II.

For each ω, τ is searched as a fraction of its range, which runs from 0 to C_ω − C_{ω+1}.
Shapes: B games, k paths.
"""

import numpy as np

from poicore.arrays import TINY, Floats, Ints
from poicore.games import Games
from poicore.mechanisms.asp import Asp, Thresholds

# The fractions to try first. Flows change fastest at the two ends, so the grid crowds there.
_NEAR_END = np.logspace(-10, -2, 12)
_FRACTIONS = np.concatenate([[0], _NEAR_END, np.linspace(0.025, 0.975, 39), 1 - _NEAR_END[::-1]])
_MAX_PEAKS = 3  # the worst welfare is a minimum over vertices, so it can have several peaks in τ
_REFINEMENTS = 14  # each keeps a quarter of the range around a peak
_PROBES = 9  # evenly spaced fractions in each refinement
_TIE_TOLERANCE = 1e-12  # welfares this close, as a share of the game's scale, are tied


class TunedAsp(Asp):
    """ASP with the (ω, τ) whose worst equilibrium is best. On two paths it is plain ASP."""

    label = "ASP tuned"
    summary = "charges and rewards drivers as ASP does, with amounts chosen for the worst case"
    origin = "for its worst case"
    guarantee = None

    def choose_thresholds(self) -> Thresholds:
        """The candidate with the best worst welfare. Ties go to the least ω, then the least τ."""
        from_paper = super().choose_thresholds()
        if self.games.paths == 2:
            return from_paper
        tolerance = _TIE_TOLERANCE * self.games.scale
        candidates = self._candidates(from_paper, tolerance)

        # Each of these is (candidates, B).
        omegas = np.array([candidate.omega for candidate in candidates])
        taus = np.array([candidate.tau for candidate in candidates])
        welfares = np.array([self._worst_welfare(candidate) for candidate in candidates])
        beaten = welfares < welfares.max(axis=0) - tolerance

        winner = np.lexsort((taus, omegas, beaten), axis=0)[0]  # it sorts by the last key first
        rows = np.arange(len(self.games))
        return Thresholds(omegas[winner, rows], taus[winner, rows])

    def _candidates(self, from_paper: Thresholds, tolerance: Floats) -> list[Thresholds]:
        """The paper's thresholds, and for each ω the τ at each high peak and at the range's end."""
        candidates = [from_paper]
        for omega in range(1, self.games.paths):
            max_tau = self.sorted_costs[:, omega - 1] - self.sorted_costs[:, omega]
            peak_taus = _peak_taus(_WorstWelfare(self.ranked, self.sorted_costs, omega), tolerance)
            # Where C_ω = C_{ω+1} this ω is not allowed, and the paper's thresholds stand in.
            allowed = max_tau > 0
            omegas = np.where(allowed, omega, from_paper.omega)
            for tau in [*peak_taus, max_tau]:
                candidates.append(Thresholds(omegas, np.where(allowed, tau, from_paper.tau)))
        return candidates

    def _worst_welfare(self, thresholds: Thresholds) -> Floats:
        """The welfare (B,) of the worst equilibrium under these thresholds, which is a vertex."""
        vertices = Asp(self.games, thresholds).vertices()
        return self.games.welfare(vertices.swapaxes(0, 1)).min(axis=0)


class _WorstWelfare:
    """For one ω, the worst equilibrium's welfare as a function of τ, less a constant.

    It finds the same vertices as `Asp.vertices`, but leaves out their empty paths, which makes it
    a sixth of the work. The constant is the welfare that empty paths have.
    """

    def __init__(self, ranked_games: Games, sorted_costs: Floats, omega: int) -> None:
        self._games = ranked_games
        self._rewarded = slice(None, omega)
        self._tolled = slice(omega, None)
        rewarded_costs = sorted_costs[:, self._rewarded]
        first_tolled_cost = sorted_costs[:, omega, None]  # C_{ω+1}
        extra_costs = rewarded_costs - first_tolled_cost  # (B, ω)

        # Where τ has no range this ω is not allowed, and a range of 1 keeps the numbers finite.
        self.max_tau = np.where(extra_costs[:, -1] > 0, extra_costs[:, -1], 1)
        self._extra_costs = np.maximum(extra_costs, self.max_tau[:, None])
        self._tolls_before_tau = first_tolled_cost - sorted_costs[:, self._tolled]  # (B, k − ω)
        total_rewarded_cost = np.maximum(rewarded_costs.sum(axis=1, keepdims=True), TINY)
        self._reward_shares = rewarded_costs / total_rewarded_cost
        gathered_when_empty = ranked_games.gathered(np.zeros_like(sorted_costs))
        self._welfare_when_empty = ranked_games.weights * gathered_when_empty

    def __call__(self, fraction: Floats) -> Floats:
        """The worst welfare (B,) when τ is this fraction (B,) of its range. It must be below 1."""
        tau = (fraction * self.max_tau)[:, None]
        flow_per_takings = self._reward_shares / (self._extra_costs - tau)  # β_i, (B, ω)
        tolls = self._tolls_before_tau + tau  # d_j, (B, k − ω)

        # Vertex j has x_j on tolled path j, and β_i Γ on each rewarded path, where Γ = x_j d_j.
        tolled_flow = 1 / (1 + tolls * flow_per_takings.sum(axis=1, keepdims=True))
        takings = tolled_flow * tolls
        rewarded_flow = takings.T[:, :, None] * flow_per_takings  # (k − ω, B, ω)

        from_rewarded = self._added_welfare(rewarded_flow, self._rewarded).sum(axis=2).T
        from_tolled = self._added_welfare(tolled_flow, self._tolled)
        return (from_rewarded + from_tolled).min(axis=1)

    def _added_welfare(self, flow: Floats, paths: slice) -> Floats:
        """How much more welfare each of these paths gives with this flow than when it is empty."""
        games = self._games
        gathered = games.curve.value(flow, games.pois[:, paths], games.curve_parameter)
        welfare = games.weights[:, paths] * gathered - games.costs[:, paths] * flow
        return welfare - self._welfare_when_empty[:, paths]


def _peak_taus(worst_welfare: _WorstWelfare, tolerance: Floats) -> list[Floats]:
    """The τ (B,) at each of the highest few peaks of the worst welfare, short of the range's end.

    A game with fewer peaks than another in its batch gets some other τ, which does no harm.
    """
    game_count = len(tolerance)
    rows = np.arange(game_count)
    # One row for each fraction of the grid, and one column for each game.
    welfare = np.array([worst_welfare(np.full(game_count, fraction)) for fraction in _FRACTIONS])
    padded = np.pad(welfare, ((1, 1), (0, 0)), constant_values=-np.inf)
    above_previous = welfare > padded[:-2] + tolerance
    not_below_next = welfare >= padded[2:] - tolerance
    is_peak = above_previous & not_below_next
    highest_first = np.argsort(-np.where(is_peak, welfare, -np.inf), axis=0, kind="stable")

    taus: list[Floats] = []
    for grid_index in highest_first[:_MAX_PEAKS]:
        if taus and not is_peak[grid_index, rows].any():
            break
        fraction = _refine_peak(worst_welfare, grid_index, tolerance)
        taus.append(fraction * worst_welfare.max_tau)
    return taus


def _refine_peak(worst_welfare: _WorstWelfare, grid_index: Ints, tolerance: Floats) -> Floats:
    """The best fraction (B,) between the neighbours of each game's point of the grid.

    Of probes that nearly tie, the least is taken.
    """
    rows = np.arange(len(grid_index))
    low = _FRACTIONS[np.maximum(grid_index - 1, 0)]
    high = _FRACTIONS[np.minimum(grid_index + 1, len(_FRACTIONS) - 1)]
    for _ in range(_REFINEMENTS):
        probes = np.linspace(low, high, _PROBES)  # (probes, B)
        welfare = np.array([worst_welfare(probe) for probe in probes])
        nearly_best = welfare >= welfare.max(axis=0) - tolerance / 4
        best = nearly_best.argmax(axis=0)
        low = probes[np.maximum(best - 1, 0), rows]
        high = probes[np.minimum(best + 1, _PROBES - 1), rows]
    return probes[best, rows]
