"""The scenario's sliders: where each can stop, and what it does to a draft.

Stops are few, so that all of one slider's games can be solved ahead of a drag, and they are densest
in the paper's ranges.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from poicore.curves import Coverage, Power
from poicore.errors import InputError, quoted
from poicore.formatting import unique_labels
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.sandbox.draft import Draft
from poicore.scenario import MAX_NUMBER

# The paper's costs go up to 100, its top weights run from 0.3 to 0.75, and it has 2,000 drivers.
_COSTS = (*range(0, 100, 5), *range(100, 200, 20), *range(200, 501, 50))
_WEIGHTS = tuple(step / 40 for step in range(1, 41))
_DRIVERS = (
    *range(100, 500, 100), *range(500, 4000, 250), *range(4000, 10_000, 1000),
    *range(10_000, 20_001, 2500),
)  # fmt: skip
_EXPONENTS = tuple(step / 20 for step in range(1, 21))
_PERCENTS = tuple(range(0, 101, 5))


@dataclass(frozen=True)
class Slider:
    key: str
    label: str
    value: float
    basis: Draft  # the draft with this slider let go, which all of its stops share
    rest: float  # the value there
    grid: Sequence[float]
    change: Callable[[Draft, float], Draft]

    @cached_property
    def stops(self) -> tuple[float, ...]:
        """The grid, the present value, and the value that the scenario came with."""
        return tuple(sorted({*self.grid, self.value, self.rest}))

    def draft_at(self, value: float) -> Draft:
        return self.basis if value == self.rest else self.change(self.basis, value)


def _short(value: float) -> float:
    return float(f"{value:.4g}")


def _count(draft: Draft, key: str) -> Slider:
    field, label, counts = {
        "paths": ("path_count", "Number of paths", range(2, len(draft.paths) + 1)),
        "types": ("type_count", "Number of types", range(1, len(draft.types) + 1)),
    }[key]

    def change(basis: Draft, count: float) -> Draft:
        if count not in counts:
            raise InputError(f"there cannot be {quoted(count)} {key}")
        return (basis.with_path_count if key == "paths" else basis.with_type_count)(int(count))

    basis = replace(draft, **{field: counts[0]})  # type: ignore[arg-type]
    return Slider(key, label, getattr(draft, field), basis, counts[0], counts, change)


def _max_cost(draft: Draft) -> Slider:
    basis = replace(draft, max_cost=None)
    value, rest = _short(draft.cost_gap), _short(basis.cost_gap)
    return Slider("max_cost", "Maximum cost", value, basis, rest, _COSTS, Draft.with_max_cost)


def _top_weight(draft: Draft) -> Slider:
    basis, least = replace(draft, top_weight=None), 1 / draft.path_count
    value, rest = round(draft.highest_weight, 3), round(basis.highest_weight, 3)
    grid = [weight for weight in _WEIGHTS if weight >= least]
    return Slider(
        "top_weight", "Maximum utility weight", value, basis, rest, grid, Draft.with_top_weight
    )


def _curve(draft: Draft) -> Slider:
    family = Coverage if isinstance(draft.curve, Coverage) else Power
    label, grid = {
        Coverage: ("Number of drivers", _DRIVERS),
        Power: ("Curve exponent", _EXPONENTS),
    }[family]
    return Slider(
        "drivers" if family is Coverage else "exponent",
        label,
        draft.curve.parameter,
        replace(draft, curve=family()),
        family().parameter,
        grid,
        lambda basis, value: basis.with_curve(family(value)),
    )


def _cost(draft: Draft, j: int, label: str) -> Slider:
    def change(basis: Draft, cost: float) -> Draft:
        return basis.with_cost(j, cost)

    basis = draft.without_cost(j)
    value, rest = _short(draft.costs[j]), _short(basis.costs[j])
    return Slider(f"cost{j}", label, value, basis, rest, _COSTS, change)


def _share(draft: Draft, i: int, label: str) -> Slider:
    def change(basis: Draft, percent: float) -> Draft:
        if percent > 100:
            raise InputError(f"a share cannot be {quoted(percent)} per cent")
        return basis.with_share(i, percent / 100)

    basis = draft.without_share(i)
    value, rest = round(100 * draft.shares[i], 1), round(100 * basis.shares[i], 1)
    return Slider(f"share{i}", label, value, basis, rest, _PERCENTS, change)


def _makers(draft: Draft) -> dict[str, Callable[[Draft], Slider]]:
    paths, types = (
        unique_labels(draft.scenario.path_names),
        unique_labels(draft.scenario.type_names),
    )
    return {
        "paths": partial(_count, key="paths"),
        "max_cost": _max_cost,
        "top_weight": _top_weight,
        "drivers" if isinstance(draft.curve, Coverage) else "exponent": _curve,
        "types": partial(_count, key="types"),
        **{f"share{i}": partial(_share, i=i, label=name) for i, name in enumerate(types)},
        **{f"cost{j}": partial(_cost, j=j, label=name) for j, name in enumerate(paths)},
    }


def all_sliders(draft: Draft) -> dict[str, Slider]:
    return {key: make(draft) for key, make in _makers(draft).items()}


def find_slider(draft: Draft, key: object) -> Slider | None:
    """None if this draft has no such slider."""
    make = _makers(draft).get(key) if isinstance(key, str) else None
    return make(draft) if make else None


def rule_slider(draft: Draft, settings: RuleSettings, key: str) -> Slider:
    """One slider of the visitor's own rule. The scenario is the same at every stop."""
    slider = settings.slider(key)
    value = getattr(settings, key)
    return Slider(key, slider.label, value, draft, 0, slider.stops, lambda basis, _: basis)


def move_slider(draft: Draft, key: str, value: object) -> Draft:
    """The draft with one slider set to a value from a browser or a link."""
    slider = find_slider(draft, key)
    if slider is None:
        raise InputError(f"this scenario has no slider {quoted(key)}")
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float)
        or not 0 <= value <= MAX_NUMBER
    ):
        raise InputError(f"{slider.label} cannot be {quoted(value)}")
    return slider.draft_at(value)


def dependent_values(draft: Draft) -> dict[str, float]:
    """The values of the sliders that move when another does."""
    return {
        "max_cost": _short(draft.cost_gap),
        "top_weight": round(draft.highest_weight, 3),
        **{f"share{i}": round(100 * share, 1) for i, share in enumerate(draft.shares)},
        **{f"cost{j}": _short(cost) for j, cost in enumerate(draft.costs)},
    }


def moves_from_preset(draft: Draft) -> list[tuple[str, float]]:
    """Slider moves that lead from the draft's base preset to its settings, the curve aside."""
    stretch = draft.cost_span if draft.max_cost is None and not draft.set_costs else draft.max_cost
    steps = [
        ("paths", draft.path_count),
        ("types", draft.type_count),
        ("max_cost", draft.cost_span if draft.set_costs else None),
        *((f"cost{j}", cost) for j, cost in draft.set_costs if j < draft.path_count),
        ("max_cost", stretch),
        *((f"share{i}", 100 * share) for i, share in draft.set_shares if i < draft.type_count),
        ("top_weight", draft.top_weight),
    ]
    return [(key, value) for key, value in steps if value is not None]
