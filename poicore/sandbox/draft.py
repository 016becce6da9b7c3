"""What the sidebar edits. Every control is a method that returns a new Draft.

A draft keeps its tables as they were given, and each control's setting beside them. The scenario is
worked out from both, so a slider moved away and back restores it. The order of settings matters
only where they compete: docs/architecture.md lists the three cases.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from poicore.arrays import Floats, normalised
from poicore.curves import Coverage, Curve, Power
from poicore.errors import InputError, quoted
from poicore.geo.city import MIN_POIS
from poicore.sandbox.padding import POOL, drawn_type, draws, padded_paths, padded_types
from poicore.sandbox.rescaling import rescale_costs, weights_of, with_top_weight
from poicore.scenario import MAX_PATHS, Path, Scenario, UserType

MAX_SEED = 999_999
DEFAULT_SEED = 132  # a draw whose optimum spreads over several boulevards

Overrides = tuple[tuple[int, float], ...]  # a position and its value, the latest last


@dataclass(frozen=True)
class Draft:
    """A setting of None leaves the tables as they are."""

    paths: tuple[Path, ...]  # more than are in play, as are the types
    types: tuple[UserType, ...]
    path_count: int
    type_count: int
    seed: int
    cost_span: float | None  # whichever paths are in play, their costs run from 0 to this
    curve: Curve = Coverage()
    spare_curve: Curve = Power()  # the other kind, as it was last set
    set_costs: Overrides = ()
    max_cost: float | None = None  # stretches all costs, the set ones too
    set_shares: Overrides = ()
    top_weight: float | None = None
    base_preset: str | None = None  # the preset that it began as

    @classmethod
    def of(cls, scenario: Scenario, seed: int = DEFAULT_SEED) -> "Draft":
        """A draft whose scenario is exactly this one."""
        paths = padded_paths(scenario.paths, seed)
        return cls(
            paths,
            padded_types(scenario, len(paths), seed),
            len(scenario.paths),
            len(scenario.types),
            seed,
            _span(scenario.paths),
            scenario.utility,
            Power() if isinstance(scenario.utility, Coverage) else Coverage(),
        )

    @classmethod
    def drawn(cls, paths: Sequence[Path], seed: int = DEFAULT_SEED) -> "Draft":
        """Six types with random shares and preferences on the given paths."""
        pool = padded_paths(paths, seed)
        types = tuple(drawn_type(seed, i, len(pool)) for i in range(POOL))
        return cls(pool, types, len(paths), 6, seed, _span(paths))

    @cached_property
    def scenario(self) -> Scenario:
        paths = [Path(p.name, c, p.pois) for p, c in zip(self.paths, self.costs, strict=False)]
        rows = zip(self.types, self._sizes, self._table, strict=False)
        return Scenario(paths, [UserType(t.name, size, row) for t, size, row in rows], self.curve)

    @cached_property
    def costs(self) -> list[float]:
        costs = _stretched([path.cost for path in self.paths[: self.path_count]], self.cost_span)
        chosen = dict(self.set_costs)
        return _stretched([chosen.get(j, cost) for j, cost in enumerate(costs)], self.max_cost)

    @cached_property
    def _sizes(self) -> Sequence[float]:
        """The types' shares on any scale. Those that are set hold, and the others make up the rest.

        If that cannot add up, the latest holds and the earlier ones give way.
        """
        given = _some([kind.share for kind in self.types[: self.type_count]])
        chosen = {i: share for i, share in self.set_shares if i < self.type_count}
        if not chosen or self.type_count == 1:
            return given
        if len(chosen) < self.type_count and sum(chosen.values()) <= 1 + 1e-12:
            held, others = chosen, {i: size for i, size in enumerate(given) if i not in chosen}
        else:
            held, others = dict([chosen.popitem()]), chosen
        sizes = _some(list(others.values()))
        unit = max(round(1 - sum(held.values()), 12), 0) / sum(sizes)
        shares = held | {i: unit * size for i, size in zip(others, sizes, strict=True)}
        return [float(f"{100 * shares.get(i, 0):.9g}") for i in range(self.type_count)]

    @cached_property
    def _table(self) -> list[Sequence[float]]:
        rows = [_some(t.preferences[: self.path_count]) for t in self.types[: self.type_count]]
        if self.top_weight is None:
            return rows
        table = with_top_weight(normalised(self._sizes), normalised(rows), self.top_weight)
        return list((100 * table).round(4).tolist())  # short numbers keep links short

    @property
    def shares(self) -> list[float]:
        total = sum(self._sizes)
        return [size / total for size in self._sizes]

    @property
    def preferences(self) -> Floats:
        return normalised(self._table)

    @property
    def cost_gap(self) -> float:
        """How much more the costliest path costs than the cheapest: the "maximum cost"."""
        return max(self.costs) - min(self.costs)

    @cached_property
    def highest_weight(self) -> float:
        return float(weights_of(np.array(self.shares), self.preferences).max())

    def _edited(self, **changes: Any) -> "Draft":
        draft = replace(self, **changes)
        _ = draft.scenario  # an edit that makes no valid game is refused here
        return draft

    def with_path_count(self, count: int) -> "Draft":
        return self._edited(path_count=count)

    def with_type_count(self, count: int) -> "Draft":
        return self._edited(type_count=count)

    def with_max_cost(self, cost: float) -> "Draft":
        return self._edited(max_cost=cost)

    def with_top_weight(self, weight: float) -> "Draft":
        return self._edited(top_weight=weight)

    def with_curve(self, curve: Curve) -> "Draft":
        same_kind = type(curve) is type(self.curve)
        return self._edited(curve=curve, spare_curve=self.spare_curve if same_kind else self.curve)

    def without_cost(self, j: int) -> "Draft":
        """With one path's cost not set, and the others as they are shown."""
        span, chosen = self.cost_span, self.set_costs
        if self.max_cost is not None and chosen:
            chosen = tuple(enumerate(self.costs))
        elif self.max_cost is not None:
            span = self.max_cost
        return replace(self, cost_span=span, set_costs=_without(chosen, j), max_cost=None)

    def with_cost(self, j: int, cost: float) -> "Draft":
        """One path's cost. The others stay, and the maximum follows."""
        draft = self.without_cost(j)
        return draft._edited(set_costs=(*draft.set_costs, (j, cost)))

    def without_share(self, i: int) -> "Draft":
        return replace(self, set_shares=_without(self.set_shares, i))

    def with_share(self, i: int, share: float) -> "Draft":
        """One type's share, from 0 to 1."""
        return self._edited(set_shares=(*_without(self.set_shares, i), (i, share)))

    def with_pois(self, counts: dict[str, float]) -> "Draft":
        """New PoI counts for the paths with these names."""
        paths = (
            replace(path, pois=max(counts[path.name], MIN_POIS)) if path.name in counts else path
            for path in self.paths
        )
        return self._edited(paths=tuple(paths))

    def with_paths(self, paths: Sequence[Path]) -> "Draft":
        """Other paths altogether, for the same types."""
        k = len(paths)
        types = [
            UserType(
                kind.name, size, _some((*kind.preferences, *draws(self.seed, i, MAX_PATHS))[:k])
            )
            for i, (kind, size) in enumerate(zip(self.types, self._sizes, strict=False))
        ]
        checked = Scenario(paths, [UserType("", 1, [1.0] * k)], Power())
        sparse = min(path.pois for path in checked.paths) <= 1 and isinstance(self.curve, Coverage)
        return Draft.of(
            Scenario(paths, types, self.spare_curve if sparse else self.curve), self.seed
        )

    def with_preference(self, i: int, j: int, value: float | None) -> "Draft":
        """One cell of the preference table as it is shown. The maximum weight follows."""
        types, k = list(self.types), self.path_count
        for at, shown in enumerate(self._table):
            unit = sum(shown) / (sum(types[at].preferences[:k]) or sum(shown))
            hidden = [unit * taste for taste in types[at].preferences[k:]]
            types[at] = replace(types[at], preferences=(*shown, *hidden))
        if value is None:
            raise InputError(f"the preference of {quoted(types[i].name)} cannot be empty: type 0")
        row = [*types[i].preferences[:j], value, *types[i].preferences[j + 1 :]]
        if not any(row[:k]):
            raise InputError(f"{quoted(types[i].name)} must value at least one path")
        types[i] = replace(types[i], preferences=row)
        return self._edited(types=tuple(types), top_weight=None)

    def with_seed(self, seed: int) -> "Draft":
        """Draw the shares and preferences again. Names, paths and the settings stay."""
        types = (
            replace(drawn_type(seed, i, len(self.paths)), name=kind.name)
            for i, kind in enumerate(self.types)
        )
        return self._edited(types=tuple(types), seed=seed)


def _span(paths: Sequence[Path]) -> float | None:
    costs = [path.cost for path in paths]
    return max(costs) if min(costs) == 0 else None


def _stretched(costs: list[float], highest: float | None) -> list[float]:
    if highest is None or (min(costs), max(costs)) == (0, highest):
        return costs
    return list(_spanning(tuple(costs), highest))


@lru_cache(maxsize=256)
def _spanning(costs: tuple[float, ...], highest: float) -> tuple[float, ...]:
    """Cached, since every cost's slider asks for the same stretch on every move."""
    return tuple(rescale_costs(np.array(costs, float), highest).round(6).tolist())


def _without(settings: Overrides, position: int) -> Overrides:
    return tuple(setting for setting in settings if setting[0] != position)


def _some(values: Sequence[float]) -> Sequence[float]:
    """Dropping paths or types can leave only zeros, which then stand for indifference."""
    return values if any(values) else [1.0] * len(values)
