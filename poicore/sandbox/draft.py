"""What the sidebar edits. Every control is a method that returns a new Draft.

A draft keeps its paths and types as they were given, and each control's setting beside them. The
scenario is worked out from both, so a slider moved away and back restores it. The order of settings
matters only where they compete: docs/architecture.md lists the cases.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from poicore.arrays import Floats, normalised
from poicore.curves import Coverage, Curve, Power
from poicore.errors import InputError, quoted
from poicore.geo.city import MIN_POIS
from poicore.sandbox import padding
from poicore.sandbox.overrides import (
    Overrides,
    apply_share_overrides,
    with_override,
    without_override,
)
from poicore.sandbox.rescaling import (
    ones_if_all_zero,
    stretched_costs,
    with_path_weight,
    with_top_weight,
)
from poicore.scenario import MAX_PATHS, Path, Scenario, UserType

MAX_SEED = 999_999
DEFAULT_TYPES_SEED = 132  # a draw whose optimum spreads over several boulevards
_DRAWN_TYPE_COUNT = 6


@dataclass(frozen=True)
class Draft:
    """Paths and types, with the settings that turn them into a scenario.

    Only the first `path_count` paths and `type_count` types are in play. A setting that is None or
    empty changes nothing. Each `with_` method raises InputError if its result is no valid game.
    """

    paths: tuple[Path, ...]
    types: tuple[UserType, ...]
    path_count: int
    type_count: int
    seed: int  # from which the extra paths and types are drawn
    base_max_cost: float | None  # before overrides, the costs in play are stretched from 0 to this
    curve: Curve = Coverage()
    other_curve: Curve = Power()  # the kind of curve that is not in use, as it was last set
    cost_overrides: Overrides = ()
    max_cost: float | None = None  # after overrides, all costs are stretched from 0 to this
    share_overrides: Overrides = ()
    top_weight: float | None = None  # preferences are blended until this is the greatest a_j
    # Or else one path's weight is set: its index j, and a_j. It stays with that path if costs move.
    path_weight: tuple[int, float] | None = None
    base_preset: str | None = None  # the name of the preset that the draft began as

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Worked out once, because every cache that a draft passes through asks for it."""
        return hash(tuple(getattr(self, field.name) for field in fields(self)))

    @classmethod
    def of(cls, scenario: Scenario, seed: int = DEFAULT_TYPES_SEED) -> "Draft":
        """A draft whose scenario is exactly this one."""
        paths = padding.padded_paths(scenario.paths, seed)
        return cls(
            paths=paths,
            types=padding.padded_types(scenario, len(paths), seed),
            path_count=len(scenario.paths),
            type_count=len(scenario.types),
            seed=seed,
            base_max_cost=_max_cost_if_from_zero(scenario.paths),
            curve=scenario.utility,
            other_curve=Power() if isinstance(scenario.utility, Coverage) else Coverage(),
        )

    @classmethod
    def drawn(cls, paths: Sequence[Path], seed: int = DEFAULT_TYPES_SEED) -> "Draft":
        """A draft with these paths, and six types whose shares and preferences are random."""
        all_paths = padding.padded_paths(paths, seed)
        types = [padding.draw_type(seed, i, len(all_paths)) for i in range(padding.PADDED_COUNT)]
        return cls(
            paths=all_paths,
            types=tuple(types),
            path_count=len(paths),
            type_count=_DRAWN_TYPE_COUNT,
            seed=seed,
            base_max_cost=_max_cost_if_from_zero(paths),
        )

    @cached_property
    def scenario(self) -> Scenario:
        """The game that the paths and types in play make, with every setting applied."""
        paths = [
            Path(path.name, cost, path.pois)
            for path, cost in zip(self.paths, self.costs, strict=False)
        ]
        rows = zip(self.types, self._unscaled_shares, self._unscaled_preferences, strict=False)
        types = [UserType(given.name, share, preferences) for given, share, preferences in rows]
        return Scenario(paths, types, self.curve)

    @cached_property
    def costs(self) -> list[float]:
        """The cost of each path in play, with every setting applied."""
        given = [path.cost for path in self.paths[: self.path_count]]
        base_costs = stretched_costs(given, self.base_max_cost)
        overrides = dict(self.cost_overrides)
        overridden = [overrides.get(j, cost) for j, cost in enumerate(base_costs)]
        return stretched_costs(overridden, self.max_cost)

    @cached_property
    def _unscaled_shares(self) -> Sequence[float]:
        """The share of each type in play, as the scenario holds it: they need not sum to 1."""
        given = [user_type.share for user_type in self.types[: self.type_count]]
        return apply_share_overrides(ones_if_all_zero(given), self.share_overrides)

    @cached_property
    def _unscaled_preferences(self) -> list[Sequence[float]]:
        """A row of preferences for each type in play, as the scenario holds it, on any scale."""
        rows = [
            ones_if_all_zero(user_type.preferences[: self.path_count])
            for user_type in self.types[: self.type_count]
        ]
        if self.top_weight is not None:
            shares = normalised(self._unscaled_shares)
            table = with_top_weight(shares, normalised(rows), self.top_weight)
        elif self.path_weight is not None and self.path_weight[0] < self.path_count:
            j, weight = self.path_weight
            shares = normalised(self._unscaled_shares)
            path = np.eye(self.path_count)[j]
            table = with_path_weight(shares, normalised(rows), path, np.array(float(weight)))
        else:
            return rows
        return list((100 * table).round(4).tolist())  # short numbers keep links short

    @cached_property
    def shares(self) -> list[float]:
        """The share η_i of each type in play. They sum to 1."""
        total = sum(self._unscaled_shares)
        return [share / total for share in self._unscaled_shares]

    @property
    def preferences(self) -> Floats:
        """The preferences w_ij of the types and paths in play, (m, k). Each row sums to 1."""
        return normalised(self._unscaled_preferences)

    @property
    def cost_gap(self) -> float:
        """How much more the costliest path costs than the cheapest: the "maximum cost"."""
        return max(self.costs) - min(self.costs)

    @cached_property
    def weights(self) -> list[float]:
        """The weight a_j of each path in play. They sum to 1."""
        # Plain floats, since every frame of a drag asks, and NumPy is slower at this size.
        weights = [0.0] * self.path_count
        for share, preferences in zip(self.shares, self._unscaled_preferences, strict=True):
            scale = share / sum(preferences)
            for j, preference in enumerate(preferences):
                weights[j] += scale * preference
        return weights

    @property
    def highest_weight(self) -> float:
        """The greatest path weight a_j in the scenario: the "maximum utility weight"."""
        return max(self.weights)

    @property
    def cheapest_path(self) -> int:
        """The index of the cheapest path in play. Of those that tie, the one given as cheapest."""
        return min(range(self.path_count), key=lambda j: (self.costs[j], self.paths[j].cost))

    def _edited(self, **changes: Any) -> "Draft":
        """A copy with these fields changed. Raises InputError if that makes no valid game."""
        draft = replace(self, **changes)
        _ = draft.scenario  # building it is what checks it
        return draft

    def with_path_count(self, count: int) -> "Draft":
        """The draft with its first `count` paths in play."""
        return self._edited(path_count=count)

    def with_type_count(self, count: int) -> "Draft":
        """The draft with its first `count` types in play."""
        return self._edited(type_count=count)

    def with_max_cost(self, cost: float) -> "Draft":
        """The draft with its costs stretched to run from 0 to this."""
        return self._edited(max_cost=cost)

    def without_top_weight(self) -> "Draft":
        """The draft with no maximum weight set. What a path's set weight did to it stays."""
        if self.path_weight is not None:
            return self._with_weights_written_in()
        return self if self.top_weight is None else replace(self, top_weight=None)

    def with_top_weight(self, weight: float) -> "Draft":
        """The draft with its preferences blended until this is the greatest path weight."""
        return self.without_top_weight()._edited(top_weight=weight)

    def without_cheapest_weight(self) -> "Draft":
        """The draft with the cheapest path's weight not set. The effect of other settings stays."""
        if self.path_weight is not None and self.path_weight[0] == self.cheapest_path:
            return replace(self, path_weight=None)
        return self._with_weights_written_in()

    def with_cheapest_weight(self, weight: float) -> "Draft":
        """The draft with its preferences changed until the cheapest path has this weight."""
        return self.without_cheapest_weight()._edited(path_weight=(self.cheapest_path, weight))

    def _with_weights_written_in(self) -> "Draft":
        """A draft of the same scenario with no weight set, since only one can be set at a time."""
        if self.top_weight is None and self.path_weight is None:
            return self
        types = tuple(self._types_with_present_preferences())
        return replace(self, types=types, top_weight=None, path_weight=None)

    def with_curve(self, curve: Curve) -> "Draft":
        """The draft with this PoI curve. If that changes the kind, the old curve is remembered."""
        same_kind = type(curve) is type(self.curve)
        return self._edited(curve=curve, other_curve=self.other_curve if same_kind else self.curve)

    def without_cost(self, j: int) -> "Draft":
        """The draft with neither path j's cost nor the maximum cost set.

        The other paths keep their present costs, so any stretch is first moved into other settings.
        """
        if self.max_cost is None and j not in dict(self.cost_overrides):
            return self
        base_max_cost = self.base_max_cost
        overrides = self.cost_overrides
        if self.max_cost is not None:
            if overrides:
                overrides = tuple(enumerate(self.costs))
            else:
                base_max_cost = self.max_cost
        overrides = without_override(overrides, j)
        return replace(self, base_max_cost=base_max_cost, cost_overrides=overrides, max_cost=None)

    def with_cost(self, j: int, cost: float) -> "Draft":
        """The draft with path j's cost set. The other costs stay, and the maximum follows."""
        draft = self.without_cost(j)
        return draft._edited(cost_overrides=with_override(draft.cost_overrides, j, cost))

    def without_share(self, i: int) -> "Draft":
        """The draft with type i's share not set."""
        if i not in dict(self.share_overrides):
            return self
        return replace(self, share_overrides=without_override(self.share_overrides, i))

    def with_share(self, i: int, share: float) -> "Draft":
        """The draft with type i's share set to a value from 0 to 1."""
        return self._edited(share_overrides=with_override(self.share_overrides, i, share))

    def with_pois(self, counts: dict[str, float]) -> "Draft":
        """The draft with new PoI counts, of at least MIN_POIS, for the paths with these names."""
        paths = list(self.paths)
        for j, path in enumerate(self.paths):
            if path.name in counts:
                paths[j] = replace(path, pois=max(counts[path.name], MIN_POIS))
        return self._edited(paths=tuple(paths))

    def with_paths(self, paths: Sequence[Path]) -> "Draft":
        """A new draft with these paths, for the types in play at their present shares.

        If a path has too few PoIs for the coverage curve, the power curve takes its place.
        """
        k = len(paths)
        types = []
        for i, share in enumerate(self._unscaled_shares):
            extra_preferences = padding.draw_numbers(self.seed, stream=i, count=MAX_PATHS)
            preferences = (*self.types[i].preferences, *extra_preferences)
            types.append(UserType(self.types[i].name, share, ones_if_all_zero(preferences[:k])))

        # The paths may come from a link, so they are checked before their PoIs are compared.
        any_valid_type = UserType(name="", share=1, preferences=[1.0] * k)
        checked_paths = Scenario(paths, [any_valid_type], Power()).paths
        curve = self.curve
        if min(path.pois for path in checked_paths) <= 1 and isinstance(curve, Coverage):
            curve = self.other_curve
        return Draft.of(Scenario(paths, types, curve), self.seed)

    def with_preference(self, i: int, j: int, value: float | None) -> "Draft":
        """The draft with type i's preference for path j set, on the scale that the table shows.

        The other cells stay as they are shown, and the weights follow. None is an emptied
        cell, and is refused.
        """
        types = self._types_with_present_preferences()
        name = quoted(types[i].name)
        if value is None:
            raise InputError(f"the preference of {name} cannot be empty: type 0")
        row = [*types[i].preferences[:j], value, *types[i].preferences[j + 1 :]]
        if not any(row[: self.path_count]):
            raise InputError(f"{name} must value at least one path")
        types[i] = replace(types[i], preferences=row)
        return self._edited(types=tuple(types), top_weight=None, path_weight=None)

    def _types_with_present_preferences(self) -> list[UserType]:
        """All the types, with the scenario's preferences written into those that are in play.

        Their preferences for the paths out of play are brought to the same scale.
        """
        k = self.path_count
        types = list(self.types)
        for i, present in enumerate(self._unscaled_preferences):
            given = types[i].preferences
            given_total = sum(given[:k])
            scale = sum(present) / given_total if given_total else 1.0
            out_of_play = [scale * preference for preference in given[k:]]
            types[i] = replace(types[i], preferences=(*present, *out_of_play))
        return types

    def with_seed(self, seed: int) -> "Draft":
        """The draft with its shares and preferences drawn again. Names, paths and settings stay."""
        types = [
            replace(padding.draw_type(seed, i, len(self.paths)), name=user_type.name)
            for i, user_type in enumerate(self.types)
        ]
        return self._edited(types=tuple(types), seed=seed)


def _max_cost_if_from_zero(paths: Sequence[Path]) -> float | None:
    """The highest cost if the lowest is 0. Otherwise None, since a stretch would change them."""
    costs = [path.cost for path in paths]
    return max(costs) if min(costs) == 0 else None
