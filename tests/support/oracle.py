"""The model again in plain loops, sharing no code with the package, and games to try it on."""

import math

import numpy as np

from poicore import Coverage, Path, Power, Scenario, UserType, load_scenario
from tests.support.locations import ROOT


def reference_case(name):
    """The reference case with this name: one that only tests use, or else one that ships."""
    for_tests = ROOT / "tests/fixtures/cases" / f"{name}.json"
    shipped = ROOT / "data/cases" / f"{name}.json"
    return load_scenario(for_tests if for_tests.exists() else shipped)


def build_scenario(costs, pois, shares, table, curve=None):
    """A scenario with paths P0, P1… and types T0, T1…, whose preferences are `table`'s rows."""
    paths = [
        Path(f"P{j}", float(cost), float(poi_count))
        for j, (cost, poi_count) in enumerate(zip(costs, pois, strict=True))
    ]
    types = [
        UserType(f"T{i}", float(share), map(float, preferences))
        for i, (share, preferences) in enumerate(zip(shares, table, strict=True))
    ]
    return Scenario(paths, types, curve or Coverage(2000))


def random_scenario(rng, paths, types, max_cost=50):
    """A scenario with so many paths and types, whose numbers are all drawn uniformly."""
    costs = max_cost * rng.random(paths)
    pois = rng.integers(2000, 4000, paths)
    shares = rng.random(types)
    preferences = rng.random((types, paths))
    return build_scenario(costs, pois, shares, preferences)


def awkward_scenario(rng, paths, types, power):
    """A random scenario that may have ties, zeros, a dominant type, and costs from 0 to past U(1).

    Its curve is a power curve if `power` is true, and otherwise the coverage curve.
    """
    costs = rng.random(paths)
    if rng.random() < 0.35:  # tied costs
        costs = np.round(3 * costs) / 3
    preferences = _awkward_preferences(rng, paths, types)
    shares = _awkward_shares(rng, types)
    if rng.random() < 0.6:
        pois = rng.integers(2000, 4000, paths)
    else:
        pois = np.full(paths, rng.choice([100, 1000]))
    if power:
        curve = Power(float(rng.choice([0.05, 0.3, 0.5, 0.8, 1])))
    else:
        curve = Coverage(int(rng.choice([100, 2000, 20_000])))
    max_cost = rng.choice([0, 1, 10, 100, 500, 8000])
    return build_scenario(costs * max_cost, pois, shares, preferences, curve)


def _awkward_preferences(rng, path_count, type_count):
    """A row of preferences for each type, at times with zeros, ties or one favourite path."""
    table = rng.random((type_count, path_count)) ** rng.choice([1, 4])
    if rng.random() < 0.3:  # zeros
        table *= rng.random(table.shape) < 0.5
    if rng.random() < 0.2:  # ties
        table = np.round(2 * table) if rng.random() < 0.7 else np.ones_like(table)
    values_nothing = ~table.any(axis=1)
    table[values_nothing, rng.integers(path_count)] = 1
    if rng.random() < 0.3:
        favourite_path = rng.integers(path_count)
        table[:, favourite_path] += rng.choice([3, 300])
    return table


def _awkward_shares(rng, type_count):
    """A share for each type, at times with absent types or a dominant one."""
    shares = rng.random(type_count)
    shares *= rng.random(type_count) < rng.choice([0.6, 1])
    if rng.random() < 0.3 or not shares.any():
        shares[rng.integers(type_count)] = 4 * type_count
    return shares


class Model:
    """One scenario's formulas, in the paper's symbols. `x` is a flow: one path's, or all paths'."""

    def __init__(self, scenario):
        self.scenario = scenario
        self.paths = range(len(scenario.paths))
        least_cost = min(path.cost for path in scenario.paths)
        self.c = [path.cost - least_cost for path in scenario.paths]  # costs

        total_share = sum(user_type.share for user_type in scenario.types)
        self.eta = [user_type.share / total_share for user_type in scenario.types]  # shares
        self.w = []  # preferences, a row for each type
        for user_type in scenario.types:
            total = sum(user_type.preferences)
            self.w.append([preference / total for preference in user_type.preferences])
        types = range(len(scenario.types))
        self.a = [sum(self.eta[i] * self.w[i][j] for i in types) for j in self.paths]  # weights

        self.scale = max(self.found(j, 1) for j in self.paths)
        sort_key = self.c if len(self.paths) == 2 else [round(weight, 12) for weight in self.a]
        self.order = sorted(self.paths, key=lambda j: -sort_key[j])  # the paper's order of paths

    def found(self, j, x):
        """U_j(x): the PoIs that a flow x gathers on path j."""
        n = self.scenario.paths[j].pois
        curve = self.scenario.utility
        if isinstance(curve, Power):
            return n * x**curve.exponent
        return n * (1 - (1 - 1 / n) ** (curve.users * x))

    def worth(self, j, x):
        """v_j = a_j U_j′(x): what one more driver on path j is worth to everyone."""
        n = self.scenario.paths[j].pois
        curve = self.scenario.utility
        if self.a[j] == 0:
            return 0
        if isinstance(curve, Coverage):
            share_missed = (1 - 1 / n) ** (curve.users * x)
            return -self.a[j] * n * curve.users * math.log(1 - 1 / n) * share_missed
        if x == 0 and curve.exponent < 1:
            return math.inf
        return self.a[j] * n * curve.exponent * x ** (curve.exponent - 1)

    def welfare(self, x):
        """SW at the flow x."""
        return sum(self.a[j] * self.found(j, x[j]) - x[j] * self.c[j] for j in self.paths)

    def utility(self, i, x):
        """u_i(x): what all the PoIs gathered are worth to type i."""
        return sum(self.w[i][j] * self.found(j, x[j]) for j in self.paths)

    def regret(self, outcome):
        """The most that any driver gains by switching path, under the outcome's own terms."""
        regret = 0
        for i, masses in enumerate(outcome.flow_by_type):
            u = self.utility(i, outcome.flow)
            payoffs = [outcome.access[j] * u - self.c[j] - outcome.charge[j] for j in self.paths]
            for j in self.paths:
                if masses[j] > 1e-290:
                    regret = max(regret, max(payoffs) - payoffs[j])
        return regret

    def case_one(self):
        """The first round of AIR that takes Case 1, counted from 0, and its δ; or None."""
        for rank, j in enumerate(self.order[:-1]):
            rival = min(self.order[rank + 1 :], key=lambda other: self.c[other])
            if self._takes_case_one(j, rival):
                return rank, (self.c[j] - self.c[rival]) / (2 * self.found(j, 1))
        return None

    def _takes_case_one(self, j, rival):
        """Whether the largest type could tip the flow between path j and its rival."""
        largest = self.eta.index(max(self.eta))
        own_weight = self.w[largest][j]
        rival_weight = self.w[largest][rival]
        cost_gap = self.c[j] - self.c[rival]
        is_warm_up = len(self.paths) == 2 and sum(share > 0 for share in self.eta) == 1
        if is_warm_up:
            return rival_weight == 0
        if cost_gap < 0 or own_weight + rival_weight == 0 or self.eta[largest] < 0.75:
            return False
        x = np.linspace(1 - self.eta[largest], 0.25, 4001)
        utility = own_weight * self.found(j, x) + rival_weight * self.found(rival, 1 - x)
        gain = (1 - 2 * x) * utility / (own_weight + rival_weight)  # the paper's G
        return gain.min() <= cost_gap <= gain.max()

    def air_access(self, outcome):
        """γ by Algorithm 2. In a round that nobody reaches, p is read from the reported access."""
        fixed_round, delta = self.case_one() or (None, None)
        access = {}
        access_left = 1  # the product of the earlier rounds' splits
        for rank, j in enumerate(self.order):
            if rank == fixed_round:
                for other in self.order[rank:]:
                    sign = 1 if other == j or self.c[other] > self.c[j] else -1
                    access[other] = access_left * _clip_to_unit(0.5 + sign * delta)
                break
            flow_left = sum(outcome.flow[other] for other in self.order[rank:])
            if flow_left > 1e-200:
                split = outcome.flow[j] / flow_left
            else:
                split = _clip_to_unit(1 - outcome.access[j] / (access_left or 1))
            access[j] = access_left if j == self.order[-1] else access_left * (1 - split)
            access_left *= split
        return [access[j] for j in self.paths]

    def asp_charges(self, x, tau, omega=1):
        """Each path's net charge under ASP with these thresholds, at the flow x."""
        sorted_costs = sorted(self.c, reverse=True)
        tolls = {}
        for rank in range(omega, len(self.order)):
            tolls[self.order[rank]] = tau + sorted_costs[omega] - sorted_costs[rank]
        takings = sum(x[j] * toll for j, toll in tolls.items())
        charges = [0] * len(x)
        for rank, j in enumerate(self.order):
            reward = 0
            if rank < omega and takings > 0:
                reward = sorted_costs[rank] * takings / (x[j] * sum(sorted_costs[:omega]))
            charges[j] = sorted_costs[rank] - self.c[j] + tolls.get(j, 0) - reward
        return charges

    def asp_vertices(self, tau, omega):
        """Yield, for each tolled path, ASP's equilibrium in which no other tolled path is used."""
        sorted_costs = sorted(self.c, reverse=True)
        rewarded_costs = sorted_costs[:omega]
        betas = [
            cost / ((cost - sorted_costs[omega] - tau) * sum(rewarded_costs))
            for cost in rewarded_costs
        ]
        for rank in range(omega, len(sorted_costs)):
            toll = tau + sorted_costs[omega] - sorted_costs[rank]
            tolled_flow = 1 / (1 + toll * sum(betas))
            x = [0] * len(sorted_costs)
            x[self.order[rank]] = tolled_flow
            for j, beta in zip(self.order[:omega], betas, strict=True):
                x[j] = beta * toll * tolled_flow
            yield x


def _clip_to_unit(value):
    """The nearest number to this in [0, 1]."""
    return min(max(value, 0), 1)
