"""What the sidebar edits. Every control is a method that returns a new Draft.

A draft keeps more paths and types than are in play, and keeps the two maxima as targets beside the
tables that they reshape. So a slider moved away and back restores the same game.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from poicore.arrays import Floats, normalised
from poicore.curves import Coverage, Curve, Power
from poicore.errors import InputError, quoted
from poicore.geo.city import LEAST_POIS
from poicore.sandbox.shaping import spanning, weights_of, with_top_weight
from poicore.scenario import MAX_PATHS, Path, Scenario, UserType

POOL = 12
MAX_SEED = 999_999
DEFAULT_SEED = 132  # a draw whose optimum spreads over several boulevards
_TYPE_NAMES = (
    "Diners", "Tourists", "Shoppers", "Commuters", "Students", "Night owls",
    "Families", "Couriers", "Art lovers", "Film buffs", "Joggers", "Collectors",
)  # fmt: skip


def _draws(seed: int, stream: int, count: int) -> list[float]:
    """Whole numbers from 1 to 100. Python promises that this stream never changes."""
    source = random.Random(seed * 1000 + stream)
    return [float(1 + int(100 * source.random())) for _ in range(count)]


def _drawn_type(seed: int, i: int, paths: int) -> UserType:
    share, *preferences = _draws(seed, i, 1 + paths)
    return UserType(_TYPE_NAMES[i] if i < POOL else f"Type {i + 1}", share, preferences)


def _padded(paths: Sequence[Path], seed: int) -> tuple[Path, ...]:
    """With hypothetical paths, like the real ones in cost and PoIs, up to the slider's end."""
    highest, typical = max(path.cost for path in paths), np.mean([path.pois for path in paths])
    extra = []
    for j in range(len(paths), POOL):
        cost, size = _draws(seed, MAX_PATHS + j, 2)
        pois = max(round(typical * (0.7 + 0.003 * size)), LEAST_POIS)
        extra.append(Path(f"Hypothetical {j + 1}", round(0.008 * cost * highest, 1), pois))
    return (*paths, *extra)


@dataclass(frozen=True)
class Draft:
    paths: tuple[Path, ...]
    types: tuple[UserType, ...]
    path_count: int
    type_count: int
    seed: int
    curve: Curve = Coverage()
    spare_curve: Curve = Power()  # the other kind, as it was last set
    max_cost: float | None = None  # None leaves the costs as they are in `paths`
    top_weight: float | None = None  # None leaves the preferences as they are in `types`
    preset: str | None = None  # its name, until the first edit

    @classmethod
    def of(cls, scenario: Scenario, seed: int = DEFAULT_SEED) -> "Draft":
        """A draft whose scenario is exactly this one."""
        paths, k, m = _padded(scenario.paths, seed), len(scenario.paths), len(scenario.types)
        share_unit = float(np.mean([kind.share for kind in scenario.types])) / 100
        types = []
        for i in range(max(m, POOL)):
            drawn = _drawn_type(seed, i, len(paths))
            if i < m:
                kind = scenario.types[i]
                unit = sum(kind.preferences) / k / 100
                extra = [unit * value for value in drawn.preferences[k:]]
                types.append(replace(kind, preferences=(*kind.preferences, *extra)))
            else:
                types.append(replace(drawn, share=drawn.share * share_unit))
        spare = Power() if isinstance(scenario.utility, Coverage) else Coverage()
        return cls(paths, tuple(types), k, m, seed, scenario.utility, spare)

    @classmethod
    def drawn(cls, paths: Sequence[Path], seed: int = DEFAULT_SEED) -> "Draft":
        """Six types with random shares and preferences on the given paths."""
        pool = _padded(paths, seed)
        types = tuple(_drawn_type(seed, i, len(pool)) for i in range(POOL))
        return cls(pool, types, len(paths), 6, seed)

    @cached_property
    def scenario(self) -> Scenario:
        paths, types = self.paths[: self.path_count], self.types[: self.type_count]
        if self.max_cost is not None:
            costs = spanning(np.array([path.cost for path in paths], float), self.max_cost).round(6)
            paths = tuple(
                Path(p.name, c, p.pois) for p, c in zip(paths, costs.tolist(), strict=True)
            )
        # Dropping paths or types can leave only zeros, which then stand for indifference.
        shares = _some([kind.share for kind in types])
        rows = [_some(kind.preferences[: self.path_count]) for kind in types]
        if self.top_weight is not None:
            table = with_top_weight(normalised(shares), normalised(rows), self.top_weight)
            rows = (100 * table).round(4).tolist()  # short numbers keep links short
        kinds = [UserType(t.name, s, row) for t, s, row in zip(types, shares, rows, strict=True)]
        return Scenario(paths, kinds, self.curve)

    @property
    def shares(self) -> Floats:
        return normalised([kind.share for kind in self.scenario.types])

    @property
    def preferences(self) -> Floats:
        return normalised([kind.preferences for kind in self.scenario.types])

    @property
    def highest_cost(self) -> float:
        return max(path.cost for path in self.scenario.paths)

    @property
    def highest_weight(self) -> float:
        return float(weights_of(self.shares, self.preferences).max())

    def _edited(self, **changes: object) -> "Draft":
        draft = replace(self, preset=None, **changes)  # type: ignore[arg-type]
        _ = draft.scenario  # an edit that makes no valid game is refused here
        return draft

    def with_path_count(self, count: int) -> "Draft":
        spans = min(path.cost for path in self.scenario.paths) == 0
        held = self.highest_cost if spans else None
        return self._edited(
            path_count=count, max_cost=held if count != self.path_count else self.max_cost
        )

    def with_type_count(self, count: int) -> "Draft":
        return self._edited(type_count=count)

    def with_max_cost(self, cost: float) -> "Draft":
        return self._edited(max_cost=cost)

    def with_top_weight(self, weight: float) -> "Draft":
        return self._edited(top_weight=weight)

    def with_curve(self, curve: Curve) -> "Draft":
        same_kind = type(curve) is type(self.curve)
        return self._edited(curve=curve, spare_curve=self.spare_curve if same_kind else self.curve)

    def with_cost(self, j: int, cost: float) -> "Draft":
        """One path's cost. The others stay, and the maximum follows."""
        paths = [*self.scenario.paths, *self.paths[self.path_count :]]
        paths[j] = replace(paths[j], cost=cost)
        return self._edited(paths=tuple(paths), max_cost=None)

    def with_pois(self, counts: dict[str, float]) -> "Draft":
        """New PoI counts for the paths with these names."""
        paths = (
            replace(path, pois=max(counts[path.name], LEAST_POIS)) if path.name in counts else path
            for path in self.paths
        )
        return self._edited(paths=tuple(paths))

    def with_paths(self, paths: Sequence[Path]) -> "Draft":
        """Other paths altogether, for the same types."""
        k = len(paths)
        types = [
            replace(
                kind, preferences=_some((*kind.preferences, *_draws(self.seed, i, MAX_PATHS))[:k])
            )
            for i, kind in enumerate(self.types[: self.type_count])
        ]
        checked = Scenario(paths, [UserType("", 1, [1.0] * k)], Power())
        sparse = min(path.pois for path in checked.paths) <= 1 and isinstance(self.curve, Coverage)
        return Draft.of(
            Scenario(paths, types, self.spare_curve if sparse else self.curve), self.seed
        )

    def with_share(self, i: int, share: float) -> "Draft":
        """One type's share, from 0 to 1. The others keep their proportions and make up the rest."""
        shares = np.insert((1 - share) * normalised(np.delete(self.shares, i)), i, share)
        total = sum(kind.share for kind in self.scenario.types)
        values = [float(f"{value:.9g}") for value in total * shares]
        types = self._settled_types()
        types[: len(values)] = [replace(t, share=s) for t, s in zip(types, values, strict=False)]
        return self._edited(types=tuple(types), top_weight=None)

    def with_preference(self, i: int, j: int, value: float | None) -> "Draft":
        """One cell of the preference table. The maximum weight follows."""
        types = self._settled_types()
        if value is None:
            raise InputError(f"the preference of {quoted(types[i].name)} cannot be empty: type 0")
        row = [*types[i].preferences[:j], value, *types[i].preferences[j + 1 :]]
        if not any(row[: self.path_count]):
            raise InputError(f"{quoted(types[i].name)} must value at least one path")
        types[i] = replace(types[i], preferences=row)
        return self._edited(types=tuple(types), top_weight=None)

    def with_seed(self, seed: int) -> "Draft":
        """Draw the shares and preferences again. Names, paths and the sliders' targets stay."""
        types = (
            replace(_drawn_type(seed, i, len(self.paths)), name=kind.name)
            for i, kind in enumerate(self.types)
        )
        return self._edited(types=tuple(types), seed=seed)

    def _settled_types(self) -> list[UserType]:
        """The types with the table as it is shown, so that the weight target can be dropped."""
        types, k = list(self.types), self.path_count
        for i, shown in enumerate(self.scenario.types):
            unit = sum(shown.preferences) / (
                sum(types[i].preferences[:k]) or sum(shown.preferences)
            )
            hidden = [unit * value for value in types[i].preferences[k:]]
            types[i] = replace(shown, preferences=(*shown.preferences, *hidden))
        return types


def _some(values: Sequence[float]) -> Sequence[float]:
    return values if any(values) else [1.0] * len(values)
