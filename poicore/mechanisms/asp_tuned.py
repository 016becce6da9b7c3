"""ASP with the thresholds that maximise the worst equilibrium's welfare: the paper's Problem II."""

import numpy as np

from poicore.arrays import Floats, Ints
from poicore.games import Games
from poicore.mechanisms.asp import Asp

# τ as a fraction of its range. Flows change fastest at the two ends, so the grid crowds there.
_ENDS = np.logspace(-10, -2, 12)
_GRID = np.concatenate([[0], _ENDS, np.linspace(0.025, 0.975, 39), 1 - _ENDS[::-1]])
_HILLS = 3  # the worst welfare is a minimum over vertices, so it can have several peaks in τ
_ZOOMS = 14  # each keeps a quarter of the range around a peak


class TunedAsp(Asp):
    """Searches τ for each ω. Ties go to the least ω, then the least τ."""

    label = "ASP tuned"
    summary = "is ASP with the thresholds that make its worst equilibrium best"
    origin = "for its worst case"
    guarantee = None

    def design(self) -> tuple[Ints, Floats]:
        theorem = super().design()
        if self.games.paths == 2:
            return theorem
        count, slack = len(self.games), 1e-12 * self.games.scale
        choices = [theorem]
        for omega in range(1, self.games.paths):
            gap = self.ladder[:, omega - 1] - self.ladder[:, omega]
            # Where C_ω = C_{ω+1} this ω is not allowed, and the theorem's choice stands in.
            for tau in (*_hilltops(self.ranked, self.ladder, omega, slack), gap):
                choices.append((np.where(gap > 0, omega, 1), np.where(gap > 0, tau, theorem[1])))
        worst = np.array([self._worst(choice) for choice in choices])
        omegas, taus = (np.array(column) for column in zip(*choices, strict=True))
        pick = np.lexsort((taus, omegas, worst < worst.max(axis=0) - slack), axis=0)[0]
        return omegas[pick, np.arange(count)], taus[pick, np.arange(count)]

    def _worst(self, choice: tuple[Ints, Floats]) -> Floats:
        vertices = Asp(self.games, choice).vertices()
        return self.games.welfare(vertices.swapaxes(0, 1)).min(axis=0)


def _hilltops(games: Games, ladder: Floats, omega: int, slack: Floats) -> list[Floats]:
    """The τ at the top of the highest few hills of worst-case welfare, short of its range's end."""
    above = ladder[:, :omega] - ladder[:, omega, None]
    gap, rows = np.where(above[:, -1] > 0, above[:, -1], 1), np.arange(len(games))
    above = np.maximum(above, gap[:, None])
    below = ladder[:, omega, None] - ladder[:, omega:]
    cuts = ladder[:, :omega] / np.maximum(ladder[:, :omega].sum(axis=1, keepdims=True), 1e-300)
    idle = games.weights * games.gathered(np.zeros_like(ladder))

    def gain(flow: Floats, paths: slice) -> Floats:
        gathered = games.curve.value(flow, games.pois[:, paths], games.curve_parameter)
        return games.weights[:, paths] * gathered - games.costs[:, paths] * flow - idle[:, paths]

    def worst(fraction: Floats) -> Floats:
        """Over the vertices, leaving out empty paths: a sixth of the work of `Asp.vertices`."""
        tau = (fraction * gap)[:, None]
        pull, tolls = cuts / (above - tau), below + tau
        charged = 1 / (1 + tolls * pull.sum(axis=1, keepdims=True))
        rewarded = gain((charged * tolls).T[:, :, None] * pull, slice(omega)).sum(axis=2).T
        return (rewarded + gain(charged, slice(omega, None))).min(axis=1)

    heights = np.array([worst(np.full(len(games), fraction)) for fraction in _GRID])
    padded = np.pad(heights, ((1, 1), (0, 0)), constant_values=-np.inf)
    summits = (heights > padded[:-2] + slack) & (heights >= padded[2:] - slack)
    tops: list[Floats] = []
    for hill in np.argsort(-np.where(summits, heights, -np.inf), axis=0, kind="stable")[:_HILLS]:
        if tops and not summits[hill, rows].any():
            break
        low, high = _GRID[np.maximum(hill - 1, 0)], _GRID[np.minimum(hill + 1, len(_GRID) - 1)]
        for _ in range(_ZOOMS):
            probes = np.linspace(low, high, 9)
            probed = np.array([worst(probe) for probe in probes])
            best = (probed >= probed.max(axis=0) - slack / 4).argmax(axis=0)
            low, high = probes[np.maximum(best - 1, 0), rows], probes[np.minimum(best + 1, 8), rows]
        tops.append(probes[best, rows] * gap)
    return tops
