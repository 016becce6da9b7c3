"""The model again in plain loops, sharing no code with the package, and games to try it on."""

import math

import numpy as np

from poicore import Coverage, Path, Power, Scenario, UserType, load_scenario
from tests.support.harness import ROOT


def game(name):
    """A reference case: one that only tests use, or one that ships."""
    folders = ROOT / "tests/fixtures/cases", ROOT / "data/cases"
    return load_scenario(next(f for d in folders if (f := d / f"{name}.json").exists()))


def random_scenario(random, paths, types, max_cost=50):
    costs, pois = max_cost * random.random(paths), random.integers(2000, 4000, paths)
    return build(costs, pois, random.random(types), random.random((types, paths)))


def build(costs, pois, shares, table, curve=None):
    return Scenario(
        [
            Path(f"P{j}", float(c), float(n))
            for j, (c, n) in enumerate(zip(costs, pois, strict=True))
        ],
        [
            UserType(f"T{i}", float(s), map(float, w))
            for i, (s, w) in enumerate(zip(shares, table, strict=True))
        ],
        curve or Coverage(2000),
    )


def awkward_scenario(random, paths, types, power):
    """At times with ties, zeros, a dominant type, and costs from none to more than U(1)."""
    costs = random.random(paths)
    if random.random() < 0.35:
        costs = np.round(3 * costs) / 3
    table = random.random((types, paths)) ** random.choice([1, 4])
    if random.random() < 0.3:
        table *= random.random(table.shape) < 0.5
    if random.random() < 0.2:
        table = np.round(2 * table) if random.random() < 0.7 else np.ones_like(table)
    table[~table.any(axis=1), random.integers(paths)] = 1
    if random.random() < 0.3:
        table[:, random.integers(paths)] += random.choice([3, 300])
    shares = random.random(types) * (random.random(types) < random.choice([0.6, 1]))
    if random.random() < 0.3 or not shares.any():
        shares[random.integers(types)] = 4 * types
    pois = (
        random.integers(2000, 4000, paths)
        if random.random() < 0.6
        else np.full(paths, random.choice([100, 1000]))
    )
    curve = (
        Power(float(random.choice([0.05, 0.3, 0.5, 0.8, 1])))
        if power
        else Coverage(int(random.choice([100, 2000, 20_000])))
    )
    return build(costs * random.choice([0, 1, 10, 100, 500, 8000]), pois, shares, table, curve)


class Model:
    def __init__(self, scenario):
        self.scenario, self.paths = scenario, range(len(scenario.paths))
        least = min(path.cost for path in scenario.paths)
        self.c = [path.cost - least for path in scenario.paths]
        self.eta = [kind.share / sum(t.share for t in scenario.types) for kind in scenario.types]
        self.w = [[v / sum(kind.preferences) for v in kind.preferences] for kind in scenario.types]
        self.a = [sum(e * w[j] for e, w in zip(self.eta, self.w, strict=True)) for j in self.paths]
        self.scale = max(self.found(j, 1) for j in self.paths)
        key = self.c if len(self.c) == 2 else [round(a, 12) for a in self.a]
        self.order = sorted(self.paths, key=lambda j: -key[j])

    def found(self, j, x):
        n, curve = self.scenario.paths[j].pois, self.scenario.utility
        return (
            n * x**curve.exponent
            if isinstance(curve, Power)
            else n * (1 - (1 - 1 / n) ** (curve.users * x))
        )

    def worth(self, j, x):
        n, curve = self.scenario.paths[j].pois, self.scenario.utility
        if self.a[j] == 0:
            return 0
        if isinstance(curve, Coverage):
            return (
                -self.a[j]
                * n
                * curve.users
                * math.log(1 - 1 / n)
                * (1 - 1 / n) ** (curve.users * x)
            )
        return (
            math.inf
            if x == 0 and curve.exponent < 1
            else self.a[j] * n * curve.exponent * x ** (curve.exponent - 1)
        )

    def welfare(self, x):
        return sum(self.a[j] * self.found(j, x[j]) - x[j] * self.c[j] for j in self.paths)

    def utility(self, i, x):
        return sum(self.w[i][j] * self.found(j, x[j]) for j in self.paths)

    def regret(self, outcome):
        worst = 0
        for i, masses in enumerate(outcome.flow_by_type):
            u = self.utility(i, outcome.flow)
            payoffs = [outcome.access[j] * u - self.c[j] - outcome.charge[j] for j in self.paths]
            worst = max(
                [worst, *(max(payoffs) - payoffs[j] for j in self.paths if masses[j] > 1e-290)]
            )
        return worst

    def case_one(self):
        """The position of AIR's Case 1 round and its δ, or None."""
        big = self.eta.index(max(self.eta))
        for at, j in enumerate(self.order[:-1]):
            rival = min(self.order[at + 1 :], key=lambda other: self.c[other])
            gap, mine, theirs = self.c[j] - self.c[rival], self.w[big][j], self.w[big][rival]
            if len(self.c) == 2 and sum(e > 0 for e in self.eta) == 1:
                fixed = theirs == 0
            elif gap < 0 or mine + theirs == 0 or self.eta[big] < 0.75:
                fixed = False
            else:
                x = np.linspace(1 - self.eta[big], 0.25, 4001)
                g = (
                    (1 - 2 * x)
                    * (mine * self.found(j, x) + theirs * self.found(rival, 1 - x))
                    / (mine + theirs)
                )
                fixed = g.min() <= gap <= g.max()
            if fixed:
                return at, gap / (2 * self.found(j, 1))
        return None

    def air_access(self, outcome):
        """γ by Algorithm 2. Where a sub-game is empty, p is read from the reported access."""
        fixed, left, access = self.case_one(), 1, {}
        for at, j in enumerate(self.order):
            if fixed and at == fixed[0]:
                for other in self.order[at:]:
                    sign = 1 if other == j or self.c[other] > self.c[j] else -1
                    access[other] = left * min(max(0.5 + sign * fixed[1], 0), 1)
                break
            rest = sum(outcome.flow[other] for other in self.order[at:])
            p = (
                outcome.flow[j] / rest
                if rest > 1e-200
                else min(max(1 - outcome.access[j] / (left or 1), 0), 1)
            )
            access[j] = left if j == self.order[-1] else left * (1 - p)
            left *= p
        return [access[j] for j in self.paths]

    def asp_charges(self, x, tau, omega=1):
        ladder = sorted(self.c, reverse=True)
        toll = {
            j: tau + ladder[omega] - ladder[at] for at, j in enumerate(self.order) if at >= omega
        }
        takings = sum(x[j] * d for j, d in toll.items())
        charges = [0] * len(x)
        for at, j in enumerate(self.order):
            reward = (
                ladder[at] * takings / (x[j] * sum(ladder[:omega]))
                if at < omega and takings > 0
                else 0
            )
            charges[j] = ladder[at] - self.c[j] + toll.get(j, 0) - reward
        return charges

    def asp_vertices(self, tau, omega):
        ladder = sorted(self.c, reverse=True)
        beta = [c / ((c - ladder[omega] - tau) * sum(ladder[:omega])) for c in ladder[:omega]]
        for at in range(omega, len(ladder)):
            toll, x = tau + ladder[omega] - ladder[at], [0] * len(ladder)
            x[self.order[at]] = share = 1 / (1 + toll * sum(beta))
            for j, b in zip(self.order, beta, strict=False):
                x[j] = b * toll * share
            yield x
