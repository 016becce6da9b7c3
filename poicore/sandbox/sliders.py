"""The scenario's sliders: where each can stop, and what it does to a draft.

Stops are few, so that all of one slider's games can be solved ahead of a drag, and they are densest
in the paper's ranges. A value between two stops can be typed.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from poicore.curves import Coverage, Power
from poicore.errors import InputError, quoted
from poicore.formatting import unique_labels
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.sandbox.draft import Draft
from poicore.scenario import MAX_NUMBER

# The paper has costs up to 100, maximum weights from 0.3 to 0.75, and 2,000 drivers.
_COST_STOPS = (0, 5, 10, 25, 50, 75, 100, 150, 200, 300, 400, 500)
_WEIGHT_STOPS = (0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.75, 1)
_DRIVER_STOPS = (100, 250, 500, 1000, 1500, 2000, 3000, 5000, 10_000, 20_000)
_EXPONENT_STOPS = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1)
_PERCENT_STOPS = tuple(range(0, 101, 10))
_MAX_CACHED_DRAFTS = 64  # one for each visitor in a class


@dataclass(frozen=True)
class Slider:
    """One slider of a draft: where it stands, where it can stop, and the draft at each stop.

    Every stop's draft is made from `base_draft`, which is the draft with this slider's own setting
    taken back. That is the same wherever the slider stands, so a move away and back restores the
    game, and the slider's solved stops still hold after it has moved.
    """

    key: str
    label: str
    value: float  # where it stands now
    base_draft: Draft
    base_value: float  # where it stands in `base_draft`
    fixed_stops: Sequence[float]
    set_value: Callable[[Draft, float], Draft]  # gives `base_draft` with this slider at a value
    unit: str = ""  # written after its value
    scale: float = 1  # its value is multiplied by this to be written
    is_count: bool = False  # whether it takes only whole numbers

    @cached_property
    def stops(self) -> tuple[float, ...]:
        """Where the slider can stop, in order: the fixed stops, its value and its base value."""
        return tuple(sorted({*self.lasting_stops, self.value}))

    @property
    def lasting_stops(self) -> tuple[float, ...]:
        """The stops that it has wherever it stands. A typed value is not among them."""
        return tuple(sorted({*self.fixed_stops, self.base_value}))

    def draft_at(self, value: float) -> Draft:
        """The draft with this slider at a value. Raises InputError if that makes no valid game."""
        if value == self.base_value:
            return self.base_draft  # exactly, although the value may be rounded
        return self.set_value(self.base_draft, value)


def move_slider(draft: Draft, key: str, value: object) -> Draft:
    """The draft with one slider set to a value from a browser or a link.

    Raises InputError if there is no such slider, or it cannot take that value.
    """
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


def find_slider(draft: Draft, key: object) -> Slider | None:
    """The draft's slider with this key, such as "max_cost" or "share2"; None if it has none."""
    return all_sliders(draft).get(key) if isinstance(key, str) else None


# The sidebar, a drag's frames and the drag's release all ask for the sliders of one draft.
@lru_cache(maxsize=_MAX_CACHED_DRAFTS)
def all_sliders(draft: Draft) -> Mapping[str, Slider]:
    """Every slider of the draft, by key."""
    has_coverage = isinstance(draft.curve, Coverage)
    sliders = [
        _cheapest_weight_slider(draft),
        _path_count_slider(draft),
        _max_cost_slider(draft),
        _top_weight_slider(draft),
        _drivers_slider(draft) if has_coverage else _exponent_slider(draft),
        _type_count_slider(draft),
    ]
    for i, label in enumerate(unique_labels(draft.scenario.type_names)):
        sliders.append(_share_slider(draft, i, label))
    for j, label in enumerate(unique_labels(draft.scenario.path_names)):
        sliders.append(_cost_slider(draft, j, label))
    return {slider.key: slider for slider in sliders}


def rule_slider(draft: Draft, settings: RuleSettings, key: str) -> Slider:
    """One slider of the visitor's own rule. The draft is the same at every stop."""
    spec = settings.slider(key)
    return Slider(
        key=key,
        label=spec.label,
        value=getattr(settings, key),
        base_draft=draft,
        base_value=0,
        fixed_stops=spec.stops,
        set_value=lambda base_draft, _value: base_draft,
    )


def dependent_values(draft: Draft) -> dict[str, float]:
    """The values, by key, of the sliders that can move when another does."""
    values = {
        "max_cost": _rounded_cost(draft.cost_gap),
        "top_weight": _rounded_weight(draft.highest_weight),
        "cheapest_weight": _rounded_weight(draft.weights[draft.cheapest_path]),
    }
    for i, share in enumerate(draft.shares):
        values[f"share{i}"] = _rounded_percent(share)
    for j, cost in enumerate(draft.costs):
        values[f"cost{j}"] = _rounded_cost(cost)
    return values


def _path_count_slider(draft: Draft) -> Slider:
    counts = range(2, len(draft.paths) + 1)
    return Slider(
        key="paths",
        label="Number of paths",
        value=draft.path_count,
        base_draft=replace(draft, path_count=counts[0]),
        base_value=counts[0],
        fixed_stops=counts,
        set_value=lambda base, count: base.with_path_count(_checked_count(count, counts, "paths")),
        is_count=True,
    )


def _type_count_slider(draft: Draft) -> Slider:
    counts = range(1, len(draft.types) + 1)
    return Slider(
        key="types",
        label="Number of types",
        value=draft.type_count,
        base_draft=replace(draft, type_count=counts[0]),
        base_value=counts[0],
        fixed_stops=counts,
        set_value=lambda base, count: base.with_type_count(_checked_count(count, counts, "types")),
        is_count=True,
    )


def _checked_count(count: float, allowed: range, noun: str) -> int:
    if count not in allowed:
        raise InputError(f"there cannot be {quoted(count)} {noun}")
    return int(count)


def _max_cost_slider(draft: Draft) -> Slider:
    base_draft = replace(draft, max_cost=None)
    return Slider(
        key="max_cost",
        label="Maximum cost",
        value=_rounded_cost(draft.cost_gap),
        base_draft=base_draft,
        base_value=_rounded_cost(base_draft.cost_gap),
        fixed_stops=_COST_STOPS,
        set_value=Draft.with_max_cost,
    )


def _top_weight_slider(draft: Draft) -> Slider:
    base_draft = draft.without_top_weight()
    min_weight = 1 / draft.path_count  # the weights sum to 1
    return Slider(
        key="top_weight",
        label="Maximum utility weight",
        value=_rounded_weight(draft.highest_weight),
        base_draft=base_draft,
        base_value=_rounded_weight(base_draft.highest_weight),
        fixed_stops=[weight for weight in _WEIGHT_STOPS if weight >= min_weight],
        set_value=Draft.with_top_weight,
        unit="%",
        scale=100,
    )


def _cheapest_weight_slider(draft: Draft) -> Slider:
    def set_weight(base: Draft, weight: float) -> Draft:
        if weight > 1:
            raise InputError(f"a weight cannot be {quoted(weight)}, since all weights add up to 1")
        return base.with_cheapest_weight(weight)

    base_draft = draft.without_cheapest_weight()
    j = draft.cheapest_path
    return Slider(
        key="cheapest_weight",
        label="Weight of the cheapest path",
        value=_rounded_weight(draft.weights[j]),
        base_draft=base_draft,
        base_value=_rounded_weight(base_draft.weights[j]),
        fixed_stops=_WEIGHT_STOPS,
        set_value=set_weight,
        unit="%",
        scale=100,
    )


def _curve_slider(
    draft: Draft, key: str, label: str, family: type[Coverage | Power], stops: Sequence[float]
) -> Slider:
    """The slider for the one parameter of the draft's PoI curve, which is of this family."""
    default_curve = family()
    return Slider(
        key=key,
        label=label,
        value=draft.curve.parameter,
        base_draft=replace(draft, curve=default_curve),
        base_value=default_curve.parameter,
        fixed_stops=stops,
        set_value=lambda base, parameter: base.with_curve(family(parameter)),
        is_count=family is Coverage,
    )


def _drivers_slider(draft: Draft) -> Slider:
    return _curve_slider(draft, "drivers", "Number of drivers", Coverage, _DRIVER_STOPS)


def _exponent_slider(draft: Draft) -> Slider:
    return _curve_slider(draft, "exponent", "Curve exponent", Power, _EXPONENT_STOPS)


def _cost_slider(draft: Draft, j: int, label: str) -> Slider:
    base_draft = draft.without_cost(j)
    return Slider(
        key=f"cost{j}",
        label=label,
        value=_rounded_cost(draft.costs[j]),
        base_draft=base_draft,
        base_value=_rounded_cost(base_draft.costs[j]),
        fixed_stops=_COST_STOPS,
        set_value=lambda base, cost: base.with_cost(j, cost),
    )


def _share_slider(draft: Draft, i: int, label: str) -> Slider:
    def set_percent(base: Draft, percent: float) -> Draft:
        if percent > 100:
            raise InputError(f"a share cannot be {quoted(percent)} per cent")
        return base.with_share(i, percent / 100)

    base_draft = draft.without_share(i)
    return Slider(
        key=f"share{i}",
        label=label,
        value=_rounded_percent(draft.shares[i]),
        base_draft=base_draft,
        base_value=_rounded_percent(base_draft.shares[i]),
        fixed_stops=_PERCENT_STOPS,
        set_value=set_percent,
        unit="%",
    )


def _rounded_cost(cost: float) -> float:
    return float(f"{cost:.4g}")


def _rounded_weight(weight: float) -> float:
    return round(weight, 3)


def _rounded_percent(share: float) -> float:
    return round(100 * share, 1)
